"""Which of a catalogue's data sets become records, and which of its references are followed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from urllib.parse import unquote, urlsplit

from pygeoportal.plugin import limits, resolved
from pygeoportal.plugin.xml import Element, attribute, find_all, local_name
from pygeoportal_plugins.formats.servers import server_name
from pygeoportal_plugins.formats.thredds.stored import Catalog, Parent, inheritable, own_metadata


@dataclass(frozen=True)
class Dataset:
    # Its name within the server, or within a saved file.
    key: str
    content: bytes
    url: str


@dataclass(frozen=True)
class Place:
    """Where in the tree something lies."""

    parent: Parent = field(default_factory=Parent)
    # Whether a collection above it stands for it.
    is_granule: bool = False
    # Whether the reference that led here was marked for harvesting.
    is_marked: bool = False
    inherited: tuple[Element, ...] = ()
    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Reference:
    url: str
    place: Place


@dataclass
class Chooser:
    """Serves all catalogues of one site, or one saved file."""

    wants_granules: bool
    pass_over: Callable[[str, str], None]
    # As it was registered. A saved file has none.
    site: str = ""
    # For each key, a hash of what it was first given to.
    _taken: dict[str, int] = field(default_factory=dict)

    def identifier(self, key: str) -> str:
        return f"thredds:{server_name(self.site)}/{key}" if self.site else ""

    def choose(self, catalog: Catalog, place: Place) -> Iterator[Dataset | Reference]:
        return self._children(catalog, catalog.root, place)

    def _children(self, catalog: Catalog, holder: Element, place: Place) -> Iterator[Dataset | Reference]:
        for element in find_all(holder, "dataset|catalogRef"):
            if local_name(element) == "dataset":
                yield from self._dataset(catalog, element, place)
            elif place.is_granule and not (self.wants_granules or _is_marked(element)):
                self.pass_over("catalogues of a collection's granules", attribute(element, "href"))
            else:
                url = resolved(catalog.base, href) if (href := attribute(element, "href")) else ""
                yield Reference(url, Place(place.parent, place.is_granule, _is_marked(element)))

    def _dataset(self, catalog: Catalog, element: Element, place: Place) -> Iterator[Dataset | Reference]:
        name, is_marked = attribute(element, "name"), place.is_marked or _is_marked(element)
        metadata = [*own_metadata(element), *place.inherited]
        files = sum(bool(_path(one)) for one in find_all(element, "dataset"))
        is_granule = place.is_granule and not is_marked
        below = replace(
            place, is_marked=False, inherited=(*inheritable(element), *place.inherited), names=(*place.names, name)
        )
        if attribute(element, "alias") or catalog.is_resolver(element, metadata):
            self.pass_over("other names for data sets", name)
        elif attribute(element, "harvest").lower() in ("false", "0"):
            self.pass_over("data sets marked as not to be harvested", name)
        elif is_granule and not self.wants_granules:
            self.pass_over("granules, for which their collection stands", name)
        elif _path(element) or (not is_granule and (is_marked or files or _is_described(element))):
            key, is_new = self._key(catalog, element, below.names)
            identifier = self.identifier(key) or _global_name(element, metadata, key)
            if is_new:
                content = catalog.stored_dataset(element, metadata, identifier, place.parent, is_granule)
                yield Dataset(key, content, catalog.page_of(element))
            else:
                self.pass_over("data sets that are listed twice", name)
            if not is_granule:
                stands_for_all = is_marked or files > limits.COLLECTION_FILES
                below = replace(below, parent=Parent(identifier, name), is_granule=stands_for_all)
        elif not find_all(element, "dataset|catalogRef"):
            self.pass_over("empty folders", name)
        yield from self._children(catalog, element, below)

    def _key(self, catalog: Catalog, element: Element, names: tuple[str, ...]) -> tuple[str, bool]:
        """And whether it is new. An ID should name one data set in a whole server, but some are used again."""
        path, own = unquote(urlsplit(catalog.url).path).lstrip("/"), _path(element) or "/".join(names)
        # One host may run several servers.
        application = path.partition("/")[0] + "/" if "/" in path else ""
        stated, mark = attribute(element, "ID") or _path(element), hash(_path(element) or names[-1])
        for key in [application + stated.lstrip("/")] * bool(stated) + [f"{path}#{own}"]:
            if key not in self._taken:
                self._taken[key] = mark
                return key, True
            if self._taken[key] == mark:
                break
        return key, False


def _path(dataset: Element) -> str:
    """Empty if it has no data of its own."""
    paths = (attribute(one, "urlPath") for one in (dataset, *find_all(dataset, "access")))
    return next(filter(None, paths), "")


def _is_marked(element: Element) -> bool:
    return attribute(element, "harvest").lower() in ("true", "1")


def _is_described(dataset: Element) -> bool:
    """Whether it is more than a heading."""
    return any(
        local_name(one) in ("geospatialCoverage", "timeCoverage", "variables")
        or (local_name(one) == "documentation" and attribute(one, "type").lower() == "summary")
        for one in own_metadata(dataset)
    )


def _global_name(dataset: Element, metadata: list[Element], key: str) -> str:
    """An ID is unique in the world only together with its authority."""
    authority = next(((one.text or "").strip() for one in metadata if local_name(one) == "authority"), "")
    stated = attribute(dataset, "ID")
    return f"{authority}:{stated}" if authority and stated and key.endswith(stated.lstrip("/")) else ""
