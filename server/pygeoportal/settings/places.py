"""The gazetteer."""

from pygeoportal.settings.section import Places, Section


class PlacesSettings(Section):
    files: Places = ()
