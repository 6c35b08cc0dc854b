"""What the search page says of how it read the words, each thing with its way back."""

from dataclasses import dataclass

from pygeoportal import limits
from pygeoportal.gazetteer.place import Place
from pygeoportal.model.place.boxes import Box
from pygeoportal.query import patterns
from pygeoportal.search.view import View
from pygeoportal.search.words.fallback import as_typed
from pygeoportal.search.words.mentions import Force, Mention
from pygeoportal.search.words.periods import Span
from pygeoportal.web.portal.search.search import Search


@dataclass(frozen=True)
class MentionChip:
    kind: str
    label: str
    force: str
    # By what it does, the link to the search with each other force.
    links: dict[str, str]


@dataclass(frozen=True)
class Explanation:
    step: str = "all"
    # The text that was searched instead, and the link to the search that takes no step.
    corrected: str = ""
    way_back: str = ""
    unknown: tuple[str, ...] = ()
    # How many words were used, if there were more.
    cut_at: int = 0
    mentions: tuple[MentionChip, ...] = ()
    # Of the place that ranks first.
    box: Box | None = None


def explain(search: Search, view: View) -> Explanation:
    if search.answer is None:
        return Explanation()
    typed, asked = patterns.typed(search.text), search.answer.asked
    reading = view.interpreter.read(asked.pattern)
    leading = (one.about for one in reading.mentions if one.force in (Force.LEADS, Force.STRICT))
    places = [about.box for about in leading if isinstance(about, Place)]
    return Explanation(
        asked.step,
        search.answer.corrected,
        search.saying(patterns.written(as_typed(typed, view.interpreter.read(typed)))).link(),
        search.answer.unknown,
        limits.SEARCH_WORDS * reading.is_cut,
        tuple(_chip(mention, asked.pattern, search) for mention in reading.mentions),
        places[0] if len(places) == 1 else None,
    )


def _chip(mention: Mention, pattern: str, search: Search) -> MentionChip:
    about, force = mention.about, mention.force
    others = {"use": Force.LEADS} if force is Force.OFF else {"off": Force.OFF}
    others |= {"loosen": Force.LEADS} if force is Force.STRICT else {} if force is Force.OFF else {"only": Force.STRICT}
    links = {name: search.saying(patterns.written(mention.forced(pattern, one))).link() for name, one in others.items()}
    kind, label = ("place", about.label) if isinstance(about, Place) else ("period", _period(about))
    return MentionChip(kind, label, force.value, links)


def _period(span: Span) -> str:
    if not (span.start and span.end):
        return f"since {span.start}" if span.start else f"until {span.end}"
    return span.start if span.start == span.end else f"{span.start} to {span.end}"
