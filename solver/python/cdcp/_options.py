"""Checks the keywords, and sorts them into the library's JobOptions and Options."""
import math
import numbers
import os
from collections.abc import Mapping, Sized
from typing import Any

from . import _core
from ._errors import InputError
from ._inputs import File, input_of, name_of_system, own_system
from ._weights import checked_weight


def _is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _plain(value: Any) -> Any:
    """NumPy would round a limit to the type of the value that it is compared with."""
    if not _is_number(value):
        return value
    return int(value) if isinstance(value, numbers.Integral) else float(value)


def whole(name: str, value: Any, least: int, most: int) -> int:
    value = _plain(value)
    if not (_is_number(value) and least <= value <= most and value == math.floor(value)):
        raise InputError(f"{name} must be a whole number from {least} to the limit of {most}, "
                         f"not {value!r}")
    return int(value)


def _number(name: str, value: Any) -> float:
    """The library checks the range."""
    if not (_is_number(value) and 0 <= _plain(value) < 1e300):
        raise InputError(f"{name} must be a finite number that is not negative, not {value!r}")
    return float(value)


def choice(name: str, value: Any, choices: Mapping[str, int]) -> int:
    if not isinstance(value, str) or value.lower() not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return choices[value.lower()]


def threads_of(value: Any) -> int:
    return whole("threads", value, 0, 1024)


def search_options(given: Mapping[str, Any]) -> dict[str, Any]:
    limit = given["time_limit"]
    return {"method": choice("method", given["method"], _core.METHODS),
            "seed": whole("seed", given["seed"], 0, 2**64 - 1),
            "effort": _number("effort", given["effort"]),
            "time_limit": None if limit is None else min(_number("time_limit", limit), 1e9),
            "threads": threads_of(given["threads"])}


def _is_empty(value: Any) -> bool:
    is_list = isinstance(value, Sized) and not isinstance(value, (str, bytes, Mapping))
    return is_list and getattr(value, "ndim", 1) > 0 and not len(value)


def _several(value: Any) -> list[Any]:
    """A list that holds a file or a text is one of inputs, and any other is one input."""
    holds_file = isinstance(value, (list, tuple)) and any(
        isinstance(member, (str, os.PathLike, File)) for member in value)
    return list(value) if holds_file else [value]


def _siting(given: Mapping[str, Any]) -> dict[str, Any]:
    siting: dict[str, Any] = {}
    for name, wanted in [("existing", "points"), ("gateways", "points"), ("allowed", "everything"),
                         ("avoid", "area"), ("skip", "area")]:
        if name == "allowed" and isinstance(given[name], str) and given[name] == "anywhere":
            siting["anywhere"] = True
        elif given[name] is not None and (name == "allowed" or not _is_empty(given[name])):
            first, *more = (input_of(one, name, wanted) for one in _several(given[name]))
            siting[name] = {**first, "more": more} if more else first
    if given["need_gateways"]:
        siting["need_gateways"] = True
    if given["networks"] is not None:
        siting["networks"] = (_core.ANY_NETWORKS if str(given["networks"]) == "any" else
                              whole('networks, unless "any",', given["networks"], 1,
                                    _core.MAX_DISKS))
    for name, most in [("survive", 1), ("backup", 2), ("max_hops", _core.MAX_DISKS)]:
        if given[name] is not None:
            count = int(given[name]) if name == "survive" and isinstance(
                given[name], bool) else given[name]
            siting[name] = whole(name, count, 0, most)
    if (share := given["share"]) is not None:
        text = share if isinstance(share, str) else repr(_number("share", share))
        siting["share"] = _core.parse_share(text.encode(errors="replace"))
        siting["reachable"] = siting["share"] is None
    if given["nearest"]:
        siting["nearest"] = True
    return siting


def job_of(given: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The region's Input, and the JobOptions."""
    job: dict[str, Any] = {"crs": name_of_system(given["crs"]), "hull": bool(given["hull"]),
                           "repair": bool(given["repair"]), "cover": _core.WANTED["everything"]}
    cover, radius = given["cover"], given["radius"]
    if cover is not None:
        job["cover"] = choice("cover", cover, {kind: _core.WANTED[kind]
                                               for kind in ("area", "lines", "points")})
    if radius is not None:
        text = radius if isinstance(radius, str) else repr(_number("radius", radius))
        job["radius"] = _core.parse_length(text.encode(errors="replace"))
    if given["link_ratio"] is not None:
        job["link_ratio"] = _number("link_ratio", given["link_ratio"])
    if given["sides"] is not None:
        job["sides"] = choice("sides", given["sides"], _core.SIDES)
    weight = checked_weight(given["weight"])
    region = input_of(given["region"], "region", cover and cover.lower(), weight)
    if weight:
        job["weight"] = weight if isinstance(weight, str) else "weight"
    if given["feature"] is not None:
        job["feature"] = str(given["feature"])
    elif "shapes" in region and len(region["shapes"]["features"]) > 1:
        job["feature"] = "all"
    job |= _siting(given)
    if given["title"] is not None:
        job["title"] = str(given["title"])
    if given["background"] is not None:
        job["background"] = input_of(given["background"], "background", "everything")
    if given.get("layout") is not None:
        job["layout"] = input_of(given["layout"], "layout", "points")
    _forget_unknown_system(region, job, own_system(given["region"]))
    return region, job


def _forget_unknown_system(region: dict[str, Any], job: dict[str, Any], system: str) -> None:
    """Without GDAL the library refuses a named system, unless crs= says what it is."""
    if not system or job["crs"] not in ("planar", "lonlat") or _core.has_gdal():
        return
    for value in [region, *job.values()]:
        if isinstance(value, dict) and "shapes" in value:
            if value["shapes"]["source"].get("crs_name") == system:
                value["shapes"]["source"]["crs_name"] = ""
