"""SOAP envelopes around answers."""

from lxml import etree

from pygeoportal.model.text import xml
from pygeoportal.web.protocols.csw.call import SOAP_1_1


def enveloped(answer: xml.Element, space: str, is_fault: bool) -> xml.Element:
    def add(parent: xml.Element, path: str, text: str | None = None) -> xml.Element:
        for step in path.split("/"):
            # The parts of a fault are in no namespace in SOAP 1.1, and only there are they in lower case.
            parent = etree.SubElement(parent, step if step.islower() else f"{{{space}}}{step}")
        parent.text = text
        return parent

    envelope = etree.Element(f"{{{space}}}Envelope", nsmap={"soap": space})
    holder = add(envelope, "Body")
    if is_fault:
        fault, reason = add(holder, "Fault"), xml.text_of(answer)
        if space == SOAP_1_1:
            add(fault, "faultcode", "soap:Client")
            add(fault, "faultstring", reason)
        else:
            add(fault, "Code/Value", "soap:Sender")
            add(fault, "Reason/Text", reason).set("{http://www.w3.org/XML/1998/namespace}lang", "en")
        holder = add(fault, "detail" if space == SOAP_1_1 else "Detail")
    holder.append(answer)
    return envelope
