"""A Cover as the inputs of verify(): its layout, and the siting that it was found under."""
from typing import Any

import numpy as np

from . import _core
from ._results import Cover


def add_answer(answer: Cover, job: dict[str, Any]) -> None:
    """Fills in the JobOptions, but for what they say already."""
    cover, siting, as_given = answer._cover, answer._cover["siting"], answer._as_given
    system, sides, labels = answer._work.system()
    name = labels["datum"] or labels["crs_name"]
    is_known = name not in ("", "custom") and _core.has_gdal()
    source = {"crs": system, "crs_name": name if is_known else "",
              "sides": sides, "unit": labels["unit"]}

    def points(sites: list[dict[str, Any]]) -> Any:
        return as_given(np.reshape([site["place"] for site in sites], (-1, 2)))

    def features(polygons: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [{"parts": [{"outer": as_given(polygon["outer"]),
                            "holes": [as_given(hole) for hole in polygon["holes"]]}]}
                for polygon in polygons]

    sites = siting["gateways"] + siting["existing"]
    statuses = ["gateway"] * len(siting["gateways"]) + ["existing"] * len(siting["existing"])
    for index in cover["unused"]:
        statuses[index] = "unused" if statuses[index] == "existing" else "gateway"
    job["layout"] = {"path": "layout", "shapes": {
        "source": {**source, "is_answer": True, "states_sides": True},
        "points": np.concatenate([points(sites), as_given(cover["centers"][cover["existing"]:])]),
        "statuses": [_core.STATUSES[status] for status in statuses],
        "radius": cover["radius"], "link_ratio": cover["link_ratio"],
        "terms": {**{key: siting[key] for key in ("survive", "backup", "max_hops", "share")},
                  "weight": labels["weight"], "optimal": answer.optimal},
        "proofs": {**cover, "centers": [], "links": [], "analysis": {},
                   "siting": {"networks": siting["networks"]}}}}
    job.setdefault("networks", siting["networks"])
    job.setdefault("need_gateways", siting["need_gateways"])
    if siting["avoid"]:
        job.setdefault("avoid", {"path": "avoid", "shapes": {
            "source": source, "features": features(siting["avoid"])}})
    if labels["skipped"]:
        job.setdefault("skip", {"path": "skip", "shapes": {
            "source": source, "features": features(labels["skipped"])}})
    allowed = siting["allowed"]
    if "allowed" in job or "anywhere" in job or labels["allows_skipped"]:
        return
    if allowed["anywhere"]:
        job["anywhere"] = True
    elif allowed["polygons"] or allowed["lines"] or allowed["points"]:
        job["allowed"] = {"path": "allowed", "shapes": {
            "source": source, "features": features(allowed["polygons"]),
            "lines": [{"points": as_given(line)} for line in allowed["lines"]],
            "points": points(allowed["points"])}}
