"""Geometry in memory, as the library's Shapes. Neither Shapely nor GeoPandas is imported."""
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import InputError

Shapes = dict[str, Any]
MOST_RECORDS = 300_000  # of geometry in memory; each is a Python object on its way


class Owner(NamedTuple):
    """A row of geometry in memory, with the shapes that it gave."""

    row: int  # from 1
    attributes: Mapping[Any, Any]
    feature: dict[str, Any] | None
    lines: list[dict[str, Any]]
    points: int


def no_shapes(sides: str) -> Shapes:
    return {"source": {"sides": _core.SIDES[sides], "notes": [], "reading": {"header": []}},
            "features": [], "lines": [], "points": [], "names": [], "records": [], "rows": 0,
            "owners": []}


def coordinates(value: Any) -> NDArray[np.float64]:
    """N × 2, without the heights."""
    try:
        if np.ma.is_masked(value) or np.iscomplexobj(value):
            raise ValueError("some are masked or complex")
        array = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"the coordinates are not an array of numbers: {error}") from None
    if array.size == 0:
        return array.reshape(0, 2)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise InputError(f"the coordinates must be N × 2 or N × 3, not of shape {array.shape}")
    return array[:, :2]


def is_geometry(value: Any) -> bool:
    # Asking the type first spares a GeoDataFrame from building its interface twice.
    return (hasattr(type(value), "__geo_interface__") or hasattr(value, "__geo_interface__")
            or isinstance(value, Mapping))


def _interface(value: Any) -> Any:
    return value if isinstance(value, Mapping) else value.__geo_interface__


def _name_in(properties: Mapping[Any, Any]) -> str:
    """The attribute that the readers of files would take."""
    known = {str(key).lower(): value for key, value in properties.items() if value is not None}
    similar = [key for key in known if key.startswith("name") or key.endswith("name")]
    return next((str(known[key]) for key in ["name", "title", "label", *similar] if key in known),
                "")


def _add_geometry(shapes: Shapes, geometry: Any, feature: dict[str, Any]) -> None:
    geometry = _interface(geometry)
    kind = geometry["type"]
    if kind == "GeometryCollection":
        for member in geometry["geometries"]:
            _add_geometry(shapes, member, feature)
        return
    single = kind.removeprefix("Multi")
    if single not in ("Point", "LineString", "LinearRing", "Polygon"):
        raise InputError(f"{kind!r} is not a kind of geometry that can be read")
    for member in [geometry["coordinates"]] if single == kind else geometry["coordinates"]:
        if len(member) == 0:
            continue
        if single == "Point":
            shapes["points"].append((member[0], member[1]))
            shapes["names"].append(feature["name"])
        elif single == "Polygon":
            outer, *holes = map(coordinates, member)
            feature["parts"].append({"outer": outer, "holes": holes})
        else:
            shapes["lines"].append({"points": coordinates(member), "name": feature["name"]})


def _add_records(shapes: Shapes, properties: Mapping[Any, Any]) -> None:
    """Gives the attributes to the points that lack a record."""
    lacking = min(len(shapes["points"]), MOST_RECORDS) - len(shapes["records"])
    if lacking:
        texts = {str(key): "" if value is None else " ".join(str(value).split("\t"))
                 for key, value in properties.items()}
        header = shapes["source"]["reading"]["header"]
        header += [key for key in texts if key not in header]
        cells = "\t".join(texts.get(key, "") for key in header)
        shapes["records"] += [{"row": shapes["rows"], "cells": cells}] * lacking


def _add(shapes: Shapes, value: Any) -> int:
    """Returns the number of features that have no geometry."""
    if value is None:
        shapes["rows"] += 1
        return 1
    value = _interface(value)
    if value["type"] == "FeatureCollection":
        return sum(_add(shapes, feature) for feature in value["features"])
    record = value if value["type"] == "Feature" else {"geometry": value}
    feature = {"parts": [], "name": _name_in(record.get("properties") or {}),
               "id": "" if record.get("id") is None else str(record["id"])}
    points, lines = len(shapes["points"]), len(shapes["lines"])
    if record["geometry"] is not None:
        _add_geometry(shapes, record["geometry"], feature)
    shapes["rows"] += 1
    _add_records(shapes, record.get("properties") or {})
    if feature["parts"]:
        shapes["features"].append(feature)
    owner = Owner(shapes["rows"], record.get("properties") or {},
                  feature if feature["parts"] else None, shapes["lines"][lines:],
                  len(shapes["points"]) - points)
    if not shapes["owners"]:
        shapes["source"]["attributes"] = [str(key) for key in owner.attributes]
    shapes["owners"].append(owner)
    return int(not (owner.feature or owner.lines or owner.points))


def _as_text(value: Any) -> Any:
    """A GeoDataFrame with text in its other columns, which might not convert as they are."""
    if not hasattr(value, "set_geometry") or not hasattr(value, "columns"):
        return value
    value = value.loc[:, ~value.columns.duplicated()].copy()
    for column in value.columns.drop(value.geometry.name):
        value[column] = [None if gone else str(cell)
                         for cell, gone in zip(value[column], value[column].isna())]
    return value


def from_geometries(values: Any) -> Shapes:
    """Of things with __geo_interface__, whose sides are straight as in GeoJSON."""
    shapes = no_shapes("straight")
    try:
        empty = sum(_add(shapes, _as_text(value)) for value in values)
    except (AttributeError, IndexError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"the geometry is malformed: {error!r}") from error
    if empty:
        shapes["source"]["notes"].append(f"features without geometry are skipped: {empty}")
        shapes["source"]["reading"]["skipped"] = empty
    shapes["points"] = coordinates(shapes["points"])
    if not any(shapes["names"]):
        shapes["names"] = []
    return shapes


def from_array(value: Any, wanted: str) -> Shapes:
    """Of vertices or sites, whose sides are geodesic as in a table."""
    shapes, points = no_shapes("geodesic"), coordinates(value)
    if wanted == "area" and len(points) > 2:
        shapes["features"] = [{"parts": [{"outer": points}]}]
    elif wanted == "lines" and len(points) > 1:
        shapes["lines"] = [{"points": points}]
    else:
        shapes["points"] = points
    return shapes
