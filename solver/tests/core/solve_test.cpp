#include <algorithm>
#include <fstream>
#include <sstream>

#include "support.hpp"

namespace cdcp::test {

constexpr double low_effort = 0.02;

TEST(Paper, MatchesTheTableOfRectanglesAnywhere) {
  std::ifstream file(CDCP_TEST_DATA "/rectangles.csv");
  std::string line;
  std::getline(file, line);
  int rows = 0;
  for (; std::getline(file, line); ++rows) {
    std::replace(line.begin(), line.end(), ',', ' ');
    double length = 0;
    double height = 0;
    std::size_t k = 0;
    double rows_only = 0;
    double radius = 0;
    std::istringstream(line) >> length >> height >> k >> rows_only >> radius;
    for (const double angle : {0.0, 0.3, 2.0}) {
      for (const Point place : {Point{1, 0}, {1e-60, 0}, {1e60, 0}, {3, 6104873.529}}) {
        const double scale = place.x;
        Ring ring = {{0, 0}, {length, 0}, {length, height}, {0, height}};
        for (Point& p : ring) {
          p = {place.y / 9 + scale * (p.x * std::cos(angle) - p.y * std::sin(angle)),
               place.y + scale * (p.x * std::sin(angle) + p.y * std::cos(angle))};
        }
        const Region region(ring);
        const Cover cover = solve(region, k, {.method = Method::paper});
        EXPECT_NEAR(cover.radius / scale / radius, 1, 1e-6) << line << " turned by " << angle;
        EXPECT_TRUE(verify(region, cover).ok()) << line;
      }
    }
  }
  EXPECT_EQ(rows, 42);
}

TEST(Solve, EveryMethodIsOptimalOnAPointASegmentAndOneDisk) {
  for (const MethodInfo& info : methods()) {
    const Options options = {.method = info.method, .effort = low_effort};
    EXPECT_EQ(solve(Region({{3, 4}}), 5, options).radius, 0);
    const Cover chain = solve(Region({{0, 0}, {3, 4}, {6, 8}}), 9, options);
    EXPECT_NEAR(chain.radius, 1, 1e-14);
    EXPECT_NEAR(chain.lower_bound, 1, 1e-13);
    EXPECT_DOUBLE_EQ(solve(Region({{2, 1}, {16, 1}, {7, 1.05}}), 1, options).radius, 7);
    EXPECT_EQ(method_named(info.name), info.method);
  }
}

TEST(Solve, CentersStayInsideWhereADentUsesUpTheSlack) {
  // The slanting side lies 7.8 ulp inside the hull, so rounding a center on the hull can be too
  // much.
  constexpr double dent = 13 * 0x1p-22;
  Ring ring = {{0, 0}, {8, 0}, {8, 2}, {7.75 - dent, 2.1875}, {4.25 - dent, 4.8125},
               {4, 5}, {0, 5}};
  for (Point& p : ring) p = {p.x + 0x1p30, p.y + 0x1p30};
  const Region region(ring);
  ASSERT_TRUE(region.is_convex());
  EXPECT_TRUE(verify(region, solve(region, 2000, {.method = Method::paper})).ok());
}

TEST(Solve, OneDiskStandsInTheRegion) {
  const Cover cover =
      solve(wkt("POLYGON ((0 0, 6 0, 6 6, 0 6, 0 0), (2 1, 5 1, 5 5, 2 5, 2 1))"), 1);
  EXPECT_NEAR(cover.radius, 5, 1e-13);
  EXPECT_NEAR(cover.lower_bound, 5, 1e-12);
  EXPECT_NEAR(cover.centers[0].x, 2, 1e-13);
}

TEST(Solve, TheWidestStraitSetsTheRadius) {
  // The middle part's nearest land is not the part that it is nearest to.
  const Region region =
      wkt("MULTIPOLYGON (((0 0, 0 155, 0 0, 0 0)), ((100 34, 100 34, 100 34, 100 34)), ((110 0, "
          "150 0, 150 70, 110 70, 110 0)))");
  const Cover cover = solve(region, 30, {.method = Method::strips, .link_ratio = 2});
  EXPECT_NEAR(cover.radius, 50, 1e-9);
  EXPECT_NEAR(cover.lower_bound, 50, 1e-9);
  EXPECT_TRUE(refuses("gap of 100", [&] { return fewest_disks(region, 99); }));
}

TEST(Solve, AFlatHoleInsideAnotherHoleIsAnIsland) {
  const Region region = wkt(
      "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (1 1, 9 1, 9 9, 1 9, 1 1), (5 5, 5 5, 5 5, 5 5))");
  const Cover cover = solve(region, 60, {.method = Method::strips, .link_ratio = 2});
  EXPECT_NEAR(cover.radius, 2, 1e-9);
  EXPECT_NEAR(cover.lower_bound, 2, 1e-9);
}

TEST(Solve, ShortLinksStayOnOneShoreIfThatIsBetter) {
  const Region region = wkt("MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1, 0 0)), ((2 0, 3 0, 2 1, 2 0)))");
  const Options options = {.method = Method::strips, .link_ratio = 0.1};
  EXPECT_LE(solve(region, 200, options).radius, solve(region, 1, options).radius);
  EXPECT_EQ(fewest_disks(region, 3, options).centers.size(), 1U);
  EXPECT_TRUE(refuses("cannot cross", [&] { return fewest_disks(region, 1.5, options); }));
}

TEST(Strips, ComesCloseToTheBoundAtLargeK) {
  const Options options = {.method = Method::strips};
  EXPECT_LE(solve(unit_square(), 10'000, options).ratio(), 1.025);
  EXPECT_LE(solve(unit_square(), 1'000'000).ratio(), 1.015);
  for (const Region& region : {Region(regular(50)), ell()}) {
    const Cover cover = solve(region, 70'000, options);
    EXPECT_LE(cover.ratio(), 1.025);
    EXPECT_TRUE(verify(region, cover).ok());
  }
}

TEST(Strips, SpreadsFewDisksOverADentedRegion) {
  const Options options = {.method = Method::strips};
  EXPECT_LE(solve(ell(), 3, options).radius, 3.76339 * 1.1);
  EXPECT_LE(solve(ell(), 5, options).radius, 2.812019 * 1.1);
  EXPECT_LE(solve(ell(), 13, options).radius, 1.735099 * 1.25);
}

TEST(Search, ReachesPublishedCoverings) {
  // Nurmela and Östergård (2000).
  const Options options = {.link_ratio = 2, .effort = 0.1};
  EXPECT_NEAR(solve(unit_square(), 6, options).radius, 0.298727062, 1e-7);
  EXPECT_NEAR(solve(unit_square(), 13, options).radius, 0.194312371, 1e-7);
}

TEST(Search, ComesCloseToTheBestKnownConnectedLayouts) {
  EXPECT_LE(solve(unit_square(), 13, {.effort = 0.2}).radius, 0.2205227 * 1.01);
  EXPECT_LE(solve(ell(), 50, {.effort = 0.2}).radius, 0.8635529 * 1.01);
}

TEST(Search, PolishesAgainstEveryVertexOfADetailedCoast) {
  Ring coast = regular(20'000);
  for (Point& p : coast) {
    const double angle = std::atan2(p.y, p.x);
    const double reach = 1 + 0.2 * std::sin(3 * angle) + 0.01 * std::sin(700 * angle);
    p = {reach * p.x, reach * p.y};
  }
  const Region region(coast);
  const Cover cover = solve(region, 40, {.effort = 0.1});
  EXPECT_TRUE(verify(region, cover).ok());
  EXPECT_LE(cover.ratio(), 1.15);
}

TEST(Search, RepeatsOnAnyThreadsAndReportsProgress) {
  std::vector<double> fractions;
  const auto note = [&](const Progress& progress) { fractions.push_back(progress.fraction); };
  const Cover cover = solve(ell(), 20, {.seed = 3, .effort = 0.05, .threads = 1, .progress = note});
  EXPECT_TRUE(cover == solve(ell(), 20, {.seed = 3, .effort = 0.05, .threads = 5}));
  EXPECT_FALSE(cover == solve(ell(), 20, {.seed = 4, .effort = 0.05}));
  EXPECT_FALSE(cover.cut_short);
  ASSERT_GT(fractions.size(), 5U);
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
  EXPECT_EQ(fractions.back(), 1);
}

TEST(Search, ReturnsTheBestSoFarWhenStopped) {
  int polls = 0;
  const Cover stopped = solve(ell(), 30, {.effort = 1e4, .stop = [&] { return ++polls > 40; }});
  const Cover at_once = solve(ell(), 30, {.effort = 1e4, .time_limit = std::chrono::seconds(0)});
  EXPECT_TRUE(stopped.cut_short && at_once.cut_short);
  EXPECT_TRUE(verify(ell(), stopped).ok() && verify(ell(), at_once).ok());
  EXPECT_LT(stopped.radius, at_once.radius);
}

TEST(FewestDisks, MeetsTheRadiusAndProvesAMinimum) {
  for (const MethodInfo& info : methods()) {
    const Options options = {.method = info.method, .effort = low_effort};
    const Cover chain = fewest_disks(Region({{0, 0}, {6, 8}}), 1, options);
    EXPECT_EQ(chain.centers.size(), 9U);
    EXPECT_EQ(chain.min_disks, 9U);
    const Cover cover = fewest_disks(unit_square(), 0.1, options);
    EXPECT_LE(cover.radius, 0.1);
    EXPECT_EQ(cover.min_disks, 52U);
    EXPECT_GT(solve(unit_square(), cover.centers.size() - 3, options).radius, 0.1);
    EXPECT_TRUE(refuses("limit", [&] { return fewest_disks(unit_square(), 1e-4, options); }));
  }
  EXPECT_LE(fewest_disks(unit_square(), 1.02 * 0.1759142, {.effort = 0.2}).centers.size(), 20U);
}

TEST(Solve, RefusesBadArguments) {
  EXPECT_TRUE(refuses("K is 0", [] { return solve(ell(), 0); }));
  EXPECT_TRUE(refuses("limit", [] { return solve(ell(), max_disks + 1); }));
  EXPECT_TRUE(refuses("link ratio", [] { return solve(ell(), 1, {.link_ratio = 0.09}); }));
  EXPECT_TRUE(refuses("effort", [] { return solve(ell(), 1, {.effort = 0}); }));
  EXPECT_TRUE(refuses("time limit",
                      [] { return solve(ell(), 1, {.time_limit = std::chrono::seconds(-1)}); }));
  EXPECT_TRUE(refuses("dent at (4, 4)", [] { return solve(ell(), 1, {.method = Method::paper}); }));
}

}  // namespace cdcp::test
