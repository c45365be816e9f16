"""The three calls. Each hands its keywords on by name."""
import os
from collections.abc import Mapping
from typing import Any, Callable, Literal

from numpy.typing import ArrayLike

from . import _core
from ._errors import InputError, warn
from ._inputs import Geometry, own_system
from ._options import job_of, search_options, threads_of, whole
from ._remembered import add_answer
from ._results import Cover, Origin, Verdict
from ._running import Progress, Run, Watcher, reporter
from ._weights import checked_weight

Method = Literal["search", "strips", "paper", "paper-plain", "exact"]
Networks = int | Literal["any"]
Kind = Literal["area", "lines", "points"]
Sides = Literal["straight", "geodesic"]


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. `cover` is its best answer so far, verified."""

    cover: Cover


def _origin(given: Mapping[str, Any], region: dict[str, Any], job: dict[str, Any]) -> Origin:
    inputs = [value for value in [region, *job.values()] if isinstance(value, dict)]
    inputs += [more for one in inputs for more in one.get("more", [])]
    return Origin(own_system(given["region"]) if given["crs"] is None else "",
                  [file for one in inputs if "path" in one and "shapes" not in one
                   for file in _core.files_of(os.path.abspath(one["path"]))],
                  checked_weight(given["weight"]))


def _solve(given: Mapping[str, Any]) -> Cover:
    k = None if given["k"] is None else whole("k", given["k"], 0, _core.MAX_DISKS)
    if k is None and given["radius"] is None:
        raise InputError("give either k, the number of disks, or radius, or both to cover the most")
    if k == 0 and given["existing"] is None and given["gateways"] is None:
        raise InputError("k must be at least 1, unless there are existing sites or gateways")
    if not (given["stop"] is None or callable(given["stop"])):
        raise InputError(f"stop must be a function, not {given['stop']!r}")
    options, report = search_options(given), reporter(given["progress"])
    region, job = job_of(given)
    job["seeks_share"] = k is not None and given["radius"] is not None
    run = Run(lambda work: work.solve(region, job, k, options))
    try:
        run.wait(report, given["stop"])
    except KeyboardInterrupt:
        interrupted = Interrupted()
        interrupted.cover = Cover(run.wait(), _origin(given, region, job))
        raise interrupted from None
    cover = Cover(run.work, _origin(given, region, job))
    if len(cover.unused):
        warn([f"existing sites that no link reaches are left out: {len(cover.unused)}"])
    if cover.cut_short:
        warn(["the search was cut short; this is its best answer so far"])
    else:
        report(Progress(1.0, len(cover.centers) - cover.existing, cover.radius))
    return cover


def solve(region: Geometry, k: int | None = None, *, radius: float | str | None = None,
          method: Method = "search", effort: float = 1, seed: int = 0,
          time_limit: float | None = None, link_ratio: float = 1, threads: int = 0,
          existing: Geometry | None = None, gateways: Geometry | None = None,
          networks: Networks | None = None, allowed: Geometry | None = None,
          avoid: Geometry | None = None, cover: Kind | None = None, crs: Any = None,
          sides: Sides | None = None, feature: int | str | None = None, hull: bool = False,
          repair: bool = False, progress: Watcher | None = None,
          stop: Callable[[], object] | None = None,
          need_gateways: bool = False, title: str | None = None,
          background: Geometry | None = None, share: float | str | None = None,
          weight: str | ArrayLike | None = None, skip: Geometry | None = None,
          survive: int | None = None, backup: int | None = None,
          max_hops: int | None = None, nearest: bool = False) -> Cover:
    """Places k new centers, with as small a radius as the method finds.

    Args:
        region: What to cover. This and the other geometry may be a path, a File, WKT, an N × 2
            array, a DataFrame, anything with __geo_interface__, or a list of such objects. Sites
            and ground may also be a list of files.
        k: The number of new centers. Among allowed points, it is the most.
        radius: In place of k, as in fewest_disks(). With k, at most k new centers cover the most.
        method: "search" gives the smallest radii, "strips" a lattice in near-linear time, and
            "paper" and "paper-plain" Algorithm 1 of Xu, Peng, Wang and Zhu on a convex region.
            "exact" proves the optimum among allowed points.
        effort: Scales the work of the search.
        seed: Seeds the search.
        time_limit: After this many seconds, the best answer so far is returned.
        link_ratio: Links may be this many radii long.
        threads: 0 is one for each core. The answer does not depend on it.
        existing: Sites that are already built. They never move, and they cover and relay.
        gateways: Existing sites that are already joined to each other, as by wire.
        need_gateways: Links must lead from every site to a gateway.
        networks: The most separate networks, 1 by default. "any" is plain covering.
        allowed: The polygons, lines or points where new centers may stand, or "anywhere". By
            default it is the region.
        avoid: Polygons whose inside takes no new center. They are still covered.
        share: Cover only so much: 0.95, "95%", or with a radius "reachable".
        weight: The region's column that says what each row counts for, or for geometry in memory
            a number for each row. The rows of a table or an array are then points.
        skip: Polygons that need no cover. New centers may still stand there.
        survive: 1 keeps each network in one piece when any one site fails.
        backup: Every place is in reach of so many more sites than one, up to 2.
        max_hops: Every site is within so many links of a gateway.
        nearest: Also find each point's nearest center.
        cover: Which of the region's shapes to cover. By default it is its outlines, or failing
            those its lines, or else its points.
        crs: "planar", "lonlat", "latlon", a code such as "EPSG:32633" or 32633, or a pyproj.CRS.
            It overrides the region's own system, and describes any input that has none.
        sides: How sides run between vertices in degrees.
        feature: The index or the name of one of the region's polygons, or "all". A file that
            holds several needs it; geometry in memory is taken whole.
        hull: Cover the convex hull of the region.
        repair: Repair an outline even if over 0.1% of it is in doubt.
        title: Of the map and the report.
        background: Outlines and lines to draw behind the map.
        progress: A tqdm bar, or a function that is given a Progress now and then.
        stop: Asked now and then. A true result acts like reaching the time limit.

    Raises:
        InputError: For bad input. What is skipped, repaired or assumed is a Note warning.
        Interrupted: On Ctrl-C, with the best answer so far. A second Ctrl-C does not wait for it.
    """
    return _solve(locals())


def fewest_disks(region: Geometry, radius: float | str, *,
                 method: Method = "search", effort: float = 1, seed: int = 0,
                 time_limit: float | None = None, link_ratio: float = 1, threads: int = 0,
                 existing: Geometry | None = None, gateways: Geometry | None = None,
                 networks: Networks | None = None, allowed: Geometry | None = None,
                 avoid: Geometry | None = None, cover: Kind | None = None, crs: Any = None,
                 sides: Sides | None = None, feature: int | str | None = None, hull: bool = False,
                 repair: bool = False, progress: Watcher | None = None,
                 stop: Callable[[], object] | None = None,
                 need_gateways: bool = False, title: str | None = None,
                 background: Geometry | None = None, share: float | str | None = None,
                 weight: str | ArrayLike | None = None, skip: Geometry | None = None,
                 survive: int | None = None, backup: int | None = None,
                 max_hops: int | None = None, nearest: bool = False) -> Cover:
    """Places as few new centers as the method finds, with disks no larger than `radius`.

    Args:
        radius: A length on the ground, such as "250m" or "1.5 km", or a number in the region's
            own unit, which for longitude and latitude is the metre.

    The other arguments are those of solve().
    """
    return _solve({**locals(), "k": None})


def verify(region: Geometry, layout: Cover | Geometry | None = None,
           radius: float | str | None = None, *, link_ratio: float | None = None, threads: int = 0,
           existing: Geometry | None = None, gateways: Geometry | None = None,
           networks: Networks | None = None, allowed: Geometry | None = None,
           avoid: Geometry | None = None, cover: Kind | None = None, crs: Any = None,
           sides: Sides | None = None, feature: int | str | None = None, hull: bool = False,
           repair: bool = False, need_gateways: bool = False, title: str | None = None,
           background: Geometry | None = None, share: float | str | None = None,
           weight: str | ArrayLike | None = None, skip: Geometry | None = None,
           survive: int | None = None, backup: int | None = None,
           max_hops: int | None = None, nearest: bool = False) -> Verdict:
    """Measures a layout exactly. A layout that fails is a Verdict too, and raises nothing.

    Args:
        layout: The new centers as any geometry, a saved answer, or a Cover. A Cover brings its
            radius, link ratio, sites, ground, weights and rules, and its bounds are checked; a
            keyword overrides each. With existing sites or gateways, it may be left out.
        radius: As in fewest_disks(). By default it is the answer's, or else the least that serves.
        link_ratio: By default it is the answer's, or else 1.

    The other arguments are those of solve().
    """
    given = dict(locals())
    count = threads_of(threads)
    if isinstance(layout, Cover) and weight is None:
        given["weight"] = layout._origin.weight
    shapes, job = job_of({**given, "layout": None} if isinstance(layout, Cover) else given)
    if isinstance(layout, Cover):
        add_answer(layout, job)
    work = Run(lambda work: work.verify(shapes, job, count)).wait()
    return Verdict(work, _origin(given, shapes, job))
