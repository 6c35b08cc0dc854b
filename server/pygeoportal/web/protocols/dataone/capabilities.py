"""What the node says of itself, its query engine and its views."""

from pygeoportal import __version__
from pygeoportal.model.text.markup import add
from pygeoportal.model.text.xml import Element
from pygeoportal.query.fields import INDEXED, TEXT, Field, Kind
from pygeoportal.web import context
from pygeoportal.web.protocols.dataone.vocabulary import BASE_PATH, V1_1, V2, new_document, node_identifier

_SERVICES = ("MNCore", "MNRead", "MNAuthorization", "MNQuery", "MNView")
_THEMES = ("default", "metacatui")
_SOLR_TYPES = {Kind.PROSE: "text", Kind.INTEGER: "long", Kind.FLOAT: "double"}


def node() -> Element:
    service, identifier = context.catalog().settings.service, node_identifier()
    root = new_document(V2, "node", replicate="false", synchronize="false", type="mn", state="up")
    add(root, "identifier", identifier)
    add(root, "name", service.title.strip() or identifier)
    add(root, "description", service.abstract.strip() or identifier)
    add(root, "baseURL", context.base_url() + BASE_PATH)
    services = add(root, "services")
    for name in _SERVICES:
        add(services, "service", name=name, version="v2", available="true")
    add(root, "subject", identifier)
    add(root, "contactSubject", service.email.strip() or service.provider.strip() or identifier)
    return root


def query_engines() -> Element:
    root = new_document(V1_1, "queryEngineList")
    add(root, "queryEngine", "solr")
    return root


def query_engine() -> Element:
    root = new_document(V1_1, "queryEngineDescription")
    add(root, "queryEngineVersion", __version__)
    add(root, "name", "solr")
    for field in INDEXED:
        _add_field(add(root, "queryField"), field)
    return root


def _add_field(element: Element, field: Field) -> None:
    add(element, "name", field.name)
    add(element, "description", field.about)
    add(element, "type", _SOLR_TYPES.get(field.kind, field.kind.value))
    abilities = {
        "searchable": True,
        "returnable": field is not TEXT and field.kind not in (Kind.GEOMETRY, Kind.PERIOD),
        "sortable": field.has_terms or field.is_number,
        "multivalued": field.is_list,
    }
    for name, is_able in abilities.items():
        add(element, name, str(is_able).lower())


def themes() -> Element:
    root = new_document(V2, "optionList", key="theme", description="The themes in which a record can be viewed")
    for theme in _THEMES:
        add(root, "option", theme)
    return root
