import io
import json
from contextlib import closing

import pytest
from lxml import etree, html

from pygeoportal.catalog import Catalog
from pygeoportal.cli.main import main
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.query.tree import EVERYTHING
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import iso, map_parameters, picture, place, store

LIST = "/admin/layers"
BUILT_IN = ["basemap", "data_bounds", "data_points", "search_bounds", "search_points", "density"]
YELLOW, TEAL, PURPLE, GREY, RED = "#fde725", "#21918c", "#440154", "#cccccc", "#ff0000"
NASTY = "a]'\" or [b] <i>&amp;\\\r\n{{ 7*7 }}"


def points(name="Wells", **columns):
    """Four of them, ten degrees apart."""
    columns = columns or {"depth": [1, 50, 100, None], "use": ["farm", "town", "farm", None]}
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [10 * at, 10]},
            "properties": {key: values[at] for key, values in columns.items()},
        }
        for at in range(4)
    ]
    return json.dumps({"type": "FeatureCollection", "name": name, "features": features}).encode()


def page_of(response):
    return html.fromstring(response.text)


def capabilities(client, service="wms"):
    return etree.fromstring(client.get(f"/{service}?service={service.upper()}&request=GetCapabilities").data)


def names(client):
    return [one.text for one in capabilities(client).iterfind(".//{*}Layer/{*}Name")]


def titles(client):
    return [one.text for one in capabilities(client).iterfind(".//{*}Layer/{*}Title")]


def search_map(client):
    return json.loads(page_of(client.get("/")).get_element_by_id("map").get("data-settings"))


def as_hex(pixel):
    return f"#{bytes(pixel[:3]).hex()}"


def colours(client):
    image = picture(client.get("/wms", query_string=map_parameters(LAYERS=names(client)[-1])).data)
    return [as_hex(image.getpixel((180 + 10 * at, 80))) for at in range(4)]


def colours_in(response):
    return {as_hex(pixel) for _, pixel in picture(response.data).getcolors(2**16)}


@pytest.fixture
def public(client):
    return client.application.test_client()


@pytest.fixture
def upload(sign_in, submit):
    sign_in("root", admin=True)
    return lambda content, name="wells.geojson": submit(f"{LIST}/upload", files=[(io.BytesIO(content), name)])


@pytest.fixture
def wells(upload):
    upload(points())


@pytest.fixture
def press(client):
    def press(label, page=None):
        [button] = (page_of(client.get(LIST)) if page is None else page).xpath(
            "//button[@aria-label=$x or .=$x]", x=label
        )
        form = next(button.iterancestors("form"))
        fields = dict(form.form_values()) | {"action": button.get("value", "")}
        return client.post(form.action, data=fields, follow_redirects=True)

    return press


@pytest.fixture
def opened(client):
    """The page behind a link in the list."""
    return lambda text="Wells": page_of(
        client.get(page_of(client.get(LIST)).xpath("//main//a[.=$x]/@href", x=text)[-1])
    )


@pytest.fixture
def save(client, opened):
    """Sends a layer's form as a browser would. None leaves a field out."""

    def save(page=None, **changes):
        form = (opened() if page is None else page).get_element_by_id("layer")
        fields = {name: value for name, value in (dict(form.form_values()) | changes).items() if value is not None}
        return client.post(form.action, data=fields, follow_redirects=True)

    return save


def test_only_administrators_see_or_change_layers(client, sign_in, submit):
    assert "/sign-in" in client.get(LIST).location
    sign_in("ana")
    paths = [f"{LIST}{rest}?layer=density" for rest in ("", "/edit", "/remove", "/upload")]
    assert {client.get(path).status_code for path in paths[:3]} | {submit(path).status_code for path in paths} == {403}


def test_a_change_needs_the_token_of_the_form(wells, save, public):
    assert save(title="Forged", csrf_token=None).status_code == 403
    assert "Forged" not in titles(public)


@pytest.mark.parametrize("settings", [Settings(spatial={"enabled": False})])
def test_there_is_no_page_without_maps(client, sign_in):
    sign_in("root", admin=True)
    assert client.get(LIST).status_code == 404


def test_an_uploaded_file_becomes_a_record_and_is_offered_on_the_map(wells, public):
    assert [(one["title"], one["shown"]) for one in search_map(public)["layers"]] == [("Wells", False)]
    assert "Wells" in public.get("/?q=wells").text


def test_an_upload_that_gives_no_layer_says_why(upload, submit, public):
    assert "refused" in upload(b"{", "broken.geojson").text
    assert "no data to draw" in upload(iso("plain"), "plain.xml").text
    assert submit(f"{LIST}/upload").status_code == 400
    assert names(public) == BUILT_IN


def test_the_layer_of_a_record_is_put_on_the_map_taken_off_and_deleted(catalog, upload, press, save, opened, public):
    store(catalog, points(), owner="ana")
    assert search_map(public)["layers"] == []
    press("Put on the map: Wells")
    save(presence="shown", kind="single", colour=RED)
    assert [one["shown"] for one in search_map(public)["layers"]] == [True]
    press("Take it off the map", opened("Remove…"))
    assert (search_map(public)["layers"], colours(public)) == ([], [RED] * 4)
    press("Put on the map: Wells")
    press("Delete the layer and its record", opened("Remove…"))
    assert (names(public), catalog.view(ANONYMOUS).count()) == (BUILT_IN, 0)


def test_any_layer_takes_a_title_and_an_abstract_and_gives_them_up(upload, save, opened, public):
    save(opened("Base map"), title="<b>Earth</b>", abstract="As we draw it")
    for path in (
        "/wms?request=GetCapabilities",
        "/wmts?service=WMTS&request=GetCapabilities",
        "/wms/metadata/basemap.xml",
    ):
        assert {"<b>Earth</b>", "As we draw it"} <= set(etree.fromstring(public.get(path).data).itertext())
    save(opened("<b>Earth</b>"), title="")
    assert titles(public)[1] == "Base map"


def test_the_order_holds_in_capabilities_and_on_the_search_map(wells, upload, press, public):
    upload(points("Adits"), "adits.geojson")
    wells, adits = names(public)[-2:]
    assert wells.startswith("wells")
    for _ in range(4):
        moved = page_of(press("Move up Adits"))
    assert moved.xpath("//*[@autofocus]/@aria-label") == ["Move up Adits"]
    press("Move down Base map")
    wanted = ["data_bounds", "basemap", "data_points", adits, "search_bounds", "search_points", "density", wells]
    assert names(public) == wanted
    assert [one.text for one in capabilities(public, "wmts").iterfind(".//{*}Layer/{*}Identifier")] == wanted
    shown = search_map(public)
    assert [one["name"] for one in shown["layers"]] == [adits, wells]
    assert shown["heights"][adits] < shown["heights"]["search_bounds"] < shown["heights"][wells]


@pytest.mark.parametrize(
    ("fields", "wanted"),
    [
        ({"kind": "single", "colour": RED}, [RED] * 4),
        ({"kind": "classes", "method": "equal", "count": "3"}, [YELLOW, TEAL, PURPLE, GREY]),
        ({"kind": "classes", "count": "2", "reversed": "on", "missing": RED}, [PURPLE, YELLOW, YELLOW, RED]),
        ({"kind": "classes", "method": "typed", "breaks": "-5, 50.5"}, [TEAL, TEAL, PURPLE, GREY]),
        ({"kind": "categories"}, ["#0072b2", "#e69f00", "#0072b2", GREY]),
    ],
)
def test_a_saved_style_is_the_default_in_maps_tiles_and_the_legend(wells, save, public, fields, wanted):
    name = names(public)[-1]
    tile, legend = f"/tiles/{name}/2/2/1.png", f"/wms?request=GetLegendGraphic&layer={name}"
    save(kind="single", colour="#123456")
    assert colours(public) == ["#123456"] * 4 and "#123456" in colours_in(public.get(tile))
    save(**fields)
    assert colours(public) == wanted
    assert set(wanted) <= colours_in(public.get(tile)) & colours_in(public.get(legend))
    save()
    assert colours(public) == wanted
    save(kind="usual")
    assert colours(public) == ["#2f9e6e"] * 4


@pytest.mark.parametrize("shape", ["LineString", "Polygon"])
def test_lines_and_areas_take_their_colours_too(upload, save, public, shape):
    data = json.loads(points())
    for at, feature in enumerate(data["features"]):
        ring = [[10 * at + x, 9.5 + y] for x, y in [(-4, 0), (4, 0), (4, -8), (-4, -8), (-4, 0)]]
        filled = [[x, y + 4] for x, y in ring]
        feature["geometry"] = {"type": shape, "coordinates": [filled] if shape == "Polygon" else ring}
    upload(json.dumps(data).encode())
    save(kind="classes", method="equal", count="3")
    for found, wanted in zip(colours(public), [YELLOW, TEAL, PURPLE, GREY], strict=True):
        assert list(bytes.fromhex(found[1:])) == pytest.approx(list(bytes.fromhex(wanted[1:])), abs=2)


def test_a_value_without_its_own_colour_is_among_all_others(wells, save, opened, public):
    [town] = opened().xpath("//label[bdi='town']/input/@name")
    save(kind="categories", others=RED, **{town: None})
    save()
    assert colours(public) == ["#0072b2", RED, "#0072b2", GREY]


def test_names_and_values_stay_text(upload, save, opened, public):
    upload(points(**{NASTY: [NASTY, "[_colour]", NASTY, "\x01\u202e' or 1=1"]}))
    save(kind="categories")
    assert colours(public) == ["#0072b2", "#e69f00", "#0072b2", "#009e73"]
    assert opened().xpath("//main//i") == [] and "{{ 7*7 }}" in opened().get_element_by_id("preview").text_content()
    assert "#009e73" in colours_in(public.get(f"/wms?request=GetLegendGraphic&layer={names(public)[-1]}"))


def test_a_preview_counts_the_features_and_saves_nothing(wells, save, public):
    page = page_of(save(preview="", kind="classes", method="typed", breaks="10"))
    rows = [" ".join(" ".join(row.itertext()).split()) for row in page.xpath("//*[@id='preview']//tbody/tr")]
    assert rows == ["Under 10 1", "10 and over 2", "No value 1"]
    assert page.xpath("//*[@id='preview']/img") and colours(public) == ["#2f9e6e"] * 4


@pytest.mark.parametrize(
    ("field", "text", "fault"),
    [
        ("breaks", "1,5 3", "is not a number"),
        ("breaks", "nan", "is not a number"),
        ("breaks", "3 3", "greater than"),
        ("breaks", "", "from 1 to 11"),
        ("count", "13", "from 2 to 12"),
        ("missing", 'red"/>', "a colour like"),
        ("number", "gone", "Choose one"),
        ("ramp", "rainbow", "Choose one"),
        ("presence", "always", "Choose one"),
        ("title", "x" * 201, "limit is 200"),
        ("title", "a\x08", "control character"),
    ],
)
def test_a_mistake_is_shown_beside_its_field_and_loses_nothing(wells, save, public, field, text, fault):
    method = "typed" if field == "breaks" else "equal"
    response = save(kind="classes", method=method, abstract="Typed with care", **{field: text})
    page = page_of(response)
    assert response.status_code == 400 and fault in page.get_element_by_id(f"{field}-fault").text
    assert page.get_element_by_id("abstract").text == "Typed with care"
    assert field not in ("breaks", "count") or page.get_element_by_id(field).value == text
    assert colours(public) == ["#2f9e6e"] * 4


def test_two_administrators_never_overwrite_each_other_in_silence(client, wells, save, opened, press, public):
    stale, stale_list = opened(), page_of(client.get(LIST))
    save(title="First")
    refused = save(page_of(save(stale, preview="")), title="Second")
    assert refused.status_code == press("Move up Wells", stale_list).status_code == 409
    assert "Title: First" in refused.text and titles(public)[-1] == "First"
    save(page_of(refused))
    assert titles(public)[-1] == "Second"


@pytest.mark.parametrize(
    ("columns", "said"), [({"height": [1, 2, 3, 4]}, "no longer have"), ({"depth": list("abcd")}, "no longer holds")]
)
def test_a_style_outlasts_a_new_file_even_without_its_attribute(
    client, wells, upload, save, opened, public, columns, said
):
    save(kind="classes", method="typed", breaks="10", presence="shown")
    assert "no longer" not in upload(points(depth=[20, 1, 1, 1])).text
    assert colours(public) == [PURPLE, YELLOW, YELLOW, YELLOW] and search_map(public)["layers"][0]["shown"]
    assert said in upload(points(**columns)).text and said in opened().text_content()
    assert colours(public) == [GREY] * 4


@pytest.mark.parametrize("action", ["private", "delete"])
def test_a_withdrawn_layer_vanishes_with_its_title_and_returns_with_it(catalog, wells, save, submit, public, action):
    save(title="Zebrafinch", presence="shown", kind="categories")
    name, [entry] = names(public)[-1], catalog.view(ANONYMOUS).every(EVERYTHING)
    listings = ["/", "/wms?request=GetCapabilities", "/wmts?service=WMTS&request=GetCapabilities"]
    listings += ["/ogcapi/collections?f=json", f"/tiles/{name}/tilejson.json"]
    pictures = [f"/tiles/{name}/0/0/0.png", f"/wms?request=GetLegendGraphic&layer={name}"]

    def seen():
        return {"Zebrafinch" in public.get(path).text for path in listings} | {
            public.get(path).mimetype == "image/png" for path in pictures
        }

    assert seen() == {True}
    submit(f"/manage?id={entry.id}&action={action}")
    assert seen() == {False}
    with catalog.edit() as editor:
        editor.restore(entry.id) if action == "delete" else editor.set_visibility(entry.id, "public")
    assert seen() == {True}


def test_settings_do_not_pass_to_the_next_holder_of_an_identifier(client, wells, upload, save, opened, press, public):
    save(title="Zebrafinch")
    press("Delete the layer and its record", opened("Remove…"))
    upload(points())
    assert titles(public)[-1] == "Wells"
    press("Forget its settings: Zebrafinch")
    assert "Zebrafinch" not in client.get(LIST).text


class TestOnEachDatabase:
    @pytest.fixture
    def settings(self, database):
        return Settings(database=database)

    def test_another_worker_or_node_has_a_change_on_its_next_request(self, wells, save, data, settings, tmp_path):
        with closing(Catalog(tmp_path / "node" if settings.database else data, settings)) as catalog:
            other = create_app(catalog).test_client()
            assert colours(other) == ["#2f9e6e"] * 4
            save(title="Red wells", kind="single", colour=RED)
            assert (titles(other)[-1], colours(other)) == ("Red wells", [RED] * 4)

    def test_a_backup_holds_the_layers(self, wells, save, run, tmp_path):
        save(title="Red wells", kind="single", colour=RED)
        assert run("export", tmp_path / "backup")[0] == 0
        assert main(["import", str(tmp_path / "backup"), *place(tmp_path / "restored", None)]) == 0
        with closing(Catalog(tmp_path / "restored", Settings())) as catalog:
            restored = create_app(catalog).test_client()
            assert (search_map(restored)["layers"][0]["title"], colours(restored)) == ("Red wells", [RED] * 4)


class TestAConfiguredLayer:
    @pytest.fixture
    def settings(self, tmp_path):
        (tmp_path / "wells.geojson").write_bytes(points())
        return Settings(spatial={"layers": [{"name": "wells", "title": "Wells", "path": tmp_path / "wells.geojson"}]})

    def test_it_is_offered_until_it_is_taken_off_and_can_be_styled(self, catalog, upload, save, opened, press, public):
        store(catalog, iso("any"))
        save(kind="single", colour=RED)
        assert [one["name"] for one in search_map(public)["layers"]] == ["wells"]
        assert "spatial.layers" in opened("Remove…").text_content()
        press("Take it off the map", opened("Remove…"))
        assert (search_map(public)["layers"], colours(public)) == ([], [RED] * 4)
