"""Classifiers that look a value up in a thesaurus. Their categories are the URIs of concepts."""

from pygeoportal.plugin import CategoryPath, Classifier, Thesauri
from pygeoportal.plugin.text import clean, fold, language_code


class TermUri(Classifier):
    def __init__(self, thesauri: Thesauri, scheme: str) -> None:
        self._paths = {concept: thesauri.paths[concept] for concept in thesauri.concepts(str(scheme))}

    def classify(self, value: str) -> list[CategoryPath]:
        return self._paths.get(value.strip(), [])


class TermLabel(Classifier):
    """Matches preferred labels in one language, or in all if none is named."""

    def __init__(self, thesauri: Thesauri, scheme: str, lang: str = "") -> None:
        # YAML reads Norwegian's `no` as false.
        wanted = language_code("no" if str(lang) == "False" else str(lang))
        self._paths: dict[str, list[CategoryPath]] = {}
        for concept in sorted(thesauri.concepts(str(scheme))):
            labels = thesauri.labels[concept].items()
            for label in {fold(text) for code, texts in labels if not wanted or code in (wanted, "") for text in texts}:
                self._paths.setdefault(label, []).extend(thesauri.paths[concept])
        if not self._paths:
            raise ValueError(f"the scheme {scheme} has no labels in the language {lang}")

    def classify(self, value: str) -> list[CategoryPath]:
        return self._paths.get(fold(clean(value)), [])
