"""Failures, backup and hops: what the command says of them, and what its answers remember."""
import csv
import io
import json

from support import QUICK, CommandTest

FIELD = "POLYGON ((10 50, 10.01 50, 10.01 50.005, 10 50.005, 10 50))"


class Survival(CommandTest):
    def setUp(self):
        super().setUp()
        self.chain = (self.file("road.wkt", "LINESTRING (0 0, 4 0)"),
                      self.file("chain.csv", "name,x,y\nA,1,0\nB,2,0\nC,3,0\n"), "--radius", 1,
                      "--gateways", self.file("g.csv", "x,y\n0,0\n"))

    def test_a_verdict_names_the_site_that_fails(self):
        verdict = self.verify(*self.chain)
        self.assertEqual([verdict[key] for key in ("hops", "cut_sites", "worst_loss")],
                         [[0, 1, 2, 3], [1, 2], {"site": 1, "sites": 2}])
        self.assertIn("losing row 1 of chain.csv (A) cuts off 2 sites",
                      self.cdcp("verify", *self.chain).stdout)
        self.assertIn("cut site: losing A cuts off 2 sites",
                      self.cdcp("verify", *self.chain, "--format", "svg").stdout)
        done = self.cdcp("verify", *self.chain, "--survive", 1, status=1)
        self.assertRegex(done.stdout, r"cut sites +row 1 .*\(A\), row 2 .*\(B\)\n")
        self.assertIn("FAILED       not surviving a failure at", done.stdout)
        self.assertIn("only one gateway", done.stderr)
        self.assertRegex(self.cdcp("verify", *self.chain, "--max-hops", 2, status=1).stdout,
                         r"too far +past 2 hops: row 3 of chain.csv \(C\)\n")
        self.assertIn("2 from the second nearest center, at (4, 0)",
                      self.cdcp("verify", *self.chain, "--backup", 1, status=1).stdout)

    def test_a_center_of_a_json_answer_keeps_its_number(self):
        self.cdcp("solve", self.chain[0], *self.chain[2:], "--need-gateways", *QUICK,
                  "-o", "a.json")
        site = json.loads((self.folder / "a.json").read_text())["worst_loss"]["site"]
        self.assertGreater(site, 0)
        self.assertIn(f"losing center {site} of a.json",
                      self.cdcp("verify", self.chain[0], "a.json").stdout)

    def test_a_radius_that_nothing_reaches_is_null(self):
        words = (self.chain[0], self.file("one.csv", "x,y\n2,0\n"), "--backup", 1)
        self.assertIsNone(self.verify(*words, "--radius", 9, status=1)["needed_radius"])
        for form in ("text", "json", "svg"):
            self.assertNotRegex(self.cdcp("verify", *words, "--format", form, status=1).stdout,
                                r"\b(inf|nan)\b")

    def test_an_answer_remembers_its_rules_in_every_format(self):
        field = (self.file("f.wkt", FIELD), "--crs", "lonlat")
        gateways = self.file("g.csv", "lon,lat\n10.002,50.002\n10.008,50.003\n")
        names = ("a.json", "a.geojson", "a.csv", "a.kml", "a.svg")
        self.cdcp("solve", *field, "--radius", "300m", "--gateways", gateways, "--survive", 1,
                  "--backup", 1, "--max-hops", 3, "--need-gateways", *QUICK,
                  *(word for name in names for word in ("-o", name)))
        text = {name: (self.folder / name).read_text() for name in names}
        for name in names[:4]:
            verdict = self.verify(*field, name)
            self.assertEqual([verdict[key] for key in ("survive", "backup", "max_hops",
                                                       "need_gateways")], [1, 1, 3, True], name)
        self.assertNotIn("backup", self.verify(*field, "a.json", "--backup", 0))
        answer = json.loads(text["a.json"])
        self.assertEqual(answer["cut_sites"], [])
        spare = [[one["properties"][end] for end in ("from", "to")]
                 for one in json.loads(text["a.geojson"])["features"]
                 if one["properties"]["kind"] == "spare_link"]
        self.assertTrue(spare)
        self.assertEqual(spare, answer["spare_links"])
        self.assertEqual(text["a.kml"].count("#spare_link"), len(spare))
        self.assertIn("spare link", text["a.svg"])
        self.assertIn("survives a failure, within 3 hops", text["a.svg"])
        rows = list(csv.DictReader(io.StringIO(text["a.csv"])))
        self.assertEqual([int(row["hops"]) for row in rows], answer["hops"])
        for row in rows[2:]:
            self.assertTrue(0 <= float(row["link_length"]) <= 300.001)

    def test_rules_that_cannot_be_are_refused(self):
        for words, cause in [(("--survive", 2), "--survive must"),
                             (("--backup", 3), "--backup must"),
                             (("--max-hops", 2), "gateway"),
                             (("--survive", 1, "--networks", "any"), "networks")]:
            self.assertIn(cause, self.refusal("solve", self.chain[0], "-k", 3, *words))
