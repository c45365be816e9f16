"""Shares, weights, failures and proofs."""
import json
import pickle
import warnings

import geopandas
import pandas
from shapely.geometry import LineString, MultiPolygon, box
from support import FIELD, QUICK, PackageTest

import cdcp

PLACES = [(0, 0), (1, 0), (10, 0), (20, 0), (21, 0)]
PEOPLE = [10, 20, 5, 60, 5]
BUDGET = {"k": 2, "radius": 1.5, "networks": "any", **QUICK}


def frame(geometry, people):
    return geopandas.GeoDataFrame({"people": people}, geometry=geometry)


class Plans(PackageTest):
    def setUp(self):
        super().setUp()
        warnings.filterwarnings("ignore", ".*(look like degrees|only the|skipped)", cdcp.Note)

    def test_weights_come_from_a_column_or_a_list(self):
        table = pandas.DataFrame(PLACES, columns=["x", "y"]).assign(people=PEOPLE)
        table.to_csv("h.csv", index=False)
        points = frame(geopandas.points_from_xy(table.x, table.y), PEOPLE)
        for region, weight in [("h.csv", "people"), (table, "people"), (points, "people"),
                               (PLACES, PEOPLE), (points, points.people)]:
            plan = cdcp.solve(region, weight=weight, **BUDGET)
            self.assertEqual((plan.covered_weight, plan.gains, plan.loads, plan.uncovered.tolist()),
                             (95, [65, 30], [65, 30], [[10, 0]]))
            verdict = cdcp.verify(region, plan)
            self.assertEqual((verdict.ok, verdict.covered_weight, verdict.proofs),
                             (True, 95, "holds"))
        self.assertEqual(plan.to_geodataframe().gain.tolist(), [65, 30])
        self.assert_as_command(plan, "h.csv", weight="people", **BUDGET)

    def test_areas_and_lines_have_weights_too(self):
        judge = {"weight": "people", "allowed": "anywhere", "radius": 2}
        areas = frame([MultiPolygon([box(0, 0, 1, 1), box(20, 0, 23, 1)]), box(23, 0, 24, 1)],
                      [8, 1])
        self.assertAlmostEqual(cdcp.verify(areas, [(0, 0)], **judge).covered_weight, 2)
        lines = frame([LineString([(0, 0), (8, 0)]), LineString([(9, 9), (9, 8)])], [4, 1])
        self.assertAlmostEqual(cdcp.verify(lines, [(0, 0)], **judge).covered_share, 0.2)

    def test_bad_weights_are_refused(self):
        boxes = [box(0, 0, 1, 1), box(1, 0, 2, 1)]
        for region, weight, cause in [
                (frame(boxes, [1, -1]), "people", "row 2.*negative"),
                (frame(boxes, [1, None]), "people", "row 2.*empty"),
                (frame(boxes, ["x", 1]), "people", "row 1.*not a number"),
                (frame(boxes, [1, 1]), "souls", "columns are: 'people'"),
                (PLACES, [1, 2], "2 weights for 5 rows"), ("field.wkt", [1], "name of a column")]:
            with self.assertRaisesRegex(cdcp.InputError, cause):
                cdcp.solve(region, 1, weight=weight)

    def test_a_refusal_says_how_much_is_in_reach(self):
        given = {"weight": PEOPLE, "allowed": [(0, 0), (20, 0)], "networks": "any", **QUICK}
        with self.assertRaisesRegex(cdcp.InputError, 'share="reachable"') as caught:
            cdcp.fewest_disks(PLACES, 1.5, **given)
        self.assertAlmostEqual(caught.exception.remedy["share"], 0.95)
        plan = cdcp.fewest_disks(PLACES, 1.5, share="reachable", nearest=True, **given)
        self.assertEqual(plan.distances, [0, 1, 10, 0, 1])
        self.assertEqual(len(plan.to_string("nearest").splitlines()), 6)

    def test_a_cover_brings_its_rules_and_outlasts_a_pickle(self):
        plan = cdcp.solve(FIELD, 8, survive=1, backup=1, skip=box(0, -50, 100, 300), seed=3,
                          **QUICK)
        copy = pickle.loads(pickle.dumps(plan))
        for form in ("json", "svg", "csv"):
            self.assertEqual(copy.to_string(form), plan.to_string(form))
        self.assertEqual((copy.seed, copy.effort, copy.cut_sites.tolist()), (3, 0.002, []))
        self.assertEqual(len(copy.to_geodataframe("spare_links")), len(plan.spare_links))
        self.assertEqual(copy.certificate["budget"], 8)
        verdict = cdcp.verify(FIELD, copy)
        self.assertEqual((verdict.ok, verdict.proofs), (True, "holds"))
        self.assertAlmostEqual(verdict.needed_radius, plan.radius)
        self.assertEqual(cdcp.verify(FIELD, copy, backup=0).proofs, "not checked")

    def test_a_false_bound_fails(self):
        answer = json.loads(cdcp.solve(FIELD, 6, **QUICK).to_string("json"))
        verdict = cdcp.verify(FIELD, json.dumps(answer | {"lower_bound": answer["radius"]}))
        self.assertEqual((bool(verdict), verdict.covered, verdict.proofs), (False, True, "fails"))
