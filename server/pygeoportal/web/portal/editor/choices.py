"""What the editor's lists offer, and its advice."""

from pygeoportal.formats.form import Form
from pygeoportal.web.portal.editor.typed import Typed

LICENCES = {
    "CC BY 4.0": "any use, with credit",
    "CC0 1.0": "any use, no conditions",
    "CC BY-SA 4.0": "credit, and share alike",
    "CC BY-NC 4.0": "credit, no commercial use",
    "CC BY-NC-SA 4.0": "credit, no commercial use, share alike",
    "CC BY-ND 4.0": "credit, no changes",
    "CC BY-NC-ND 4.0": "credit, no commercial use, no changes",
    "ODbL 1.0": "for databases: credit, and share alike",
    "ODC-By 1.0": "for databases: credit",
    "PDDL 1.0": "for databases: no conditions",
    "Open Government Licence 3.0": "United Kingdom",
    "Open Government Licence, Canada": "",
    "Licence Ouverte 2.0": "France",
    "Data licence Germany, attribution 2.0": "",
    "Data licence Germany, zero 2.0": "",
}
_PARTY_ROLES = {
    "originator": "Author",
    "pointOfContact": "Contact",
    "publisher": "Publisher",
    "principalInvestigator": "Principal investigator",
    "custodian": "Custodian",
    "owner": "Owner",
    "distributor": "Distributor",
}
_LINK_ROLES = {
    "download": "Download",
    "page": "Web page",
    "documentation": "Documentation",
    "service": "Service",
    "thumbnail": "Picture",
}
_WITHOUT = {
    "abstract": "With no abstract, few searches will find it.",
    "people": "It names nobody, so it will be cited by its title.",
    "periods": "With no period, no search by time will find it.",
    "licence": "With no licence, nobody knows whether they may use the data.",
}


def roles(form: Form) -> dict[str, dict[str, str]]:
    """By section, those of the usual roles that the format has, with their labels."""
    usual = {"people": _PARTY_ROLES, "links": _LINK_ROLES}
    return {
        section: {code: label for code, label in labels.items() if code in form.roles.get(section, labels)}
        for section, labels in usual.items()
    }


def advice(typed: Typed, form: Form, is_placeless: bool) -> list[str]:
    lacking = [text for section, text in _WITHOUT.items() if section in form.fields and not typed.rows[section]]
    return lacking + (["With no area, it is on no map."] if is_placeless else [])
