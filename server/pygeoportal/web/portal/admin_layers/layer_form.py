"""The form of one layer: its title, its abstract, its place in the portal and its style."""

from collections.abc import Mapping
from dataclasses import replace

from pygeoportal import limits
from pygeoportal.errors import RequestError
from pygeoportal.maps.layers import classes
from pygeoportal.maps.layers.arrangement import Choice, Presence
from pygeoportal.maps.layers.lineup import Source
from pygeoportal.maps.layers.vectors import VectorLayer
from pygeoportal.model.text.strings import clean, xml_safe
from pygeoportal.web.portal.admin_layers.preview import preview_of
from pygeoportal.web.portal.admin_layers.style_form import StyleForm

PRESENCES: dict[Presence, str] = {"shown": "Shown at first", "offered": "Offered", "off": "Not offered"}


class LayerForm:
    """Without `typed` it shows what is saved."""

    def __init__(self, source: Source, saved: Choice, typed: Mapping[str, str] | None) -> None:
        self._source, self._saved = source, saved
        self.values = {"title": saved.title, "abstract": saved.abstract, "presence": saved.presence, **(typed or {})}
        self.style: StyleForm | None = None
        # Why the layer cannot be drawn, if it cannot.
        self.failure = ""
        try:
            if isinstance(source.layer, VectorLayer):
                self.style = StyleForm(source.layer.data(), saved.symbology, typed)
        except RequestError as error:
            self.failure = str(error)
        self.faults = self._own_faults() | (self.style.faults if self.style else {})

    @property
    def choice(self) -> Choice:
        title, abstract = clean(self.values["title"]), self.values["abstract"].replace("\r\n", "\n").strip()
        presence = next((one for one in PRESENCES if one == self.values["presence"]), self._saved.presence)
        choice = replace(self._saved, title=title, abstract=abstract, presence=presence)
        if self.style:
            return replace(choice, symbology=self.style.symbology, digest=self._source.digest)
        # Data that cannot be read just now keep their style.
        return choice if isinstance(self._source.layer, VectorLayer) else replace(choice, symbology=None)

    def picture(self) -> str:
        """Empty if there is none to be had."""
        if self.failure or (self.style and self.style.faults):
            return ""
        try:
            return preview_of(self.choice.applied(self._source.layer))
        except RequestError as error:
            self.failure = str(error)
            return ""

    def legend(self) -> list[tuple[str, str, int]]:
        """Each colour, with its label and the number of features that have it."""
        if not (self.style and (symbology := self.style.symbology)):
            return []
        labels = symbology.labels(self.choice.title or self._source.layer.title)
        return list(zip(symbology.colours, labels, classes.colour_counts(self.style.data, symbology), strict=True))

    def _own_faults(self) -> dict[str, str]:
        faults = {}
        for field, most in (("title", limits.LAYER_TITLE_CHARACTERS), ("abstract", limits.LAYER_ABSTRACT_CHARACTERS)):
            if len(text := self.values[field]) > most:
                faults[field] = f"This has {len(text):,} characters, and the limit is {most:,}."
            elif xml_safe(text) != text:
                faults[field] = "This has a control character, which map services cannot carry."
        if self.values["presence"] not in (PRESENCES if self._source.is_optional else ["off"]):
            faults["presence"] = "Choose one of these."
        return faults


def style_trouble(source: Source, choice: Choice) -> str:
    """What is amiss with the saved style. A record's data are read only if they have changed since it was made."""
    if choice.symbology is None or (source.digest and source.digest == choice.digest):
        return ""
    if not isinstance(source.layer, VectorLayer):
        return "The data are now a raster, so the style that was saved is not used."
    try:
        return classes.misfit(source.layer.data(), choice.symbology)
    except RequestError as error:
        return f"The style cannot be checked, since {error}."
