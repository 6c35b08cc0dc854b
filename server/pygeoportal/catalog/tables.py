"""The store's tables. A change to them, or to the JSON of `Facts`, needs a new FORMAT_VERSION and a migration."""

from sqlalchemy import BigInteger, Column, Integer, LargeBinary, MetaData, String, Table, Text

FORMAT_VERSION = 1

metadata = MetaData()
# SQLite keeps rows in the order of their key only if its type is spelled INTEGER.
Number = BigInteger().with_variant(Integer(), "sqlite")

# One row. Writers update it first, which queues them: changes commit in the order of their numbers.
state = Table(
    "state",
    metadata,
    Column("format_version", Integer, nullable=False),
    Column("catalogue", String(32), nullable=False),
    Column("secret", String(64), nullable=False),
    Column("change", Number, nullable=False),
)

# Read in the order of `change`, this is the change log. A deleted record keeps its row.
records = Table(
    "records",
    metadata,
    Column("number", Number, primary_key=True, autoincrement=False),
    Column("key", String(64), nullable=False, unique=True),
    Column("change", Number, nullable=False, unique=True),
    Column("digest", String(64), nullable=False, index=True),
    Column("facts", Text, nullable=False),
    # The parsed Record as JSON, and the fingerprint of the reader that made it. Only a cache.
    Column("reader", String(16), nullable=False),
    Column("record", LargeBinary, nullable=False),
)

# The original bytes, compressed with Zstandard.
documents = Table(
    "documents",
    metadata,
    Column("number", Number, primary_key=True, autoincrement=False),
    Column("content", LargeBinary, nullable=False),
)
