"""Testing a record against its site's filter."""

from pygeoportal.harvest.fetching.selection import Selection
from pygeoportal.model.place.boxes import Box
from pygeoportal.model.place.footprint import box_geometry
from pygeoportal.model.text.words import stem_key
from pygeoportal.store.submission import Submission


def is_selected(submission: Submission, selection: Selection) -> bool:
    """It has all the words, in any English inflection, and touches the box. What describes no data always is."""
    if not (selection.words or selection.box) or submission.body is None or submission.package:
        return True
    record = submission.record()
    if selection.box and not (
        record.footprint and record.footprint.geometry().intersects(box_geometry(Box(*selection.box)))
    ):
        return False
    if not (wanted := set(stem_key(selection.words).split())):
        return True
    return wanted <= set(stem_key(" ".join([record.title, record.abstract, *record.keywords, record.text])).split())
