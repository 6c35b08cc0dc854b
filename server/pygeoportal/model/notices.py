"""Warnings about values that were bad, doubtful or missing."""

from collections.abc import Callable
from enum import StrEnum

from msgspec import Struct


class Concern(StrEnum):
    ENCODING = "encoding"
    NO_TITLE = "no title"
    NO_FOOTPRINT = "no footprint"
    UNUSABLE_FOOTPRINT = "unusable footprint"
    CORRECTED_FOOTPRINT = "corrected footprint"
    UNREADABLE_DATE = "unreadable date"
    DOUBTFUL_DATE = "doubtful date"
    INVALID_PERIOD = "invalid period"
    OPEN_PERIOD = "open period"
    SYSTEM_METADATA = "system metadata"
    AUTHORITY = "authority"
    IDENTITY = "identity"
    PLACEHOLDER = "placeholder"
    MENDED_OUTPUT = "mended output"
    LOST_IN_OUTPUT = "lost in output"
    OTHER = "other"


class Notice(Struct, frozen=True, array_like=True):
    kind: Concern
    message: str


Warn = Callable[[Concern, str], None]
