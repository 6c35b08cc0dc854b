"""What a catalogue says of itself."""

import re
from contextlib import suppress

from pygeoportal.plugin import Answer, resolved, with_parameters, xml

_HREF = "{http://www.w3.org/1999/xlink}href"
_REQUEST = ("service", "version", "request", "acceptversions", "sections", "id", "elementsetname", "outputschema")
_SEARCH = ("typenames", "resulttype", "startposition", "maxrecords")


def endpoint_of(url: str) -> str:
    """Without the parameters of a request that was pasted."""
    return with_parameters(url, **dict.fromkeys((*_REQUEST, *_SEARCH)))


def request_url(endpoint: str, operation: str, **parameters: object) -> str:
    return with_parameters(endpoint, service="CSW", version="2.0.2", request=operation, **parameters)


def is_catalogue(root: xml.Element | None) -> bool:
    return root is not None and xml.local_name(root) == "Capabilities" and "/cat/csw" in xml.namespace(root)


class Capabilities:
    def __init__(self, root: xml.Element, answer: Answer) -> None:
        self._root, self._answer = root, answer

    def offers(self, value: str) -> bool:
        """Whether records can be asked for with a value, such as an output schema."""
        operations = [*self._operations("GetRecords"), *self._operations("GetRecordById")]
        return any(value in map(xml.text_of, xml.descendants(one, "Value")) for one in operations)

    def addresses(self, operation: str) -> dict[str, str]:
        """By method, POST first. One that takes only SOAP is left out."""
        found: dict[str, str] = {}
        for method in ("Post", "Get"):
            for link in (
                link for one in self._operations(operation) for link in xml.find_all(one, f"DCP/HTTP/{method}")
            ):
                encodings = {text.upper() for text in xml.texts(link, "Constraint/Value")}
                if encodings != {"SOAP"} and (url := resolved(self._answer.url, link.get(_HREF, ""))):
                    found.setdefault(method.upper(), endpoint_of(url))
        return found

    @property
    def last_write(self) -> str:
        """A sign that moves with every insert and update, if there is one to trust.

        In pycsw, `updateSequence` is the second of the last, and in pygeoportal its millisecond. Elsewhere it may
        speak only of the capabilities.
        """
        sequence, now = self._root.get("updateSequence", ""), self._answer.time()
        with suppress(ValueError):
            second = int(sequence) // 1000 if len(sequence) > 11 else int(sequence)
            if re.search(rb"<!-- pycsw \d", self._answer.content[:500]) and now and second < now - 1:
                return sequence
        return ""

    def _operations(self, name: str) -> list[xml.Element]:
        return [one for one in xml.find_all(self._root, "OperationsMetadata/Operation") if one.get("name") == name]
