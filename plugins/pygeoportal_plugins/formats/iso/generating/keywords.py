"""Keywords, in a group for each thesaurus and kind."""

from pygeoportal.plugin import Date, Keyword, Record
from pygeoportal.plugin.codes import TOPICS
from pygeoportal.plugin.xml import Element
from pygeoportal_plugins.formats.iso.generating.builder import Builder


def add_keywords(out: Builder, info: Element, *, with_topics: bool = False) -> None:
    """`with_topics` is for an identification that has no room for topic categories."""
    groups: dict[tuple[str, str, str, str], list[Keyword]] = {}
    for word in _keywords(out.record, with_topics):
        groups.setdefault((word.kind, word.thesaurus, word.thesaurus_uri, word.thesaurus_date), []).append(word)
    for (kind, thesaurus, uri, date), words in groups.items():
        group = out.add(info, "mri:descriptiveKeywords/MD_Keywords")
        for word in words:
            out.text(group, "mri:keyword", word.text, word.uri, word.translations)
        out.code(group, "mri:type/MD_KeywordTypeCode", kind)
        if thesaurus or uri or date:
            out.citation(group, "mri:thesaurusName", thesaurus, uri, Date("issued", date, iso=date))


def _keywords(record: Record, with_topics: bool) -> list[Keyword]:
    """Projects, taxa and topics outside ISO's list have no other place. A place that is no keyword is an extent."""
    words, texts = list(record.keyword_details), set(record.keywords)
    typed = {(word.text, word.kind) for word in words}
    places = [place for place in record.places if place in texts]
    for kind, names in (("place", places), ("project", record.projects), ("taxon", record.scientific_names)):
        words += [Keyword(name, kind=kind) for name in names if (name, kind) not in typed]
    told = {text for word in words for text in (word.text, word.uri)}
    plain = record.keywords + [topic for topic in record.topics if with_topics or topic not in TOPICS]
    words += [Keyword(text) for text in plain if text not in told]
    return words + [Keyword("", uri) for uri in record.keyword_uris if uri not in told]
