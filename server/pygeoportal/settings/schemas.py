"""Schemas that are read by XPath."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from pygeoportal.errors import quoted
from pygeoportal.settings.section import Section, Texts, as_list


class PeriodPaths(Section):
    each: str = "."
    descriptor: str

    @model_validator(mode="before")
    @classmethod
    def _from_descriptor_alone(cls, given: Any) -> Any:
        return {"descriptor": given} if isinstance(given, str) else given


class SchemaSettings(Section):
    name: str = ""
    root: str = ""
    extends: str = ""
    namespaces: dict[str, str] = Field(default_factory=dict)
    identifier: Texts = ()
    title: Texts = ()
    abstract: Texts = ()
    keywords: Texts = ()
    box: str = "."
    west: str = ""
    south: str = ""
    east: str = ""
    north: str = ""
    periods: Annotated[tuple[PeriodPaths, ...], BeforeValidator(as_list)] = Field(
        default=(), alias="timeperiod.analyze"
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if bool(self.root) == bool(self.extends):
            raise ValueError("give either root, for a new schema, or extends, to add paths to a format")
        if len({bool(path) for path in (self.west, self.south, self.east, self.north)}) > 1:
            raise ValueError("give all of west, south, east and north, or none")
        prefix = "" if self.root.startswith("{") else self.root.rpartition(":")[0]
        if prefix and prefix not in self.namespaces:
            raise ValueError(f"the prefix {quoted(prefix)} of the root is not among the namespaces")
        return self
