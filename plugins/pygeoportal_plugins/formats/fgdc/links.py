"""The addresses of an FGDC document: pages, downloads, services and pictures."""

import re

from pygeoportal.plugin import Draft, xml
from pygeoportal.plugin.text import is_placeholder, quoted
from pygeoportal.plugin.xml import Branch, Parent, find_all, first_text, texts
from pygeoportal_plugins.formats.fgdc.citations import stated
from pygeoportal_plugins.formats.free_text import addresses_in, is_page, read_size

_SERVICE = re.compile(r"\bW(?:MT|M|F|C)S\b")
_NO_PICTURE = re.compile(r"\b(?:pdf|html?|docx?|zip|e?ps)$", re.I)


def read_links(root: Branch, citation: Branch, draft: Draft) -> None:
    links = draft.record.links
    for address in _addresses(citation, "onlink", draft):
        draft.add_link(address, "WWW:LINK")
    plain = len(links)
    for form in find_all(root, "distinfo/stdorder/digform"):
        _read_form(form, draft)
    for picture in find_all(root, "idinfo/browse"):
        _read_picture(picture, draft)
    _read_mercury(root, draft)
    # The citation often repeats an address of which more is said elsewhere. A picture of the data is no such repeat.
    described = {link.url: link for link in reversed(links[plain:]) if link.role != "thumbnail"}
    links[:plain] = [described.get(link.url, link) for link in links[:plain]]
    known = {link.url for link in links}
    for text in texts(root, "distinfo/custom") + texts(root, "distinfo/stdorder/ordering"):
        for address in addresses_in(text):
            if address not in known:
                draft.add_link(address, "WWW:LINK", "How to order")


def _addresses(parent: Parent, path: str, draft: Draft) -> list[str]:
    found = []
    for text in texts(parent, path):
        addresses = addresses_in(text)
        if not addresses and not is_placeholder(text):
            draft.warn(f"the link {quoted(text)} was left out: it is no address on the web")
        found += addresses
    return found


def _read_form(form: xml.Element, draft: Draft) -> None:
    """One form in which the data are handed out."""
    name, content = (next(iter(stated(form, f"digtinfo/{part}")), "") for part in ("formname", "formcont"))
    # Mercury leaves out the two elements below `computer`.
    computers = find_all(form, "digtopt/onlinopt/computer")
    addresses = [address for computer in computers for address in _addresses(computer, "networka/networkr", draft)]
    addresses += [address for computer in computers for address in addresses_in((computer.text or "").strip())]
    is_metadata = re.search(r"(?i)^(?:\w+ ){0,2}metadata$", name) or re.search(r"(?i)^FGDC .*metadata$", content)
    if not is_metadata:
        draft.record.data_formats.append(name)
    files = [address for address in addresses if not is_page(address)]
    # Of several files, the size could be that of each or of all.
    size = read_size(draft, first_text(form, "digtinfo/transize"), "MB") if len(files) == 1 else None
    for address in addresses:
        if is_metadata:
            draft.add_link(address, "WWW:LINK", content or name, role="documentation")
        elif address not in files:
            draft.add_link(address, "WWW:LINK", description=content, role="page")
        elif service := _SERVICE.search(name):
            draft.add_link(address, f"OGC:{service[0]}", description=content)
        else:
            draft.add_link(address, "WWW:DOWNLOAD", description=content, role="download", size=size, format=name)


def _read_picture(picture: xml.Element, draft: Draft) -> None:
    description = " ".join(stated(picture, "browsed"))
    for address in _addresses(picture, "browsen", draft):
        if _NO_PICTURE.search(address) or _NO_PICTURE.search(first_text(picture, "browset")):
            draft.add_link(address, "WWW:LINK", description=description, role="documentation")
        else:
            draft.add_link(address, "WWW:LINK-1.0-http--image-thumbnail", description=description)


def _read_mercury(root: Branch, draft: Draft) -> None:
    for address in _addresses(root, "mercury/Data_Set_Link/URL", draft):
        draft.add_link(address, "WWW:LINK")
    for address in _addresses(root, "mercury/Documentation_Link/URL", draft):
        draft.add_link(address, "WWW:LINK", role="documentation")
    for name in ("OGC", "THREDDS"):
        for address in _addresses(root, f"mercury/{name}_URL", draft):
            draft.add_link(address, "WWW:LINK", f"{name} access")
