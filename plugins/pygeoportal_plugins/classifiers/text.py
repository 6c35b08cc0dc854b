"""Classifiers that need only the value itself."""

import re

from pygeoportal.plugin import Classifier


class Value(Classifier):
    def classify(self, value: str) -> list[list[str]]:
        return [[value]]


class Split(Classifier):
    """The pieces between the matches of `regex`, if there are at least `min_depth`. `pattern` is the same key."""

    def __init__(self, regex: str = ">", min_depth: int = 1, pattern: str = "") -> None:
        try:
            self._separator = re.compile(pattern or regex)
        except re.error as error:
            raise ValueError(f"{pattern or regex} is no regular expression: {error}") from error
        self._min_depth = int(min_depth)

    def classify(self, value: str) -> list[list[str]]:
        pieces = self._separator.split(value)[:: self._separator.groups + 1]
        path = [piece.strip() for piece in pieces if piece.strip()]
        return [path] if len(path) >= self._min_depth else []
