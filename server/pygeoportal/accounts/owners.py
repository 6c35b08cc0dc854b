"""What becomes of the harvest sites of a user who is removed."""

from sqlalchemy import Connection, and_, select, update

from pygeoportal.store.tables import sites, users

# Put before the name of a suspended site's owner. No account's name starts with a space, so none comes into the site.
REMOVED = " "

# An earlier release left them as they were. Only the operator can name an owner who never had an account.
_IS_ORPHAN = and_(~sites.c.trusted, sites.c.owner != "", sites.c.owner.not_in(select(users.c.name)))
IS_SUSPENDED = sites.c.owner.startswith(REMOVED) | _IS_ORPHAN


def suspend_sites(connection: Connection, name: str, only_orphans: bool = False) -> None:
    owned = update(sites).where(sites.c.owner == name, *([_IS_ORPHAN] if only_orphans else []))
    connection.execute(owned.values(owner=REMOVED + name, requested=False))
