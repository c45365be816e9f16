"""Whatever a user passes as a region or as sites, as the library's Input."""
import json
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Callable, Literal, Protocol, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._errors import InputError, warn
from ._geometry import MOST_RECORDS, Shapes, from_array, from_geometries, is_geometry
from ._weights import add_weights


class GeoInterface(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


@dataclass(frozen=True)
class File:
    """A file, and how to read it: the command's settings, with `as_` for as=.

        File("project.gpkg", layer="masts", where={"status": "built"})
    """

    path: str | os.PathLike[str]
    crs: Any = None
    layer: str = ""
    x: str | int = ""
    y: str | int = ""
    geometry: str | int = ""
    name: str | int = ""
    where: str | Mapping[str, object] = ""
    as_: Literal["area", "lines", "points"] | None = None

    def _settings(self) -> dict[str, Any]:
        if self.as_ not in (None, *_LISTS):
            raise InputError(f"as_ must be one of {', '.join(_LISTS)}, not {self.as_!r}")
        where = ([f"{column}={value}" for column, value in self.where.items()]
                 if isinstance(self.where, Mapping) else [self.where] if self.where else [])
        return {"crs": name_of_system(self.crs), "where": where,
                "as": None if self.as_ is None else _core.WANTED[self.as_],
                **{key: str(getattr(self, key)) for key in ("layer", "x", "y", "geometry", "name")}}


Geometry = Union[str, os.PathLike[str], File, GeoInterface, Mapping[str, Any],
                 Iterable[Union[GeoInterface, str, os.PathLike[str], File]], ArrayLike]

_TEXT = re.compile(r"""\s*(?:\{ | SRID= | (?:<[^>]*>\s*)?
    (?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|LINEARRING|GEOMETRYCOLLECTION)\s*Z?M?\s*(?:\(|EMPTY))
    """, re.IGNORECASE | re.VERBOSE)
_LISTS = {"area": "features", "lines": "lines", "points": "points"}


def name_of_system(crs: Any) -> str:
    """A code or a definition, for a string, an EPSG number, a pyproj.CRS or None."""
    if crs is None or isinstance(crs, str):
        return crs or ""
    if isinstance(crs, (int, np.integer)):
        return f"EPSG:{crs}"
    if not hasattr(crs, "to_authority"):
        raise InputError(f"crs must be a string, an EPSG number or a pyproj.CRS, not {crs!r}")
    # A looser match may have another datum.
    code = crs.to_authority(min_confidence=100)
    return ":".join(code) if code and code[0] in ("EPSG", "ESRI") else str(crs.to_wkt())


def own_system(value: Any) -> str:
    """The system of a GeoDataFrame or a GeoSeries. It is empty for anything else."""
    return name_of_system(value.crs) if hasattr(type(value), "crs") else ""


def _from_text(text: str, wanted: str, column: str = "") -> Shapes:
    return _core.read(text.encode(errors="replace"), _core.WANTED[wanted], MOST_RECORDS,
                      column.encode(errors="replace"))


def _with_closed_paths(shapes: Shapes, wanted: str) -> Shapes:
    """Where there is no polygon, lines may make outlines, by the rules for a file."""
    if wanted != "area" or shapes["features"] or not shapes["lines"]:
        return shapes
    paths = ", ".join("(" + ", ".join(f"{x!r} {y!r}" for x, y in line["points"].tolist()) + ")"
                      for line in shapes["lines"])
    found = _from_text(f"MULTILINESTRING ({paths})", "area")
    shapes["source"]["notes"] += found["source"]["notes"]
    return {**shapes, "features": found["features"], "lines": []}


def _reader_of(value: Any, column: str) -> Callable[[str], Shapes]:
    """A function from what is wanted to the shapes."""
    if isinstance(value, Mapping) and "crs" in value:
        value = json.dumps(value, default=lambda array: array.tolist())
    elif hasattr(value, "columns") and hasattr(value, "to_csv") and not is_geometry(value):
        # The header of a DataFrame says which column is which, as that of a file does.
        has_header = any(isinstance(column, str) for column in value.columns)
        value = value.to_csv(index=False, header=has_header)
    if isinstance(value, str):
        return partial(_from_text, value, column=column)
    if isinstance(value, np.ndarray) and value.dtype != object:
        return partial(from_array, value)
    if not is_geometry(value) and not isinstance(value, Iterable):
        raise InputError("it must be a path, WKT, an array or something with __geo_interface__, "
                         f"not {type(value).__name__}")
    members = [value] if is_geometry(value) else list(value)
    if not is_geometry(next((member for member in members if member is not None), None)):
        return partial(from_array, members)
    shapes = from_geometries(members)
    systems = {own_system(one) for one in [value, *members]} - {""}
    if len(systems) > 1:
        raise InputError("the members of the list are in different systems; convert them with "
                         "to_crs()", "system")
    shapes["source"]["crs_name"] = systems.pop() if systems else ""
    return partial(_with_closed_paths, shapes)


def _first_kind(read: Callable[[str], Shapes]) -> tuple[Shapes, str]:
    """The outlines, or failing those the lines, or else the points."""
    for kind, key in _LISTS.items():
        if kind == "lines" and getattr(read, "func", None) is from_array:
            continue  # as in a table, two bare points are no path
        try:
            shapes = read(kind)
        except InputError as error:
            if error.kind != "empty":
                raise
        else:
            if len(shapes[key]):
                return shapes, kind
    raise InputError("there is no polygon, line or point", "empty")


def input_of(value: Any, name: str, wanted: str | None,
             weight: str | list[float] = "") -> dict[str, Any]:
    """`wanted` is a key of _core.WANTED, or None for a region of whichever kind it holds."""
    if isinstance(value, File):
        return {**input_of(os.fsencode(value.path), name, wanted, weight),
                "settings": value._settings()}
    if isinstance(value, (os.PathLike, bytes)) or (
            isinstance(value, str) and (not _TEXT.match(value) or os.path.isfile(value))):
        path = os.fsdecode(value)
        if not path or "\0" in path:
            raise InputError(f"{name}: {path!r} is not the name of a file", "file")
        if not isinstance(weight, str):
            raise InputError("for a file, weight must be the name of a column")
        return {"path": "./-" if path == "-" else path}
    try:
        read = _reader_of(value, weight if isinstance(weight, str) else "")
        is_table = getattr(read, "func", None) is from_array or (
            hasattr(value, "to_csv") and not is_geometry(value))
        if wanted is None and is_table and not isinstance(weight, str):
            wanted = "points"
        shapes, wanted = _first_kind(read) if wanted is None else (read(wanted), wanted)
        if weight:
            add_weights(shapes, wanted, weight)
    except InputError as error:
        raise InputError(f"{name}: {error}", error.kind, error.place) from None
    shapes.pop("owners", None)
    notes = shapes["source"].pop("notes")
    if wanted in _LISTS and len(shapes[_LISTS[wanted]]):
        for key in _LISTS.values():
            if key != _LISTS[wanted] and len(shapes[key]):
                noun = "polygons" if key == "features" else key
                notes.append(f"{noun} are skipped: {len(shapes[key])}")
                shapes[key] = []
    if not len(shapes["points"]):
        shapes["names"] = shapes["records"] = []
    warn(f"{name}: {note}" for note in notes)
    return {"path": name, "shapes": shapes}
