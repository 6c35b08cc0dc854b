"""The form in which a site is registered or changed."""

from collections.abc import Mapping

from pygeoportal.harvest.fetching.credentials import Credentials
from pygeoportal.harvest.fetching.selection import Selection, read_selection_box
from pygeoportal.harvest.sites import NEVER, Site


def frequency_in(given: Mapping[str, str]) -> str:
    return NEVER if given.get("unit") == NEVER else given.get("count", "").strip() + given.get("unit", "")


def selection_in(given: Mapping[str, str]) -> Selection:
    words, name = (given.get(key, "").strip() for key in ("words", "set"))
    return Selection(words, read_selection_box(given.get("box", "")), name, "items" in given)


def credentials_in(given: Mapping[str, str], old: Credentials) -> Credentials:
    """They are never sent back to the browser, so empty fields keep them."""
    user, password, token = given.get("user", "").strip(), given.get("password", ""), given.get("token", "").strip()
    if user or password or token:
        return Credentials(user or (old.user if password else ""), password, token)
    return Credentials() if "forget" in given else old


def fields_of(site: Site) -> dict[str, str]:
    count, unit = ("1", NEVER) if site.every == NEVER else (site.every[:-1], site.every[-1])
    selection = site.selection
    fields = {"type": site.type, "email": site.contacts, "count": count, "unit": unit}
    fields |= {"words": selection.words, "box": selection.box_text, "set": selection.set}
    return fields | ({"items": "on"} if selection.items else {})
