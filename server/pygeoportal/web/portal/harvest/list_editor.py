"""/harvest/editor: making a harvest list. The rows travel in the form, and nothing is stored."""

from dataclasses import replace

from flask import Blueprint, Response, request

from pygeoportal.errors import DocumentError
from pygeoportal.harvest.fetching.harvest_list import PATHS, Row, read_harvest_list, write_harvest_list
from pygeoportal.web.portal import pages

routes = Blueprint("list_editor", __name__)
routes.before_request(pages.require_account)

_FIRST = Row(identifier="1", revision="1", type="https://eml.ecoinformatics.org/eml-2.2.0")


@routes.route("/harvest/editor", methods=["GET", "POST"])
def edit() -> Response:
    if request.method != "POST":
        return _page([_FIRST])
    if "file" in request.files:
        try:
            return _page(read_harvest_list(request.files["file"].read()), check=True)
        except DocumentError as error:
            return _page([_FIRST], problem=f"The file cannot be opened: {error}")
    columns = ([text.strip() for text in request.form.getlist(name)] for name in PATHS)
    rows, action = [Row(*values) for values in zip(*columns, strict=False)], request.form.get("action", "")
    if action == "add":
        return _page([*rows, _following(rows)])
    if action.startswith("remove-"):
        return _page([row for number, row in enumerate(rows) if action != f"remove-{number}"])
    if action == "download" and rows and not any(_faults(rows)):
        headers = {"Content-Disposition": 'attachment; filename="harvestList.xml"'}
        return Response(write_harvest_list(rows), mimetype="application/xml", headers=headers)
    return _page(rows, check=True)


def _following(rows: list[Row]) -> Row:
    if not (rows and rows[-1].series):
        return _FIRST
    return replace(rows[-1], identifier=str(int(rows[-1].identifier) + 1), revision="1", url="")


def _faults(rows: list[Row]) -> list[dict[str, str]]:
    found, first = [row.faults() for row in rows], dict[str, int]()
    for number, row in enumerate(rows):
        if row.series and first.setdefault(row.series, number) != number:
            found[number]["identifier"] = f"{row.series} is in row {first[row.series] + 1} too"
    return found


def _page(rows: list[Row], check: bool = False, problem: str = "") -> Response:
    faults = _faults(rows) if check else [{} for _ in rows]
    if check and (wrong := sum(map(bool, faults))):
        problem = f"{wrong} of {len(rows)} rows need correcting."
    elif check and not rows:
        problem = "A list needs at least one row."
    return pages.render(
        "list_editor.html", rows=list(zip(rows, faults, strict=True)), problem=problem, valid=check and not problem
    )
