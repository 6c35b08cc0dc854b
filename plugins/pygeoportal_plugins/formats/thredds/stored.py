"""What is stored for a record: a catalogue of one data set, with its address and all that it inherits."""

from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlsplit

from lxml import etree

from pygeoportal.plugin import resolved, with_parameters
from pygeoportal.plugin.text import xml_safe
from pygeoportal.plugin.xml import Element, attribute, descendants, find_all, local_name, namespace, text_of

_NAMESPACE = "http://www.unidata.ucar.edu/namespaces/thredds/InvCatalog/"
# Of the attributes that we add to the root.
_OURS = "urn:pygeoportal:thredds"
_NOT_METADATA = ("dataset", "catalogRef", "access", "service", "netcdf")
_ALSO_ATTRIBUTES = ("serviceName", "authority", "dataType")


def is_catalog(root: Element | None) -> bool:
    return root is not None and local_name(root) == "catalog" and namespace(root).startswith(_NAMESPACE)


def added(root: Element, name: str) -> str:
    return root.get(f"{{{_OURS}}}{name}", "")


def own_metadata(dataset: Element) -> list[Element]:
    """In whichever of the three ways it is stated."""
    found = []
    for name in _ALSO_ATTRIBUTES:
        if value := attribute(dataset, name):
            found.append(etree.Element(f"{{{namespace(dataset)}}}{name}"))
            found[-1].text = value
    found += [one for one in dataset if local_name(one) not in (*_NOT_METADATA, "metadata")]
    holders = sorted(find_all(dataset, "metadata"), key=_is_inherited)
    return found + [one for holder in holders for one in _contents(holder)]


def inheritable(dataset: Element) -> list[Element]:
    return [one for holder in find_all(dataset, "metadata") if _is_inherited(holder) for one in _contents(holder)]


def _is_inherited(holder: Element) -> bool:
    return attribute(holder, "inherited").lower() in ("true", "1")


def _contents(holder: Element) -> list[Element]:
    """One that refers to another document is kept as that reference."""
    return [holder] if attribute(holder, "href") else holder[:]


@dataclass(frozen=True)
class Parent:
    identifier: str = ""
    title: str = ""


@dataclass(frozen=True)
class Catalog:
    root: Element
    # Empty for a saved file.
    url: str = ""

    @cached_property
    def base(self) -> str:
        return resolved(self.url, attribute(self.root, "base"))

    @property
    def title(self) -> str:
        names = [attribute(one, "name") for one in (self.root, *find_all(self.root, "dataset")[:1])]
        return next(
            (name for name in names if name.strip("/")), f"THREDDS catalogue {urlsplit(self.url).netloc}"
        ).strip()

    @cached_property
    def _services(self) -> dict[str, Element]:
        """One at the top comes before a namesake within a compound one."""
        nested = reversed(list(descendants(self.root, "service")))
        return {attribute(one, "name"): one for one in (*nested, *find_all(self.root, "service"))}

    def accesses(self, dataset: Element, metadata: list[Element]) -> list[tuple[Element | None, str, str]]:
        """Each way to the data: its service, or None if there is none of that name; that name; and the path."""
        usual = next((text_of(one) for one in metadata if local_name(one) == "serviceName"), "")
        ways = [(usual, attribute(dataset, "urlPath"))]
        ways += [
            (attribute(one, "serviceName") or usual, attribute(one, "urlPath")) for one in find_all(dataset, "access")
        ]
        return [(self._services.get(name), name, path) for name, path in ways if path]

    def is_resolver(self, dataset: Element, metadata: list[Element]) -> bool:
        """Such as `latest`, which stands for another file each day."""
        kinds = {attribute(service, "serviceType").lower() for service, _, _ in self.accesses(dataset, metadata)}
        return kinds == {"resolver"}

    def page_of(self, dataset: Element | None = None) -> str:
        """For people. Hyrax, whose IDs are paths, has a page for each folder but none for a `dataset`."""
        parts, stated = urlsplit(self.url), attribute(dataset, "ID")
        if not parts.path.endswith("/catalog.xml"):
            return self.url
        page = parts._replace(path=parts.path.removesuffix("xml") + "html").geturl()
        return with_parameters(page, dataset=stated) if stated and not stated.startswith("/") else page

    def stored(self, identifier: str) -> bytes:
        """For the record of the catalogue itself, which keeps what its only data set says of all that it holds."""
        root = self._new_root(record="catalog", id=identifier, title=self.title, page=self.page_of())
        root.extend(map(_copy, find_all(self.root, "service")))
        if len(datasets := find_all(self.root, "dataset")) == 1 and not attribute(datasets[0], "urlPath"):
            holder = etree.SubElement(root, datasets[0].tag, name=attribute(datasets[0], "name"))
            holder.extend(map(_copy, inheritable(datasets[0])))
        return _serialised(root)

    def stored_dataset(
        self, dataset: Element, metadata: list[Element], identifier: str, parent: Parent, is_granule: bool
    ) -> bytes:
        root = self._new_root(
            record="granule" if is_granule else "dataset",
            id=identifier,
            title=_own_title(dataset),
            parent=parent.identifier,
            parentTitle=parent.title,
            page=self.page_of(dataset),
        )
        used = {name: service for service, name, _ in self.accesses(dataset, metadata) if service is not None}
        root.extend(map(_copy, used.values()))
        copy = etree.SubElement(root, dataset.tag, dict(sorted(dataset.items())))
        copy.extend(map(_copy, [*metadata, *find_all(dataset, "access")]))
        return _serialised(root)

    def _new_root(self, **ours: str) -> Element:
        prefixes = {None: namespace(self.root), "xlink": "http://www.w3.org/1999/xlink", "pygeoportal": _OURS}
        root = etree.Element(self.root.tag, nsmap=prefixes)
        for name, value in {"base": self.base, **{f"{{{_OURS}}}{key}": text for key, text in ours.items()}}.items():
            if value:
                root.set(name, xml_safe(value))
        return root


def _own_title(dataset: Element) -> str:
    """One that it inherits would be that of all its neighbours too."""
    documentation = (one for one in own_metadata(dataset) if local_name(one) == "documentation")
    return next((text_of(one) for one in documentation if attribute(one, "type").lower() == "title"), "")


def _copy(element: Element) -> Element:
    copy = deepcopy(element)
    copy.tail = None
    return copy


def _serialised(root: Element) -> bytes:
    return etree.tostring(root, encoding="utf-8", xml_declaration=True)
