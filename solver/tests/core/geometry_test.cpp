#include <atomic>

#include "geometry/delaunay.hpp"
#include "geometry/hull.hpp"
#include "geometry/predicates.hpp"
#include "geometry/shape.hpp"
#include "geometry/simplify.hpp"
#include "methods/paper/bed.hpp"
#include "methods/search/random.hpp"
#include "methods/search/stress.hpp"
#include "support.hpp"
#include "support/parallel.hpp"

namespace cdcp::test {
using namespace detail;

TEST(Hull, ARingThatKinksInATipFollowsItFromEveryCorner) {
  for (const double mirror : {1, -1}) {
    Ring ring = {{0, -1}, {2e-7, -1e-3}, {-5e-16, 0}, {-1e-16, 1e-12}};
    for (Point& p : ring) p.x *= mirror;
    Ring hull = convex_hull(ring);
    ASSERT_EQ(hull.size(), 4U);
    for (int start = 0; start < 4; ++start) {
      std::rotate(hull.begin(), hull.begin() + 1, hull.end());
      EXPECT_TRUE(follows_hull(ring, hull, 1e-14)) << mirror << ", " << start;
      EXPECT_FALSE(follows_hull(ring, hull, 1e-17)) << mirror << ", " << start;
    }
  }
}

TEST(Delaunay, CirclesAreEmptyOnAGridWithRepeats) {
  Random random(1);
  Ring points = {{0, 0}, {7, 0}, {7, 7}, {0, 7}};
  for (int i = 0; i < 90; ++i) {
    points.push_back({std::floor(random.uniform(0, 8)), std::floor(random.uniform(0, 8))});
  }
  const Delaunay mesh(points);
  double twice_area = 0;
  mesh.for_each_triangle(0, mesh.half_edge_count(), [&](auto ab, auto bc, auto ca) {
    const Point a = mesh.point(mesh.origin(ab));
    const Point b = mesh.point(mesh.origin(bc));
    const Point c = mesh.point(mesh.origin(ca));
    EXPECT_GT(orient(a, b, c), 0);
    twice_area += orient(a, b, c);
    for (const Point p : points) EXPECT_FALSE(in_circle(a, b, c, p));
  });
  EXPECT_EQ(twice_area, 2 * 49);
}

TEST(Simplify, StaysWithinItsErrorAndKeepsPins) {
  const std::vector<Ring> rings = {regular(1000)};
  const Simplified simple = simplify(rings, 0.01, {{7}});
  const Ring& kept = simple.rings[0];
  EXPECT_LT(kept.size(), 40U);
  EXPECT_LE(simple.error, 0.01);
  EXPECT_EQ(kept[1], rings[0][7]);
  for (const Point p : rings[0]) {
    double least = infinity;
    for_each_side(
        kept, [&](Point a, Point b) { least = std::min(least, distance2_to_segment(p, a, b)); });
    EXPECT_LE(std::sqrt(least), simple.error);
  }
}

TEST(Parallel, RunsEachTaskOnceAndPassesOnAnException) {
  std::atomic<std::size_t> sum = 0;
  parallel_for(100, 3, [&](std::size_t i) { sum += i; });
  EXPECT_EQ(sum, 4950U);
  EXPECT_THROW(parallel_for(9, 3, [](std::size_t) { throw InputError("x"); }), InputError);
}

TEST(Flowers, HaveTheirKnownProportions) {
  struct Known {
    double radius;
    double pitch;
    double rise;
    std::size_t upper_petals;
    double first_prefix;
  };
  const std::vector<Known> known = {
      {0.535233, 0.927051, 0.535233, 2, 0.809}, {0.517638, 1, 0.732051, 3, 0.268},
      {0.420808, 1, 0.680881, 3, 0.516},        {0.366025, 1, 0.633975, 4, 0.5},
      {0.374573, 1, 0.730364, 5, 0.325},        {0.353553, 1, 0.707107, 6, 0.5}};
  for (std::size_t i = 0; i < known.size(); ++i) {
    const Flower& flower = flowers()[i];
    EXPECT_NEAR(flower.radius, known[i].radius, 1e-6);
    EXPECT_NEAR(flower.pitch, known[i].pitch, 1e-6);
    EXPECT_NEAR(flower.rise, known[i].rise, 1e-6);
    EXPECT_EQ(flower.whole().upper_rows.size(), known[i].upper_petals);
    EXPECT_NEAR(flower.prefixes[0].width, known[i].first_prefix, 1e-3);
  }
}

TEST(Flowers, EveryBedCoversItsRectangleEvenIfItNeverWins) {
  for (const Flower& flower : flowers()) {
    for (const double length : {1.0, 1 + 3e-7, 1.17, 1.4, 2.9}) {
      const Region region({{0, 0}, {length, 0}, {length, 1}, {0, 1}});
      for (const std::size_t k : {flower.whole().first_row.size(), std::size_t{150}}) {
        const Bed bed = plan_bed(flower, length, 1, k);
        ASSERT_TRUE(bed.flower != nullptr || (length > 1.1 && k < 150));
        if (bed.flower == nullptr) continue;
        const detail::Placement layout = lay_bed({{0, 0}, {1, 0}, length, 1}, bed, k);
        const Verdict verdict = verify(
            region, {.radius = bed.radius, .centers = layout.centers, .links = layout.links});
        EXPECT_TRUE(verdict.covered && verdict.connected)
            << flower.radius << ' ' << length << ' ' << k;
      }
    }
  }
}

TEST(Stress, GradientMatchesFiniteDifferences) {
  const Region region = ell();
  const Problem problem(Shape::of(region), 12, 0.9, 1);
  const Terrain terrain(problem, problem.shape.outline().rings, 0.2);
  Stress stress(terrain, problem.k, problem.link_ratio);
  Random random(5);
  Ring centers;
  while (centers.size() < problem.k)
    centers.push_back({random.uniform(0, 6), random.uniform(0, 5)});
  Ring gradient(problem.k);
  Ring unused(problem.k);
  const Stress::Reading reading = stress.evaluate(centers, 0.7, true, gradient);
  const auto penalty = [&](std::size_t i, Point shift, double radius) {
    Ring moved = centers;
    moved[i] += shift;
    return stress.evaluate(moved, radius, false, unused).penalty;
  };
  constexpr double h = 1e-6;
  EXPECT_NEAR(penalty(0, {}, 0.7 - h) - penalty(0, {}, 0.7 + h), 2 * h * reading.pull, 1e-10);
  for (std::size_t i = 0; i < problem.k; ++i) {
    const Point shift = h * random.heading();
    EXPECT_NEAR(penalty(i, shift, 0.7) - penalty(i, -1 * shift, 0.7), 2 * dot(gradient[i], shift),
                1e-10);
  }
}

TEST(Topology, LinesThatMeetAtAnyEndHaveNoStrait) {
  for (int way = 0; way < 16; ++way) {
    Line road = {{0, 0}, {8, 0}};
    Line lane = {{4, 0}, {4, (way & 1) != 0 ? 3.0 : -3.0}};
    if ((way & 2) != 0) std::swap(road[0], road[1]);
    if ((way & 4) != 0) std::swap(lane[0], lane[1]);
    if ((way & 8) != 0) std::swap(road, lane);
    const Region lines = Region::of_lines({road, lane});
    EXPECT_EQ(detail::Shape::of(lines).straits().size(), 0U) << way;
  }
}

}  // namespace cdcp::test
