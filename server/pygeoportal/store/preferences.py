"""What administrators set in the portal. It lies in the database, so every node has it and so has a backup."""

from sqlalchemy import insert, select, update

from pygeoportal.errors import ClashError
from pygeoportal.store.database import Database
from pygeoportal.store.tables import preferences


class Preferences:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, name: str) -> tuple[int, str]:
        """The revision and the JSON of one; 0 and nothing if it was never set."""
        with self._database.reading() as connection:
            row = connection.execute(select(preferences).where(preferences.c.name == name)).first()
        return (row.revision, row.value) if row else (0, "")

    def revision(self) -> int:
        """Grows whenever any of them is set."""
        return int(self._database.value("SELECT coalesce(sum(revision), 0) FROM preferences"))

    def set(self, name: str, value: str, revision: int) -> None:
        """Only if it still has the revision that the caller saw."""
        with self._database.writing() as connection:
            named = preferences.c.name == name
            if (connection.scalar(select(preferences.c.revision).where(named)) or 0) != revision:
                raise ClashError("someone else has changed this meanwhile; look at it again")
            statement = update(preferences).where(named) if revision else insert(preferences).values(name=name)
            connection.execute(statement.values(value=value, revision=revision + 1))
