"""The loaded thesauri as one hierarchy of concepts."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from pygeoportal import limits
from pygeoportal.errors import ConfigurationError, quoted
from pygeoportal.facets.skos import read_skos
from pygeoportal.model.text.strings import distinct, fold
from pygeoportal.model.text.words import is_stop_word, stem_key

CategoryPath = tuple[str, ...]


class Thesauri:
    def __init__(self, paths: Iterable[Path]) -> None:
        self.warnings: list[str] = []
        self.labels: dict[str, dict[str, list[str]]] = {}
        # By concept, each way down to it from a concept that has no parent.
        self.paths: dict[str, list[CategoryPath]] = {}
        self._schemes: dict[str, set[str]] = {}
        self._other_labels: dict[str, list[str]] = {}
        self._children: dict[str, list[str]] = {}
        files = [read_skos(path) for path in paths]
        for file in files:
            for concept, labels in file.labels.items():
                self.labels[concept] = labels | self.labels.get(concept, {})
                self._other_labels.setdefault(concept, []).extend(file.other_labels[concept])
            for scheme, concepts in file.schemes.items():
                self._schemes.setdefault(scheme, set()).update(concepts)
        parents: dict[str, list[str]] = {concept: [] for concept in sorted(self.labels)}
        broader = {pair for file in files for pair in file.broader}
        missing: dict[str, str] = {}
        for child, parent in sorted(broader.union(*(file.matches for file in files))):
            if child in parents and parent in parents:
                parents[child].append(parent)
            elif child in parents and (child, parent) in broader:
                missing.setdefault(parent, child)
        self.warnings += [f"{parent}, a parent of {child}, is in no thesaurus" for parent, child in missing.items()]
        for concept in self._parents_first(parents):
            self._add_paths(concept, parents[concept])
            for parent in parents[concept]:
                self._children.setdefault(parent, []).append(concept)

    def concepts(self, scheme: str) -> set[str]:
        for name in (scheme, scheme.rstrip("/#"), f"{scheme}/", f"{scheme}#"):
            if name in self._schemes:
                return self._schemes[name]
        loaded = ", ".join(sorted(self._schemes)) or "none"
        raise ConfigurationError(f"the scheme {quoted(scheme, 300)} is in no thesaurus; those loaded are: {loaded}")

    def label(self, concept: str, languages: Sequence[str]) -> str:
        """The label in the first of these languages that has one, else any label, else the URI."""
        labels = self.labels.get(concept, {})
        return next((labels[code][0] for code in (*languages, *sorted(labels)) if code in labels), concept)

    def labels_like(self, text: str, limit: int) -> list[str]:
        """Preferred labels, in any language, with a word that begins so. Those that begin so themselves come first."""
        wanted = fold(text)
        found = [
            (not key.startswith(wanted), len(key), label)
            for key, (label, _) in self._preferred.items()
            if f" {wanted}" in f" {key}"
        ]
        return [label for _, _, label in sorted(found)[:limit]]

    def concept_named(self, label: str) -> tuple[str, str]:
        """The URIs of the one concept that has this preferred label, and of its scheme; else nothing."""
        concepts = self._preferred.get(fold(label), ("", []))[1]
        if len(concepts) != 1:
            return "", ""
        return concepts[0], next((name for name, members in self._schemes.items() if concepts[0] in members), "")

    @cached_property
    def _preferred(self) -> dict[str, tuple[str, list[str]]]:
        """By its folded form: a label, and the concepts that have it."""
        found: dict[str, tuple[str, list[str]]] = {}
        for concept, labels in self.labels.items():
            for key, label in {fold(texts[0]): texts[0] for texts in labels.values()}.items():
                found.setdefault(key, (label, []))[1].append(concept)
        return found

    def has_label(self, text: str) -> bool:
        return stem_key(text) in self._by_label

    def expansion(self, label: str) -> tuple[list[str], list[str]]:
        """The labels and the URIs of the concepts that have a label in some form, and of all below."""
        concepts = dict.fromkeys(pending := list(self._by_label.get(stem_key(label), ())))
        while pending:
            below = [child for child in self._children.get(pending.pop(), ()) if child not in concepts]
            concepts |= dict.fromkeys(below)
            pending += below
        labels = (text for concept in concepts for text in self._all_labels(concept))
        # The Danish for ice would find every English record.
        return distinct(text for text in labels if len(text) > 1 and not is_stop_word(text)), list(concepts)

    @cached_property
    def _by_label(self) -> dict[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = {}
        for concept in self.labels:
            for key in set(map(stem_key, self._all_labels(concept))):
                found[key] = (*found.get(key, ()), concept)
        return found

    def _all_labels(self, concept: str) -> list[str]:
        return [*(text for texts in self.labels[concept].values() for text in texts), *self._other_labels[concept]]

    def _parents_first(self, parents: dict[str, list[str]]) -> list[str]:
        while True:
            try:
                return list(TopologicalSorter(parents).static_order())
            except CycleError as error:
                cycle = error.args[1]
                self.warnings.append(f"the cycle {' > '.join(cycle)} was cut at its last link")
                parents[cycle[-1]].remove(cycle[-2])

    def _add_paths(self, concept: str, parents: list[str]) -> None:
        above = list(dict.fromkeys(path[: limits.FACET_DEPTH - 1] for p in parents for path in self.paths[p]))
        if len(above) > limits.FACET_PATHS:
            self.warnings.append(f"{concept} has more than the limit of {limits.FACET_PATHS:,} paths")
        self.paths[concept] = [(*path, concept) for path in above[: limits.FACET_PATHS] or [()]]
