"""Taxonomic classifications, which FGDC's biological profile and EML nest in the same way."""

from collections.abc import Iterable

from pygeoportal.plugin import Draft, xml

# The ranks that have a field. Botanists call a phylum a division.
_RANKS = {rank: rank for rank in ("kingdom", "phylum", "class", "order", "family", "genus", "species")}
_RANKS |= dict.fromkeys(("division", "phylum/division", "division/phylum"), "phylum")


def add_taxa(draft: Draft, classifications: Iterable[xml.Element], rank: str, value: str, common: str) -> None:
    """Add scientific names, and common names as keywords. The last three name the children of a classification."""
    names: dict[xml.Element | None, str] = {}
    for taxon in classifications:
        parts = xml.Branch(taxon)
        written = xml.find(parts, value)
        name = xml.text_of(written, skip=["value"]) or xml.text_of(written)
        level = xml.first_text(parts, rank).lower()
        # A species is often given by its epithet alone, below its genus.
        if level in ("species", "subspecies") and name.islower() and " " not in name:
            name = f"{names.get(taxon.getparent(), '')} {name}".strip()
        if level in ("genus", "species"):
            names[taxon] = name
        draft.record.scientific_names.append(name)
        if level in _RANKS:
            draft.add_extra(_RANKS[level], name)
        draft.record.keywords += [xml.text_of(word, skip=["value"]) for word in xml.find_all(parts, common)]
