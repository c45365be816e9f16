"""The most people for a budget: against published figures, and against greedy."""
import random
import tempfile
from pathlib import Path
from statistics import fmean

from bench.common.files import QUALITY
from bench.common.tables import duration, megabytes, target
from bench.parts.commands import Commander, Reply
from bench.parts.greedy import greedy, places_in, weights_in
from bench.parts.part import Result, Settings

HIGH_EFFORT = 10


def add_row(planner: Commander, name: str, reply: Reply, published: str = "",
            baseline: float | None = None) -> float:
    """Returns the bound on the weight."""
    bound = float(reply.answer["share_bound"] * reply.answer["total_weight"])
    planner.each.rows.append([name, published, "" if baseline is None else f"{baseline:.0f}",
                              f"{reply.weight:.0f}", f"{bound:.0f}", duration(reply.cpu_seconds)])
    if published and bound * (1 + 1e-12) < float(published):
        planner.result.failures.append(f"{name}: the bound is below what a known layout covers")
    return bound


def most_people(planner: Commander) -> None:
    ratios, gaps, gains = [], [], []
    for row in planner.table("most-people"):
        name = f"people/{row['points']}/{row['k']}"
        path = planner.file(f"{row['points']}.csv") if planner.settings.selects(name) else None
        if not path or not (reply := planner.command(
                name, path, "--weight", "people", "--networks", "any", "-k", row["k"],
                "--radius", f"{row['radius']}m")):
            continue
        places = places_in(path)
        baseline = greedy(places, weights_in(path, "people"), places, int(row["k"]),
                          float(row["radius"]))
        gaps.append(add_row(planner, name, reply, row["on_wgs84"], baseline) / reply.weight)
        ratios.append(reply.weight / float(row["on_wgs84"]))
        gains.append(reply.weight / baseline)
    if not ratios:
        return
    rows, matched = planner.summary.rows, sum(ratio >= 1 for ratio in ratios)
    rows.append(target(f"census points: people / published, mean of {len(ratios)}", "≥ 0.998",
                       f"{fmean(ratios):.4f} ({fmean(gains):.4f} × greedy)",
                       fmean(ratios) >= 0.998))
    if planner.effort >= HIGH_EFFORT:
        rows.append(target("rows with the published people or more", "most",
                           f"{matched} of {len(ratios)}", 2 * matched > len(ratios)))
    rows.append(target("share_bound / the share, the worst of them", "≤ 1.02", f"{max(gaps):.4f}",
                       max(gaps) <= 1.02))


def most_linked(planner: Commander) -> None:
    matches = []
    for row in planner.table("most-linked"):
        name = "/".join(["linked", *(row[key] for key in ("points", "k", "radius", "link"))])
        path = planner.file(f"{row['points']}.csv") if planner.settings.selects(name) else None
        radius, link = float(row["radius"]), float(row["link"])
        if not path or not (reply := planner.command(
                name, path, "--cover", "points", "--crs", "planar", "--allowed", "anywhere",
                "-k", row["k"], "--radius", radius, "--link-ratio", link / radius)):
            continue
        places = places_in(path)
        add_row(planner, name, reply, row["covered"],
                greedy(places, [1] * len(places), places, int(row["k"]), radius, link))
        matches.append(reply.weight >= int(row["covered"]))
    if matches:
        planner.summary.rows.append(target(
            "linked sites anywhere: rows with the proven figure or more", "≥ 95%",
            f"{sum(matches)} of {len(matches)}", fmean(matches) >= 0.95))


def cambridge(planner: Commander) -> None:
    k, radius = 10, 500
    if not planner.settings.selects("cambridge"):
        return
    people, poles, nodes, gateways = map(planner.file, ("people.csv", "poles.csv", "nodes.csv",
                                                        "gateways.geojson"))
    if not (people and poles and nodes and gateways):
        return
    words = (people, "--cover", "points", "--allowed", poles, "--existing", nodes,
             "--gateways", gateways, "-k", k)
    reply = planner.command("cambridge", *words, "--radius", f"{radius}m", "--weight", "population")
    if not reply or not (plain := planner.command("cambridge, with -k alone", *words)):
        return
    baseline = greedy(places_in(people), weights_in(people, "population"), places_in(poles), k,
                      radius, radius, places_in(gateways), places_in(nodes))
    add_row(planner, "cambridge", reply, baseline=baseline)
    slowdown = reply.cpu_seconds / plain.cpu_seconds
    planner.summary.rows += [
        target("Cambridge: people / greedy's", "> 1", f"{reply.weight / baseline:.4f}",
               reply.weight > baseline),
        target("Cambridge: CPU time / that with -k alone", "≤ 2", f"{slowdown:.2f}", slowdown <= 2)]


def many_points(planner: Commander) -> None:
    if not planner.settings.selects("many"):
        return
    count, k = (3_000, 30) if planner.settings.quick else (100_000, 1_000)
    radius = 0.57 / k ** 0.5  # at which linked disks cover about 60% of the unit square
    draw = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        homes, sites = Path(folder, "homes.csv"), Path(folder, "sites.csv")
        homes.write_text("x,y,people\n" + "".join(
            f"{draw.random():.7f},{draw.random():.7f},{draw.randint(1, 100)}\n"
            for _ in range(count)))
        sites.write_text("x,y\n" + "".join(f"{draw.random():.7f},{draw.random():.7f}\n"
                                           for _ in range(count)))
        reply = planner.command("many", homes, "--crs", "planar", "--weight", "people",
                                "--allowed", sites, "-k", k, "--radius", radius)
    if not reply or not (plain := planner.command(
            "the unit square", QUALITY / "polygons/square.wkt", "-k", k)):
        return
    add_row(planner, "many", reply)
    slowdown = reply.cpu_seconds / plain.cpu_seconds
    planner.summary.rows += [
        target(f"{count:,} points, K = {k:,}: CPU time / that of a plain solve", "≤ 3",
               f"{slowdown:.2f}", slowdown <= 3),
        target(f"{count:,} points: peak memory", "≤ 500 MB", megabytes(reply.peak_bytes),
               reply.peak_bytes <= 500e6)]


def run(settings: Settings) -> Result:
    planner = Commander(settings, settings.effort_or(1, quick=0.05), "the most for a budget",
                        ["case", "published", "greedy", "found", "bound", "CPU time"])
    for measure in (most_people, most_linked, cambridge, many_points):
        measure(planner)
    return planner.finish()
