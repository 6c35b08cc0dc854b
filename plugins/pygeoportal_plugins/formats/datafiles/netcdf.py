"""netCDF, by the CF conventions. This runs in the limited process."""

import mmap
import re
import warnings
from calendar import monthrange
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import product
from pathlib import Path
from typing import Any, cast

import netCDF4
import numpy as np
from numpy.typing import NDArray

from pygeoportal.plugin import Attribute, DocumentError, limits
from pygeoportal.plugin.place import Picture, cell_at, make_picture, paint, sealed, usual_range
from pygeoportal.plugin.text import distinct, quoted
from pygeoportal_plugins.formats.datafiles.netcdf_axes import Axis, Plane, place, role_of
from pygeoportal_plugins.formats.datafiles.survey import Survey, counted

# Of a larger coordinate variable, only every so many values are read.
_VALUES_PER_SIDE = {1: 4_000_000, 2: 2_000}
_PADDING = bytes(8192)


def survey(file: bytes | Path) -> Survey:
    with _opened(file) as dataset:
        variables = _variables(dataset)
        found = Survey("netCDF", tags={name.lower(): _text(value) for name, value in _attributes(dataset).items()})
        found.period = _period(variables, found)
        data = _data_variables(variables)
        for variable in data:
            about = {name: _text(value) for name, value in _attributes(variable).items()}
            standard = about.get("standard_name", "")
            definition, group = about.get("long_name") or standard.replace("_", " "), variable.group().path.strip("/")
            found.attributes.append(Attribute(variable.name, definition, about.get("units", ""), group))
            found.keywords += [standard.replace("_", " ")] if standard else []
        sizes = ", ".join(f"{name} ({len(dimension):,})" for name, dimension in dataset.dimensions.items())
        plane = _plane(variables, found)
        is_grid = bool(plane and _grid_variable(data, plane))
    names = ", ".join(distinct(one.definition or one.name for one in found.attributes))
    found.contents = (
        f"The file has {counted(len(data), 'variable')}{names and f' ({names})'}{sizes and f' over {sizes}'}."
    )
    if plane and place(plane, found) and is_grid:
        found.layer_kind = "raster"
    return found


def layer(content: bytes) -> Picture:
    _, values, transform, crs, box = _first_grid(content)
    return make_picture(paint(values[None], np.isfinite(values), usual_range(values)), transform, crs, box)


def values_at(content: bytes, longitude: float, latitude: float) -> dict[str, Any]:
    name, values, transform, crs, _ = _first_grid(content)
    cell = cell_at(transform, crs, values.shape, longitude, latitude)
    if cell is None or not np.isfinite(value := values[cell]):
        return {name: None}
    # Most files have single precision, whose further digits are noise.
    return {name: float(str(single if (single := np.float32(value)).item() == value else value))}


def _first_grid(content: bytes) -> tuple[str, NDArray[np.float64], Any, str, tuple[float, ...]]:
    """The first variable on the grid, at its first time and level: its name, values, transform, CRS and box."""
    from rasterio.transform import from_bounds

    found = Survey("")
    with _opened(content) as dataset:
        variables = _variables(dataset)
        plane = _plane(variables, found)
        variable = _grid_variable(_data_variables(variables), plane) if plane else None
        if plane is None or variable is None:
            raise DocumentError("the file has no variable on a grid")
        label, x, y = variable.name, plane.x.dimensions[0], plane.y.dimensions[0]
        steps = {
            name: -(-size // limits.RASTER_LAYER_PIXELS)
            for name, size in zip(variable.dimensions, variable.shape, strict=True)
        }
        values = _numbers(variable[tuple(slice(None, None, steps[name]) if name in (x, y) else 0 for name in steps)])
        values = values if variable.dimensions.index(y) < variable.dimensions.index(x) else values.T
    if not (placed := place(plane, found)):
        raise DocumentError("the grid has no place on Earth")
    (west, east, columns), (south, north, rows) = _cells(placed.x[:: steps[x]]), _cells(placed.y[:: steps[y]])
    values = values[np.ix_(rows[::-1], columns)]
    transform = from_bounds(west, south, east, north, len(columns), len(rows))
    is_plain = placed.crs.is_geographic and not placed.crs.is_derived
    box = (west, max(south, -90), east, min(north, 90)) if is_plain else found.boxes[0]
    return label, values, transform, placed.crs.to_wkt(), box


def _cells(centres: NDArray[np.float64]) -> tuple[float, float, NDArray[np.intp]]:
    """The edges of an axis and, for each of some even steps between them, the nearest of its cells."""
    order = np.argsort(centres)
    ordered = centres[order]
    low, high = 1.5 * ordered[0] - ordered[1] / 2, 1.5 * ordered[-1] - ordered[-2] / 2
    even = low + (np.arange(len(ordered)) + 0.5) * (high - low) / len(ordered)
    return low, high, order[np.searchsorted((ordered[1:] + ordered[:-1]) / 2, even)]


@contextmanager
def _opened(file: bytes | Path) -> Iterator[Any]:
    """From memory and sealed, since HDF5 follows links to other files."""
    with ExitStack() as stack:
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        # Loads what NumPy imports on first use.
        np.unique(np.ma.zeros(2))
        if isinstance(file, Path):
            with file.open("rb") as handle:
                memory: Any = mmap.mmap(handle.fileno(), 0, access=mmap.ACCESS_READ)
        else:
            # The library reads a classic header in blocks, and so past the end of a small file.
            memory = file + _PADDING
        try:
            stack.enter_context(sealed())
            yield stack.enter_context(netCDF4.Dataset("data.nc", memory=memory))
        except (OSError, RuntimeError, ValueError, IndexError, AttributeError) as error:
            raise DocumentError("the netCDF file is damaged or incomplete, or needs other files") from error


def _variables(group: Any) -> list[Any]:
    return [*group.variables.values(), *(one for inner in group.groups.values() for one in _variables(inner))]


def _attributes(holder: Any) -> dict[str, Any]:
    found = {}
    for name in holder.ncattrs():
        # One of a type that the library does not support.
        with suppress(KeyError):
            found[name] = holder.getncattr(name)
    return found


def _text(value: Any) -> str:
    return value.strip() if isinstance(value, str) else ", ".join(map(str, np.ravel(value)))


def _named_by(variables: list[Any], *attributes: str) -> list[str]:
    texts = (_text(_attributes(variable).get(name, "")) for variable in variables for name in attributes)
    return [name for text in texts for name in text.replace(":", " ").split()]


def _data_variables(variables: list[Any]) -> list[Any]:
    helpers = set(_named_by(variables, "bounds", "climatology", "grid_mapping", "coordinates"))
    rest = (one for one in variables if one.dimensions not in ((), (one.name,)) and one.name not in helpers)
    return [one for one in rest if not role_of(one.name, _attributes(one))]


def _with_role(variables: list[Any], role: str) -> list[Any]:
    """The likeliest first."""
    edges = set(_named_by(variables, "bounds", "climatology"))
    found = (one for one in variables if one.name not in edges and role_of(one.name, _attributes(one)) == role)
    usable = (one for one in found if _is_numeric(one) and one.size)
    return sorted(
        usable,
        key=lambda one: (
            _attributes(one).get("standard_name") != role,
            one.dimensions != (one.name,),
            not one.dimensions,
        ),
    )


def _is_numeric(variable: Any) -> bool:
    return isinstance(variable.datatype, np.dtype) and variable.datatype.kind in "iuf"


def _numbers(values: Any) -> NDArray[np.float64]:
    return np.asarray(np.ma.filled(np.ma.asarray(values).astype(np.float64), np.nan))


def _sample(variable: Any, found: Survey) -> NDArray[np.float64]:
    most = _VALUES_PER_SIDE.get(variable.ndim, 150)
    try:
        if max(variable.shape, default=0) <= most:
            return _numbers(variable[...])
        # Strides reach neither end for sure, so the last value of each side is read too.
        sides = ((slice(None, None, -(-size // most)), slice(-1, None)) for size in variable.shape)
        return np.concatenate([_numbers(variable[piece]).ravel() for piece in product(*sides)])
    except (OSError, RuntimeError):
        found.warnings.append(f"the values of {quoted(variable.name)} cannot be read")
        return np.array([])


def _plane(variables: list[Any], found: Survey) -> Plane | None:
    """Longitudes and latitudes if they are the axes, or all that there is; else projected axes."""
    by_name = {variable.name: variable for variable in variables}
    mappings = [_attributes(by_name[name]) for name in _named_by(variables, "grid_mapping") if name in by_name]
    degrees, projected = (
        [
            Axis(one.dimensions, _sample(one, found), _text(_attributes(one).get("units", "")))
            for role in roles
            for one in _with_role(variables, role)[:1]
        ]
        for roles in (("longitude", "latitude"), ("x", "y"))
    )
    has_degrees, mapping = len(degrees) == 2, mappings[0] if mappings else {}
    if len(projected) == 2 and (mapping or not has_degrees):
        return Plane(projected[0], projected[1], mapping, is_projected=True, degrees=degrees if has_degrees else [])
    return Plane(degrees[0], degrees[1], mapping, is_projected=False, degrees=degrees) if has_degrees else None


def _grid_variable(data: list[Any], plane: Plane) -> Any:
    axes = {*plane.x.dimensions, *plane.y.dimensions}
    on_grid = (one for one in data if axes <= set(one.dimensions) and _is_numeric(one) and one.size)
    return next(on_grid, None) if plane.is_grid else None


def _period(variables: list[Any], found: Survey) -> tuple[str, str] | None:
    for variable in _with_role(variables, "time")[:1]:
        about, values = _attributes(variable), _sample(variable, found)
        units, calendar = _text(about["units"]), _text(about.get("calendar", "standard")).lower()
        if len(values := values[np.isfinite(values)]):
            for edges in (_sample(one, found) for one in variables if one.name in _named_by([variable], "bounds")):
                # A subset may have kept the bounds of other steps.
                if edges.size and edges.min() <= values.min() and values.max() <= edges.max():
                    values = edges
            try:
                return _moment(values.min(), units, calendar), _moment(values.max(), units, calendar)
            except (ValueError, OverflowError, TypeError):
                found.warnings.append(f"the times in {quoted(units)} of the calendar {quoted(calendar)} cannot be read")
    return None


def _moment(value: float, units: str, calendar: str) -> str:
    unit, origin = re.split(r"(?i)\s+since\s+", units, maxsplit=1)
    # Months have no fixed length, and whoever counts in them means those of the calendar.
    if months := {"month": 1, "year": 12}.get(unit.lower().removesuffix("s")):
        unit, calendar, value = "months", "360_day", value * months
    moment: Any = netCDF4.num2date(np.array(value), f"{unit.lower()} since {origin}", cast(Any, calendar))
    # A model's calendar may have a 30 February.
    day = min(moment.day, monthrange(moment.year % 400 + 400, moment.month)[1])
    date = f"{moment.year:0{4 + (moment.year < 0)}}-{moment.month:02}-{day:02}"
    return f"{date}T{moment.hour:02}:{moment.minute:02}:{moment.second:02}Z"
