"""An answer's certificate: written, read back, checked, and tampered with."""
import json
import subprocess
import sys

from support import EXAMPLES, FIELD, PARK, QUICK, CommandTest

POINTS = "x,y,w\n" + "".join(f"{x},{y},{1 + x * y}\n" for x in range(5) for y in range(3))


class Proofs(CommandTest):
    def judged(self, region, answer, *words, status=0):
        return self.verify(region, self.file("a.json", json.dumps(answer)), *words, status=status)

    def test_every_bound_holds_and_fails_once_it_is_overstated(self):
        points = self.file("p.csv", POINTS)
        for region, words, again in [
                (FIELD, ("-k", 6), ()), (FIELD, ("--radius", 90), ()),
                (PARK, ("--radius", "500m", "--networks", "any"), ()),
                (PARK, ("--radius", "400m"), ("--existing", EXAMPLES / "masts.csv")),
                (points, ("--radius", 1), ("--cover", "points")),
                (points, ("--radius", 1, "-k", 3), ("--weight", "w"))]:
            with self.subTest(words):
                answer = self.solve(region, *words, *again, "--seed", 2**64 - 1)
                self.assertEqual((answer["seed"], answer["effort"]), (2**64 - 1, 0.002))
                self.assertEqual("middle" in answer["certificate"], region == PARK)
                self.assertEqual(self.judged(region, answer, *again)["proofs"], "holds")
                false = ({"share_bound": answer["covered_share"] * 0.9} if "share_bound" in answer
                         else {"min_disks": answer["k"] + 1} if "min_disks" in answer
                         else {"lower_bound": answer["radius"] * 1.01})
                verdict = self.judged(region, answer | false, *again, status=1)
                self.assertEqual((verdict["proofs"], verdict["covered"]), ("fails", True))

    def test_an_answer_cannot_call_itself_optimal(self):
        answer = self.solve(FIELD, "-k", 6)
        self.assertFalse(answer["optimal"])
        self.assertIn("optimal",
                      self.judged(FIELD, answer | {"optimal": True}, status=1)["proofs_reason"])
        text = self.cdcp("solve", FIELD, "-k", 1, *QUICK).stdout
        self.assertIn("the radius is optimal", text)

    def test_without_a_certificate_for_these_options_nothing_is_checked(self):
        answer = self.solve(FIELD, "-k", 6)
        bare = {key: value for key, value in answer.items() if key != "certificate"}
        for given, words in [(bare, ()), (answer, ("--link-ratio", 2)),
                             (answer, ("--allowed", "anywhere")), (answer | {"min_disks": 6}, ())]:
            verdict = self.judged(FIELD, given, *words)
            self.assertEqual(verdict["proofs"], "not checked")
            self.assertTrue(verdict["proofs_reason"])
        self.assertIn("bounds       not checked", self.cdcp("verify", FIELD, "a.json").stdout)

    def test_a_malformed_certificate_is_refused(self):
        answer = self.solve(FIELD, "-k", 2)
        arguments = [[], {}, {"kind": "area", "witnesses": [[0, 0]]},
                     {"kind": "area", "witnesses": [[0, 0, -1]]}, {"kind": "area", "cells": 3},
                     {"kind": "area", "separators": [{"sites": [], "weight": 1}]},
                     {"kind": "area", "multipliers": [0.5]}, {"kind": "area", "radius": "1"}]
        changes = [{"problem": "x" * 16}, {"problem": "12"}, {"budget": -1}]
        changes += [{"lower_bound": argument} for argument in arguments]
        for certificate in [[], "yes", {}] + [answer["certificate"] | one for one in changes]:
            layout = self.file("a.json", json.dumps(answer | {"certificate": certificate}))
            self.assertIn("certificate is", self.refusal("verify", FIELD, layout), certificate)
        layout = self.file("a.json", json.dumps(answer | {"min_disks": 1.5}))
        self.assertIn("min_disks cannot be", self.refusal("verify", FIELD, layout))

    def test_a_count_says_nothing_of_a_larger_radius(self):
        answer = self.solve(FIELD, "--radius", 90)
        self.assertEqual(self.judged(FIELD, answer, "--radius", 90)["proofs"], "holds")
        self.assertEqual(self.judged(FIELD, answer, "--radius", 180)["proofs"], "not checked")

    def test_a_first_site_on_a_map_is_proven_by_measuring(self):
        # The existing site misses the far corner, and the other one is cut off.
        region = self.file("r.wkt", "POLYGON ((500000 5000000, 500900 5000000, 500000 5000100, "
                                    "500000 5000000))")
        again = ("--crs", "EPSG:32632", "--link-ratio", 0.5, "--existing",
                 self.file("e.csv", "x,y\n500000,5000000\n500900,5000000\n"))
        answer = self.solve(region, "--radius", "800m", *again)
        self.assertEqual((answer["min_disks"], answer["certificate"]["min_disks"]["kind"]),
                         (1, "measured"))
        self.assertEqual(self.judged(region, answer, *again)["proofs"], "holds")
        answer["certificate"]["min_disks"]["for_radius"] = 950
        self.assertEqual(self.judged(region, answer, *again, status=1)["proofs"], "fails")

    def test_a_checker_of_its_own_agrees_on_the_examples_of_the_readme(self):
        def outcome(region, answer):
            done = subprocess.run([sys.executable, EXAMPLES / "check_certificate.py", region,
                                   self.file("a.json", json.dumps(answer))],
                                  capture_output=True, text=True)
            return done.returncode, (done.stdout + done.stderr).strip()

        ell = self.file("ell.wkt", "POLYGON ((0 0, 10 0, 10 4, 4 4, 4 9, 0 9, 0 0))")
        kinds = set()
        for region, *words in [(FIELD, "-k", 20), (PARK, "--radius", "250m"), (ell, "-k", 5),
                               (EXAMPLES / "islands.geojson", "-k", 40),
                               (PARK, "--radius", "330m", "--existing", EXAMPLES / "masts.csv")]:
            with self.subTest(words):
                answer = json.loads(self.cdcp("solve", region, *words, "--effort", 0.1,
                                              "--threads", 1, "--format", "json").stdout)
                kinds.add(answer["bound"])
                self.assertEqual(outcome(region, answer), (0, "the bounds hold"))
                key, false = (("min_disks", answer["certificate"]["budget"] + 1)
                              if "min_disks" in answer else
                              ("lower_bound", 1.02 * answer["lower_bound"]))
                self.assertEqual(outcome(region, answer | {key: false}),
                                 (1, f"{key} is not proven"))
        self.assertEqual(kinds, {"area", "widened area", "strait", "witnesses"})
        answer["certificate"]["lower_bound"]["witnesses"][0][0] += 1
        self.assertEqual(outcome(PARK, answer), (1, "lower_bound is not proven"))

    def test_the_exact_method_proves_its_answer(self):
        words = (self.file("p.csv", POINTS), "--cover", "points", "--radius", 1,
                 "--method", "exact")
        answer = self.solve(*words)
        self.assertEqual([answer[key] for key in ("method", "optimal", "k", "min_disks")],
                         ["exact", True, 5, 5])
        text = self.cdcp("solve", *words, *QUICK).stdout
        self.assertIn("optimal: no layout has fewer than 5", text)
        kinds = [answer["certificate"][key]["kind"] for key in ("lower_bound", "min_disks")]
        self.assertEqual("rests on the search" in text, "branching" in kinds)
