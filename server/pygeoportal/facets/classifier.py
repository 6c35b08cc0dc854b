"""The interface of the plugins that put values into the categories of a facet."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar


class Classifier(ABC):
    """Registered under the entry point group `pygeoportal.classifiers`; made with the keys of its configuration."""

    # Raise this when `classify` gives other results for a reason outside its module.
    version: ClassVar[int] = 1

    @abstractmethod
    def classify(self, value: str) -> Iterable[Sequence[str]]:
        """The paths of categories for one value of a field, each from the broadest to the narrowest."""
