"""What has been learnt of a data file. Of a large one, this is what is stored."""

from typing import Any, Literal

import msgspec
from msgspec import Struct

from pygeoportal.plugin import Attribute, DocumentError, Resolution

KEY = "pygeoportal:dataDescription"
Box = tuple[float, float, float, float]


class Survey(Struct, omit_defaults=True):
    # As people call it, such as `GeoTIFF`.
    format: str
    # Only ever a name to show: no file is opened by it.
    file_name: str = ""
    size: int = 0
    # That of its only layer, if it has one.
    name: str = ""
    # A few sentences on what it holds.
    contents: str = ""
    boxes: list[Box] = []
    period: tuple[str, str] | None = None
    reference_systems: list[str] = []
    resolution: Resolution | None = None
    attributes: list[Attribute] = []
    keywords: list[str] = []
    # What the file says of itself, under the names that ACDD has for such things.
    tags: dict[str, str] = {}
    warnings: list[str] = []
    layer_kind: Literal["vector", "raster", "none"] = "none"

    def to_json(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode({KEY: self}))

    @classmethod
    def from_fields(cls, fields: dict[str, Any]) -> "Survey":
        try:
            return msgspec.structs.replace(msgspec.convert(fields.get(KEY), cls), layer_kind="none")
        except msgspec.ValidationError as error:
            raise DocumentError(f"the description of a data file is not valid: {error}") from error


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def features_sentence(subject: str, count: int, kinds: set[str], crs: str, attributes: list[str]) -> str:
    shapes = f" ({', '.join(sorted({kind.removeprefix('Multi') for kind in kinds}))})" if kinds else ""
    named = f", with the attributes {', '.join(attributes)}" if attributes else ""
    return f"{subject} has {counted(count, 'feature')}{shapes} in {crs}{named}."
