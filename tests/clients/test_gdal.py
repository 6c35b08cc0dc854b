"""GDAL's driver for OGC API Features, as Fiona brings it."""

import fiona
import pytest
import requests

from data_layer_support import write_waters
from support import serving


def test_gdal_reads_loaded_data_with_their_attributes_in_a_system_of_its_choice(tmp_path, monkeypatch):
    monkeypatch.setitem(fiona.supported_drivers, "OAPIF", "r")
    with serving(tmp_path / "data", write_waters(tmp_path / "waters.gpkg")) as server:
        name = requests.get(f"{server.url}/ogcapi/collections").json()["collections"][-1]["id"]
        with fiona.open(f"OAPIF:{server.url}/ogcapi/collections/{name}", CRS="EPSG:32633", PAGE_SIZE=3) as layer:
            features, near = list(layer), list(layer.filter(bbox=(499_000, 5_538_000, 501_000, 5_539_000)))
    assert [one.properties["name"] for one in features] == ["Old  well", "Źródło", "", "Mill pond"]
    assert [(one.properties["depth"], one.geometry.coordinates[0]) for one in near] == [(12.5, pytest.approx(500_000))]
