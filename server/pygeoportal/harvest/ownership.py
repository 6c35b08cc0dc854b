"""The records of suspended sites, and taking such a site over."""

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ClashError, NotFoundError, quoted
from pygeoportal.harvest.sites import Site, Sites
from pygeoportal.store.editor import Editor


def disown_suspended(catalog: Catalog, name: str) -> list[Site]:
    """Give the records of a removed user's sites to the operator, or a new account of that name would hold them."""
    suspended = [site for site in Sites(catalog.database).all() if site.suspended and site.owner == name]
    for site in suspended:
        with catalog.edit() as editor:
            _hand_over(editor, site, "")
    return suspended


def take_over(catalog: Catalog, site: Site, owner: str, contacts: list[str]) -> None:
    """An empty `owner` is the operator. The old contacts were the removed user's choice, and are dropped."""
    if not site.suspended:
        raise ClashError(f"site {site.id} is not suspended; only a removed user's site can be taken over")
    if owner and owner not in (user.name for user in catalog.accounts.everyone()):
        raise NotFoundError(f"there is no user {quoted(owner)}")
    with catalog.edit() as editor:
        Sites(catalog.database).resume(editor.transaction.connection, site, owner, contacts)
        _hand_over(editor, site, owner)


def _hand_over(editor: Editor, site: Site, owner: str) -> None:
    for facts in editor.transaction.mentioning("source", site.url):
        if facts.owner in (site.owner, "") and facts.owner != owner:
            editor.set_owner(facts, owner)
