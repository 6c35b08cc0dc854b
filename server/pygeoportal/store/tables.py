"""The store's tables. A change to them, or to the JSON of `Facts`, needs a new FORMAT_VERSION and a migration."""

from sqlalchemy import BigInteger, Boolean, Column, Integer, LargeBinary, MetaData, String, Table, Text

FORMAT_VERSION = 4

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
    # The first 60 bits of the document's checksums, by which system metadata finds it.
    *(Column(name, BigInteger, nullable=False, index=True) for name in ("sha256", "sha1", "md5")),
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

# Hashes of `Facts.mentions`: the other things by which a record is looked up.
mentions = Table(
    "mentions",
    metadata,
    Column("key", BigInteger, primary_key=True),
    Column("number", BigInteger, primary_key=True),
    sqlite_with_rowid=False,
)

# What a record was before each change that someone made to it.
history = Table(
    "history",
    metadata,
    Column("change", Number, primary_key=True, autoincrement=False),
    Column("number", BigInteger, nullable=False, index=True),
    Column("time", BigInteger, nullable=False),
    Column("actor", Text, nullable=False),
    Column("harvested", Boolean, nullable=False),
    # Whether it is the record's last deletion, and has not been undone.
    Column("restorable", Boolean, nullable=False, index=True),
    Column("facts", Text, nullable=False),
    # As in `documents`, if the change replaced or deleted the document; as in `records`, if it deleted it.
    Column("content", LargeBinary),
    Column("reader", String(16)),
    Column("record", LargeBinary),
)

# What administrators have set in the portal, each as JSON.
preferences = Table(
    "preferences",
    metadata,
    Column("name", String(64), primary_key=True),
    Column("revision", BigInteger, nullable=False),
    Column("value", Text, nullable=False),
)

users = Table(
    "users",
    metadata,
    Column("name", Text, primary_key=True),
    Column("password", Text, nullable=False),
    Column("admin", Boolean, nullable=False),
    Column("groups", Text, nullable=False),
    # For an account of an outside provider, which has no password: that provider's address and its name for the person.
    Column("identity", Text, nullable=False, server_default=""),
)

tokens = Table(
    "tokens",
    metadata,
    Column("digest", String(64), primary_key=True),
    Column("id", String(8), nullable=False),
    Column("user", Text, nullable=False),
    Column("label", Text, nullable=False),
    Column("created", BigInteger, nullable=False),
    Column("expires", BigInteger),
)

failed_sign_ins = Table(
    "failed_sign_ins",
    metadata,
    Column("key", String(64), nullable=False, index=True),
    Column("time", BigInteger, nullable=False),
)

sites = Table(
    "sites",
    metadata,
    Column("id", Number, primary_key=True),
    *(Column(name, Text, nullable=False) for name in ("url", "type", "contacts", "every", "owner", "cursor")),
    Column("trusted", Boolean, nullable=False),
    Column("due", BigInteger, nullable=False),
    Column("requested", Boolean, nullable=False),
    # The JSON of a `Selection` and of `Credentials`.
    *(Column(name, Text, nullable=False, server_default="{}") for name in ("selection", "credentials")),
    Column("found", Text, nullable=False, server_default=""),
    Column("fetched_all", BigInteger, nullable=False, server_default="0"),
    sqlite_autoincrement=True,
)

# For each document of a site, by a hash of its key: the JSON of a `Holding`.
harvested = Table(
    "harvested",
    metadata,
    Column("site", BigInteger, primary_key=True),
    Column("key", String(64), primary_key=True),
    Column("holding", Text, nullable=False),
)

harvest_runs = Table(
    "harvest_runs",
    metadata,
    Column("id", Number, primary_key=True),
    Column("site", BigInteger, nullable=False, index=True),
    Column("started", BigInteger, nullable=False),
    Column("ended", BigInteger),
    Column("state", Text, nullable=False),
    Column("counts", Text, nullable=False),
    *(Column(name, BigInteger, nullable=False, server_default="0") for name in ("done", "expected")),
    sqlite_autoincrement=True,
)

harvest_log = Table(
    "harvest_log",
    metadata,
    Column("id", Number, primary_key=True),
    Column("run", BigInteger, nullable=False, index=True),
    Column("time", BigInteger, nullable=False),
    Column("status", Integer, nullable=False),
    *(Column(name, Text, nullable=False) for name in ("name", "url", "message", "advice")),
)
