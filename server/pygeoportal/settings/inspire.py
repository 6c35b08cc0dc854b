"""INSPIRE's discovery service."""

import datetime
import re
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from pygeoportal.errors import quoted
from pygeoportal.model.text.languages import language_name, three_letter_code
from pygeoportal.settings.section import Section, Texts, as_list

_SCHEMA_LANGUAGES = "bul cze dan dut eng est fin fre ger gle gre hun ita lav lit mlt pol por rum slo slv spa swe"


def _language(written: str) -> str:
    code = three_letter_code(written)
    if len(code) != 3 or language_name(code) == code:
        raise ValueError(f"{quoted(written)} is no language; write a code such as eng or ger")
    return code


def _record_address(url: str) -> str:
    if url and not re.fullmatch(r"https?://[^\s/?#]+\S*", url):
        raise ValueError(f"{quoted(url)} is no http or https address")
    return url


Language = Annotated[str, AfterValidator(_language)]


class TranslationSettings(Section):
    title: str = Field(min_length=1)
    abstract: str = Field(min_length=1)
    fees: str = ""
    access_constraints: str = ""


class ConformitySettings(Section):
    title: str = Field(min_length=1)
    published: datetime.date
    degree: Literal["conformant", "notConformant", "notEvaluated"] = "notEvaluated"


class InspireSettings(Section):
    enabled: bool = False
    default_language: Language = "eng"
    languages: dict[Language, TranslationSettings] = Field(default_factory=dict)
    fees: str = ""
    access_constraints: str = ""
    metadata_url: Annotated[str, AfterValidator(_record_address)] = ""
    # With a date, the capabilities hold the service's metadata themselves, and the keys after it are among those.
    date: datetime.date | None = None
    published: datetime.date | None = None
    conformity: Annotated[tuple[ConformitySettings, ...], BeforeValidator(as_list)] = ()
    keywords: Texts = ()

    @model_validator(mode="after")
    def _nothing_goes_unused(self) -> Self:
        if self.default_language in self.languages:
            raise ValueError(f"languages: {self.default_language} is the default, whose texts are those of service")
        for key in ("published", "conformity", "keywords"):
            if getattr(self, key) and not self.date:
                raise ValueError(f"{key} is part of the embedded metadata, which need their date too")
        return self

    @property
    def supported_languages(self) -> list[str]:
        return [self.default_language, *self.languages]

    def check_contact(self, provider: str, email: str) -> None:
        """INSPIRE's schema has no way to say that the contact is unknown."""
        if self.enabled and self.date and not (provider and re.fullmatch(r"[^@\s]+@[^.\s]+\.\S+", email)):
            raise ValueError("inspire.date embeds metadata, which need service.provider and a valid service.email")

    def gaps(self) -> Iterator[str]:
        """What the operator must still give."""
        if not self.enabled:
            return
        if not (self.metadata_url or self.date):
            yield (
                "the service has no INSPIRE metadata yet; give inspire.metadata_url, "
                "or else inspire.date, service.provider and service.email"
            )
        if self.date and not self.metadata_url:
            for key in ("published", "fees", "access_constraints"):
                if not getattr(self, key):
                    yield f"the embedded metadata lack inspire.{key}"
        for code in self.supported_languages:
            if code not in _SCHEMA_LANGUAGES.split():
                yield f"version 1.0.1 of INSPIRE's schema lacks the language {code}, so a validator may refuse it"
