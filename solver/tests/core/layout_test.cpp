// Layouts on thin shapes and at large counts.
#include <gtest/gtest.h>

#include <algorithm>

#include "cdcp/solve.hpp"
#include "cdcp/verify.hpp"
#include "certify/lower_bound.hpp"
#include "geometry/silhouette.hpp"
#include "methods/repair.hpp"
#include "methods/search/windows.hpp"
#include "methods/stand_in.hpp"
#include "methods/strips/shore.hpp"
#include "problem/model.hpp"
#include "support.hpp"

namespace cdcp::test {
namespace {

using namespace detail;

Region star(int rays, double waist) {
  Ring ring = regular(2 * rays);
  for (std::size_t i = 1; i < ring.size(); i += 2) ring[i] = waist * ring[i];
  return Region(ring);
}

// Its two ends face each other across a strait.
Region horseshoe() {
  return wkt(
      "POLYGON ((0 0, 20 0, 20 9, 19.8 9, 19.8 0.2, 0.2 0.2, 0.2 19.8, 19.8 19.8, 19.8 10.4, "
      "20 10.4, 20 20, 0 20, 0 0))");
}

Region lake() { return wkt("POLYGON ((0 0, 10 1, 11 8, 5 6, 1 9, 0 0), (3 2, 7 2.5, 4 5, 3 2))"); }

TEST(Strips, AnotherDiskNeverRaisesTheRadiusOfAFew) {
  for (const Region& region : {star(7, 0.1), horseshoe()}) {
    double last = infinity;
    for (std::size_t k = 1; k <= 26; ++k) {
      const double radius = solve(region, k, {.method = Method::strips}).radius;
      EXPECT_LE(radius, last) << k;
      last = radius;
    }
  }
}

TEST(Repair, GoesRoundWaterThatALinkCannotCross) {
  const Region region = horseshoe();
  const Shape& shape = Shape::of(region);
  // A chain with links of 1, broken in the middle by a gap that is wider than the strait.
  Ring centers;
  const auto add = [&](double x, double y) { centers.push_back(shape.frame().to_local({x, y})); };
  for (int i = 0; i < 20; ++i) {
    add(0.1 + 0.99 * i, 0.1);
    add(19.9 - 0.99 * i, 19.9);
    if (i != 10) add(0.1, 19.9 - 0.99 * i);
    add(19.9, i < 10 ? 0.1 + 0.98 * i : 19.9 - 0.945 * (i - 9));
  }
  const Problem problem(shape, 200, 1, 1);
  const double radius = shape.frame().to_local(1.05);
  ASSERT_GT(measure(problem, centers).radius, 1.3 * radius);
  repair(problem, radius, centers);
  EXPECT_LE(measure(problem, centers).radius, radius);
}

// Relays on the two shores of a narrow notch shorten a link, but never enough.
TEST(Strips, GoesRoundNarrowNotches) {
  for (const std::size_t k : {20'000, 30'000, 45'000})
    EXPECT_LT(solve(star(30, 0.08), k, {.method = Method::strips}).ratio(), 1.5) << k;
}

TEST(Strips, WorksOnlyAlongTheShoreOfALargeLattice) {
  const Region islands = wkt("MULTIPOLYGON (((0 0, 9 1, 4 8, 0 0)), ((9.3 1, 12 9, 5 9, 9.3 1)))");
  for (const Region& region : {lake(), ell(), islands}) {
    for (const double ratio : {0.4, 1.0, 2.0}) {
      const Problem problem(Shape::of(region), 12'000, ratio, 1);
      const Cover cover = solve(region, problem.k, {.method = Method::strips, .link_ratio = ratio});
      EXPECT_TRUE(verify(region, cover).ok()) << ratio;
      if (problem.shape.widest_strait() > 0) continue;
      const std::optional<Placement> layout = lay_by_shore(problem, 0);
      ASSERT_TRUE(layout) << ratio;
      EXPECT_EQ(layout->centers.size(), problem.k);
      EXPECT_EQ(layout->links.size(), problem.k - 1);
      EXPECT_LE(measure(problem, layout->centers).radius, layout->radius);
      EXPECT_LE(layout->radius, 1.15 * detail::lower_bound(problem).radius) << ratio;
    }
  }
}

TEST(Silhouette, HoldsTheRegionAndKeepsItsHoles) {
  const Region region = lake();
  const Shape& shape = Shape::of(region);
  const double square = shape.size() / 100;
  const std::vector<Polygon> parts = silhouette(shape.outline().rings, square);
  ASSERT_EQ(parts.size(), 1U);
  EXPECT_EQ(parts[0].holes.size(), 1U);
  const Shape blocks(parts, Region::Kind::area);
  EXPECT_GT(blocks.area(), shape.area());
  EXPECT_LT(blocks.area(), shape.area() + perimeter(shape.outline().rings) * square);
  Locator locator(blocks);
  for (const Ring& ring : shape.outline().rings) {
    for (const Point p : ring) EXPECT_LT(locator.distance(blocks.frame().to_local(p)), 1e-12);
  }
}

TEST(StandIn, TakesThePlaceOfACrowdedStarOnly) {
  const Region crowded = star(3000, 0.1);
  const Problem problem(Shape::of(crowded), 7, 2, 1);
  EXPECT_NE(stand_in_for(problem, detail::lower_bound(problem).radius), nullptr);
  EXPECT_EQ(stand_in_for(problem.with_count(100'000), 0.003 * problem.shape.size()), nullptr);
  const Cover cover = solve(crowded, 7, {.link_ratio = 2, .effort = 0.05});
  EXPECT_TRUE(verify(crowded, cover).ok());
  EXPECT_LE(cover.radius, 0.5 * 1.02);  // seven disks of radius 1/2 cover the unit disk
}

// All but one ray have disks to spare, and no descent takes them through the middle.
TEST(Windows, MoveDisksToWhereTheyAreShort) {
  const Region region = star(6, 0.01);
  const Shape& shape = Shape::of(region);
  const double unit = shape.frame().to_local(1.0 / 30);
  Candidate layout = {{}, 1};
  Random random(1);
  for (int ray = 0; ray < 6; ++ray) {
    const int count = ray == 0 ? 15 : 33;
    for (int i = 0; i < count; ++i) {
      const Point p = ((i + 0.3) / count) * direction(ray * std::numbers::pi / 3);
      layout.centers.push_back((1 / unit) * shape.frame().to_local(p) +
                               0.01 * random.in_unit_disk());
    }
  }
  const Problem problem(shape, layout.centers.size(), 1, 1);
  const Options options;
  detail::Run run(options);
  refine_in_windows(problem, Terrain(problem, shape.outline().rings, unit), layout, 2e6, random,
                    run, [](const Candidate& /*layout*/, double /*spent*/) { return true; });
  EXPECT_LT(layout.radius, 1.04);
}

TEST(Windows, ObeyFixedCentersAndTheGround) {
  const Region region = unit_square();
  const Shape& shape = Shape::of(region);
  Siting siting;
  siting.gateways = {Site{{0.1, 0.1}}, Site{{0.9, 0.9}}};
  siting.avoid = parse_wkt("POLYGON ((0.45 0, 0.5 0, 0.5 1, 0.45 1, 0.45 0))");
  siting.networks = 2;
  const Model model(std::make_unique<const Surface>(region), siting);
  const Problem problem = model.problem(120, 1, 1);
  const double unit = shape.frame().to_local(0.075);
  const Terrain terrain(problem, shape.outline().rings, unit);
  Random random(1);
  Candidate layout = {{}, 1};
  while (layout.centers.size() < problem.k) {
    layout.centers.push_back((1 / unit) *
                             shape.frame().to_local({random.uniform(), random.uniform()}));
  }
  const Options options;
  detail::Run run(options);
  refine_in_windows(problem, terrain, layout, 1e6, random, run,
                    [](const Candidate& /*layout*/, double /*spent*/) { return true; });
  ASSERT_EQ(layout.centers.size(), problem.k);
  EXPECT_LT(layout.radius, 1);
  for (const Point p : layout.centers) EXPECT_LT(norm(terrain.locate(p).nearest - p), 0.02);
}

TEST(Search, GivesTheSameWindowsOnAnyNumberOfThreads) {
  const Region region = star(9, 0.1);
  const Cover one = solve(region, 600, {.effort = 0.01, .threads = 1});
  const Cover three = solve(region, 600, {.effort = 0.01, .threads = 3});
  EXPECT_EQ(one.radius, three.radius);
  EXPECT_TRUE(one.centers == three.centers);
  EXPECT_TRUE(verify(region, one).ok());
  EXPECT_LT(one.radius, 0.97 * solve(region, 600, {.method = Method::strips}).radius);
}

}  // namespace
}  // namespace cdcp::test
