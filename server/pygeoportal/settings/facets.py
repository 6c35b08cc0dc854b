"""Facets, and the summaries that are made of them."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from pygeoportal import limits
from pygeoportal.settings.section import Section

_Lower = BeforeValidator(lambda given: str(given).lower())
_Upper = BeforeValidator(lambda given: str(given).upper())


class ClassifierSettings(Section):
    """Every key but `type` is an argument of the classifier."""

    model_config = ConfigDict(extra="allow")

    type: str = "value"

    @model_validator(mode="before")
    @classmethod
    def _from_type_alone(cls, given: Any) -> Any:
        return {"type": given} if isinstance(given, str) else given


class FacetSettings(Section):
    name: str = Field(pattern=r"^[^\W\d][\w.-]*$")
    label: str = ""
    index_key: str
    classifier: ClassifierSettings = ClassifierSettings()


class SummaryItem(Section):
    facet: str
    sort_by: Annotated[Literal["count", "value", "label"], _Lower] = "count"
    sort_order: Annotated[Literal["asc", "desc"], _Lower] = "desc"
    max: int = Field(default=10, ge=1)
    depth: int = Field(default=1, ge=1, le=limits.FACET_DEPTH)
    translator: str = Field(default="", pattern=r"^(term:.+)?$")


class SummaryTypeSettings(Section):
    name: str = Field(min_length=1)
    format: Annotated[Literal["FACET_NAME", "DIMENSION"], _Upper] = "FACET_NAME"
    items: tuple[SummaryItem, ...]
