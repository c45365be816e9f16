"""Answers and verdicts. Each keeps its region, so that it can be drawn, saved and pickled."""
import json
import os
import shutil
import uuid
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError, warn
from ._options import choice


class Origin(NamedTuple):
    """What the library does not know of a result's inputs."""

    system: str  # the region's own, as GeoPandas named it, or ""
    files: list[str]  # as absolute paths
    weight: str | list[float] = ""  # as it was given


def _hops(counts: NDArray[np.uint32]) -> list[int | None]:
    return [None if count == 2**32 - 1 else count for count in counts.tolist()]


def _replace(path: Path, content: bytes) -> None:
    """A failed write leaves the old file whole."""
    if path.exists() and not path.is_file():
        path.write_bytes(content)
        return
    path = path.resolve()
    scratch = path.with_name(f".cdcp-{uuid.uuid4().hex}")
    try:
        scratch.write_bytes(content)
        if path.exists():
            shutil.copymode(path, scratch)
        scratch.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        scratch.unlink(missing_ok=True)


class Result:
    """What a Cover and a Verdict share.

    Attributes:
        crs: The system of the coordinates, as a code or in WKT, or None if it is not known.
        unit: The unit of the lengths: "m" for longitude and latitude, and "" if it is not known.
        inputs: How each input was read: its role, format, layers, system, columns and counts.
        cut_sites: The centers whose failure splits their network, or None for a layout too large.
        worst_loss: The "site" whose failure cuts off the most, with so many "sites" and so much
            "weight"; or None.
        spare_links: With survive, the further links with which `links` survives.
        covered_share, covered_weight, total_weight: At the radius. An answer has them only with
            a share or weights, and otherwise None.
        loads: With those, the covered weight to which each center is the nearest.
        uncovered: With those, points that are not covered, or the widest gap beside each center.
        nearest, distances: With nearest=True, each point's nearest center and its distance.
    """

    _formats: tuple[str, ...]

    def __init__(self, work: _core.Work, origin: Origin) -> None:
        self._work = work
        self._origin = origin
        system, _, labels = work.system()
        self._datum = labels["datum"]
        self.inputs: list[dict[str, Any]] = labels["inputs"]
        in_degrees = system == _core.SYSTEMS["lonlat"]
        self.crs: str | None = origin.system or (
            self._datum or "EPSG:4326" if in_degrees else labels["crs_name"] or None)
        self.unit: str = "m" if in_degrees else labels["unit"]

    def _take_analysis(self, analysis: dict[str, Any]) -> None:
        self.cut_sites: NDArray[np.uint32] | None = (
            analysis["cut_sites"] if analysis["has_cut_sites"] else None)
        self.worst_loss: dict[str, float] | None = analysis["worst_loss"]
        self.spare_links: NDArray[np.uint32] = analysis["spare_links"]
        self.covered_share: float | None = analysis["covered_share"]
        is_measured = self.covered_share is not None
        self.covered_weight: float | None = analysis["covered_weight"] if is_measured else None
        self.total_weight: float | None = analysis["total_weight"] if is_measured else None
        self.loads: list[float] = analysis["loads"]
        self.uncovered: NDArray[np.float64] = self._as_given(analysis["uncovered"])
        self.nearest: NDArray[np.uint32] = analysis["nearest"]
        self.distances: list[float] = analysis["distances"]

    def _as_given(self, points: ArrayLike) -> NDArray[np.float64]:
        """The library holds longitude and latitude in WGS 84, whatever the region's datum."""
        return self._work.in_file(points) if self._datum else np.asarray(points)

    def _written(self, format: str) -> bytes:
        formats = {name: _core.FORMATS[name] for name in self._formats}
        return self._work.write(choice("the format", format, formats))

    def to_string(self, format: str = "text") -> str:
        """What the command writes with --format: "text", "json" or "svg", and for a Cover also
        "geojson", "kml" or "csv". With nearest=True, "nearest" is the table of --nearest."""
        return self._written(format).decode()

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Writes a file in one of the formats of to_string(), by default that of its extension."""
        path = Path(path)
        if format is None:
            format = "text" if path.suffix.lower() in ("", ".txt") else path.suffix[1:]
        content = self._written(format)
        if any(path.resolve() == Path(file).resolve()
               or (path.is_file() and os.path.isfile(file) and path.samefile(file))
               for file in self._origin.files):
            raise InputError(f"{path} is an input, and will not be overwritten", "file")
        _replace(path, content)
        if len(content) > _core.MAX_FILE_SIZE:
            warn([f"{path} is larger than the {_core.MAX_FILE_SIZE >> 20} MB that cdcp can read"])

    def _repr_svg_(self) -> str:
        return self.to_string("svg")

    def __getstate__(self) -> dict[str, Any]:
        return {"job": self._work.job(), "cover": self._work.cover(),
                "verdict": self._work.verdict(), "origin": self._origin._asdict()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        work = _core.Work()
        work.restore(state["job"], state["cover"], state["verdict"])
        type(self).__init__(self, work, Origin(**state["origin"]))


class Cover(Result):
    """A verified answer. Its arrays are read-only.

    Attributes:
        radius: Disks of this radius cover the region.
        lower_bound: No layout of this many centers has a smaller radius.
        bound: The name of the argument that proves it, such as "area".
        ratio: radius / lower_bound, which is a proven bound on radius / optimum.
        centers: K × 2, as x and y, or longitude and latitude, in the region's system.
        links: Pairs of indices of centers, none farther apart than link_ratio × radius.
        min_disks: From fewest_disks, the proven least number of new centers. Otherwise None.
        existing: This many of the first centers are gateways and existing sites.
        unused: The indices of the sites that were left out, counting gateways first.
        networks: The number of separate networks.
        hops: With gateways, the fewest links from each center to one, or None if none lead there.
        cut_short: Whether time_limit, stop or Ctrl-C ended the search.
        optimal: Whether a bound meets the radius, count or share that was sought.
        share_bound: With both k and radius, no layout covers a larger share. Otherwise None.
        gains: With a share or weights, what each new center adds, in their order of building.
        method, link_ratio, seed, effort: As they were given.
        crs, unit: The system of the centers or None, and the unit of the lengths or "".
    """

    _formats = ("text", "json", "svg", "geojson", "kml", "csv", "nearest")

    def __init__(self, work: _core.Work, origin: Origin) -> None:
        super().__init__(work, origin)
        cover = work.cover()
        assert cover is not None
        self._cover = cover
        self.radius: float = cover["radius"]
        self.lower_bound: float = cover["lower_bound"]
        self.bound: str = cover["bound"]
        self.ratio: float = (1.0 if self.radius <= self.lower_bound else
                             self.radius / self.lower_bound if self.lower_bound else float("inf"))
        self.centers: NDArray[np.float64] = self._as_given(cover["centers"])
        self.links: NDArray[np.uint32] = cover["links"]
        self.min_disks: int | None = cover["min_disks"]
        self.existing: int = cover["existing"]
        self.unused: NDArray[np.uint32] = cover["unused"]
        self.networks: int = cover["networks"]
        self.hops: list[int | None] = _hops(cover["hops"])
        self.cut_short: bool = cover["cut_short"]
        self.method: str = next(name for name, number in _core.METHODS.items()
                                if number == cover["method"])
        self.link_ratio: float = cover["link_ratio"]
        self.seed: int = cover["seed"]
        self.effort: float = cover["effort"]
        self.optimal: bool = work.optimal()
        self.share_bound: float | None = cover["share_bound"]
        self.gains: list[float] = cover["analysis"]["gains"]
        self._take_analysis(cover["analysis"])

    @cached_property
    def certificate(self) -> dict[str, Any] | None:
        """All that it takes to check the bounds, as in JSON. A pickle of a release has none."""
        found: dict[str, Any] | None = json.loads(self._written("json")).get("certificate")
        return found

    def __repr__(self) -> str:
        unit = f" {self.unit}".rstrip()
        if self.share_bound is not None:
            return (f"<Cover: K = {len(self.centers)}, radius {self.radius}{unit}, "
                    f"share {self.covered_share}, none above {self.share_bound}>")
        return (f"<Cover: K = {len(self.centers)}, radius {self.radius}{unit}, "
                f"none below {self.lower_bound}{unit}>")

    def to_geodataframe(self, what: str = "centers") -> Any:
        """A GeoDataFrame in the region's system. It needs GeoPandas.

        Args:
            what: "centers", with the columns radius, status ("new", "existing" or "gateway") and
                name, and those of the rows that the sites came from; "links" or "spare_links",
                with from and to; or "disks", as the polygons that GeoJSON gets. Centers also have
                hops with gateways, and gain and load with a share or weights.
        """
        choice("what", what, {"centers": 0, "links": 1, "disks": 2, "spare_links": 3})
        import geopandas
        if what.lower() == "centers":
            return geopandas.GeoDataFrame(
                self._columns(), geometry=geopandas.points_from_xy(*self.centers.T), crs=self.crs)
        kind = what.lower().removesuffix("s")
        features = [feature for feature in json.loads(self._written("geojson"))["features"]
                    if feature["properties"]["kind"] == kind]
        if kind == "disk" and not features:
            raise InputError("disks are drawn only for up to 10,000 centers and a radius above 0",
                             "limit")
        columns = ["center", "radius"] if kind == "disk" else ["from", "to"]
        if not features:
            return geopandas.GeoDataFrame(columns=columns, geometry=[], crs=self.crs)
        return geopandas.GeoDataFrame.from_features(features, self.crs, [*columns, "geometry"])

    def _columns(self) -> dict[str, Any]:
        siting, unused = self._cover["siting"], set(self.unused.tolist())
        sites = [(status, site["name"]) for status, key in [("gateway", "gateways"),
                                                            ("existing", "existing")]
                 for site in siting[key]]
        rows = [site for index, site in enumerate(sites) if index not in unused]
        names = {site["place"]: site["name"] for site in siting["allowed"]["points"]}
        rows += [("new", names.get((x, y), ""))
                 for x, y in self._cover["centers"][self.existing:].tolist()]
        records = [record or {} for record in json.loads(self._written("json")).get("records", [])]
        columns = {column: None for record in records for column in record}
        figures: dict[str, Any] = {"hops": self.hops, "load": self.loads,
                                   "gain": self.gains and [np.nan] * self.existing + self.gains}
        return {"radius": [self.radius] * len(rows), "status": [status for status, _ in rows],
                "name": [name for _, name in rows],
                **{column: values for column, values in figures.items() if values},
                **{column: [record.get(column) for record in records] for column in columns}}


class Verdict(Result):
    """What verify() measured. It is true if the layout passed.

    Attributes:
        ok: Whether covered, connected and inside all hold at `radius`, and no proof fails.
        survives, within_hops: What survive and max_hops ask for. `connected` needs both.
        proofs, proofs_reason: Of an answer's bounds: "holds", "fails" or "not checked", and why.
        radius: The radius at which the layout was judged.
        covered, connected, inside: The three promises. Inside means on allowed ground.
        cover_radius: The least radius that covers the region.
        worst_gap: An (x, y) of the region that is that far from every center.
        longest_link: No spanning tree has a shorter longest link.
        needed_radius: max(cover_radius, longest_link / link_ratio), by the best choice of sites.
        hops: As in Cover.
        links: A minimum spanning tree, as pairs of indices.
        outside: The indices of the centers that are not inside.
        outside_by: How far each of those is from where it may stand.
        group: For each center, its group of centers that reach each other; 0 is the largest.
        existing: The indices count this many gateways and existing sites first.
        unused: The indices of the sites that were left out, counting gateways first.
        crs, unit: The system of worst_gap or None, and the unit of the lengths or "".
    """

    _formats = ("text", "json", "svg", "nearest")

    def __init__(self, work: _core.Work, origin: Origin) -> None:
        super().__init__(work, origin)
        verdict = work.verdict()
        assert verdict is not None
        self.radius: float = verdict["radius"]
        self.covered: bool = verdict["covered"]
        self.connected: bool = verdict["connected"]
        self.inside: bool = verdict["inside"]
        self.survives: bool = verdict["survives"]
        self.within_hops: bool = verdict["within_hops"]
        self.proofs: str = next(name for name, number in _core.PROOFS.items()
                                if number == verdict["proofs"]["status"])
        self.proofs_reason: str = verdict["proofs"]["reason"]
        self.ok: bool = self.covered and self.connected and self.inside and self.proofs != "fails"
        self.cover_radius: float = verdict["cover_radius"]
        x, y = self._as_given([verdict["worst_gap"]])[0].tolist()
        self.worst_gap: tuple[float, float] = (x, y)
        self.longest_link: float = verdict["longest_link"]
        self.needed_radius: float = verdict["needed_radius"]
        self.links: NDArray[np.uint32] = verdict["links"]
        self.outside: NDArray[np.uint32] = verdict["outside"]
        self.outside_by: list[float] = verdict["outside_by"]
        self.group: NDArray[np.uint32] = verdict["group"]
        self.existing: int = verdict["existing"]
        self.unused: NDArray[np.uint32] = verdict["unused"]
        self.hops: list[int | None] = _hops(verdict["hops"])
        self._take_analysis(verdict["analysis"])

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        faults = [f"not {name}" for name in ("covered", "connected", "inside")
                  if not getattr(self, name)] + ["a false claim"] * (self.proofs == "fails")
        unit = f" {self.unit}".rstrip()
        return f"<Verdict: {', '.join(faults) or 'ok'} at radius {self.radius}{unit}>"
