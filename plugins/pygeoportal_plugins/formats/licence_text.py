"""A licence in the editors of formats that have only free text for the conditions of use."""

import re

from pygeoportal.plugin.codes import known_licence
from pygeoportal.plugin.editing import Refusal, Values, paragraphs_of
from pygeoportal.plugin.text import clean

_LABELLED = re.compile(r"Licence: (?:(?P<name>.*) \((?P<url>\w+://\S+)\)|(?P<address>\w+://\S+)|(?P<words>.+))")
# In characters. A longer paragraph says more than which licence it is.
_LONGEST_NAMING = 300


def licence_in(text: str) -> Values:
    """The first that a text grants; empty for none."""
    return next(filter(None, map(_licence, paragraphs_of(text))), {})


def with_licence(text: str, values: Values | None) -> str:
    """The text with another licence, or with none, in place of the paragraphs that name the one that it has."""
    old = licence_in(text)
    naming = [paragraph for paragraph in paragraphs_of(text) if old and _licence(paragraph) == old]
    if any(len(clean(paragraph)) > _LONGEST_NAMING for paragraph in naming):
        raise Refusal("the licence is part of a long text on the conditions of use; change that in the file", "name")
    stated = [_labelled(values["name"], values["url"])] if values else []
    return "\n\n".join([*stated, *(paragraph for paragraph in paragraphs_of(text) if paragraph not in naming)])


def _labelled(name: str, url: str) -> str:
    return f"Licence: {name} ({url})" if name and url else f"Licence: {name or url}"


def _licence(paragraph: str) -> Values:
    if match := _LABELLED.fullmatch(clean(paragraph)):
        return {"name": match["name"] or match["words"] or "", "url": match["url"] or match["address"] or ""}
    known = known_licence(paragraph)
    return {"name": known.name, "url": known.url} if known else {}
