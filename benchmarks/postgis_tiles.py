"""PostGIS as a peer: vector tiles by ST_AsMVT, from the same footprints with a spatial index."""

from contextlib import contextmanager

import psycopg
import shapely

from benchmarks.postgresql import running_postgresql

_TILE = """SELECT ST_AsMVT(tile, 'data_bounds') FROM (
    SELECT docid, title, ST_AsMVTGeom(geom, ST_TileEnvelope(%(z)s, %(x)s, %(y)s), 4096, 128) AS geom
    FROM footprints WHERE geom && ST_TileEnvelope(%(z)s, %(x)s, %(y)s)) AS tile"""
# Projected beforehand, so that the peer need not do so for each tile.
_PROJECTED = """CREATE TABLE footprints AS SELECT docid, title,
    ST_Transform(ST_ClipByBox2D(ST_SetSRID(geom, 4326), ST_MakeEnvelope(-180, -85.06, 180, 85.06)), 3857) AS geom
    FROM given"""


@contextmanager
def postgis_tiles(features):
    """Gives a function from a zoom, a column and a row to the tile. The features are Fiona's."""
    with running_postgresql() as server, psycopg.connect(server.create(), autocommit=True) as database:
        database.execute("CREATE EXTENSION postgis")
        database.execute("CREATE TABLE given (docid text, title text, geom geometry)")
        with database.cursor().copy("COPY given FROM STDIN") as copy:
            for one in features:
                shape = shapely.geometry.shape(one.geometry)
                copy.write_row((one.properties["docid"], one.properties["title"], shape.wkb_hex))
        for statement in (_PROJECTED, "CREATE INDEX ON footprints USING gist (geom)", "VACUUM ANALYZE"):
            database.execute(statement)
        yield lambda tile: database.execute(_TILE, dict(zip("zxy", tile, strict=True)), binary=True).fetchone()[0]
