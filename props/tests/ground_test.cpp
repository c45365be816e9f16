// The geodesic oracle, against GeographicLib and against layouts whose gaps are known.
#include "cdcp_oracle/ground.hpp"

#include <gtest/gtest.h>

#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/PolygonArea.hpp>
#include <numbers>

#include "cdcp_generators/globe.hpp"

namespace cdcp::oracle::ground {
namespace {

using generators::Random;
using GeographicLib::Geodesic;
constexpr double pi = std::numbers::pi;

double reference(Point a, Point b) {
  double length = 0;
  Geodesic::WGS84().Inverse(a.y, a.x, b.y, b.x, length);
  return length;
}

Point anywhere(Random& random) {
  const double latitudes[] = {random.uniform(-90, 90), 90, -90, 0,
                              90 - random.log_uniform(1e-12, 1)};
  const double longitude = random.chance(0.3) ? 180 : random.uniform(-180, 180);
  return {longitude, random.pick(latitudes)};
}

Ring ring_round(Point middle, double radius, int count) {
  Ring ring;
  for (int i = 0; i < count; ++i)
    ring.push_back(travel(middle, {radius, 0.4 + 2 * pi * i / count}));
  return ring;
}

TEST(Ground, GeodesicsAreGeographicLibs) {
  Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    const Point from = anywhere(random);
    const double length = random.log_uniform(1e-6, 2 * horizon);
    const double azimuth = random.chance(0.2) ? pi / 2 * static_cast<double>(random.below(4))
                                              : random.uniform(-pi, pi);
    Point to;
    Geodesic::WGS84().Direct(from.y, from.x, azimuth * 180 / pi, length, to.y, to.x);
    const double error = 1e-8 + 2e-11 * length;
    ASSERT_NEAR(apart(from, to), length, error) << i;
    ASSERT_LE(reference(travel(from, {length, azimuth}), to), error) << i;
    ASSERT_LE(reference(travel(from, course(from, to)), to), 2 * error) << i;
  }
}

TEST(Ground, AreasAreGeographicLibs) {
  Random random(2);
  for (int i = 0; i < 300; ++i) {
    const Parts parts =
        somewhere_on_earth(generate(generators::family_named("valtr"), 6, i), false, random);
    GeographicLib::PolygonArea polygon(Geodesic::WGS84());
    for (const Point point : parts[0].outer) polygon.AddPoint(point.y, point.x);
    double perimeter = 0;
    double expected = 0;
    polygon.Compute(false, true, perimeter, expected);
    // GeographicLib's own error is up to 0.1 m².
    ASSERT_NEAR(area({parts}), std::abs(expected), 0.1 + 1e-6 * perimeter * perimeter) << i;
  }
}

// Centers on a circle leave its middle farthest out, and no side passes there.
TEST(Ground, FindsAGapInsideOfOnePartInAMillion) {
  Random random(3);
  for (int i = 0; i < 200; ++i) {
    const Point middle = anywhere(random);
    const double radius = random.log_uniform(10, 4e6);
    const Ring centers = ring_round(middle, radius, 3 + i % 5);
    const Land land{{{ring_round(middle, radius / 2, 5)}}};
    const double tolerance = 1e-7 * radius;
    ASSERT_FALSE(deepest_gap(land, centers, radius, tolerance)) << i;
    for (const double share : {1 - 1e-6, 0.5}) {
      const std::optional<Gap> gap = deepest_gap(land, centers, share * radius, tolerance);
      ASSERT_TRUE(gap) << i;
      EXPECT_NEAR(gap->distance, radius, 2 * tolerance) << i;
    }
    const Land holed{{{land.parts[0].outer, {ring_round(middle, radius / 100, 4)}}}};
    ASSERT_FALSE(deepest_gap(holed, centers, (1 - 1e-6) * radius, tolerance)) << i;
  }
}

TEST(Ground, TellsAParallelFromAGeodesic) {
  const Parts box{{{{170, 60}, {-170, 60}, {-170, 61}, {170, 61}}}};
  EXPECT_EQ(distance({box, true}, {180, 60.1}), 0);
  EXPECT_GT(distance({box, false}, {180, 60.1}), 20'000);
  const double below = reference({175, 60}, {175, 59.999999});
  EXPECT_NEAR(distance({box, true}, {175, 59.999999}), below, below / 500);
  EXPECT_GT(distance({box, true}, {0, -60.5}), 1e7);

  // From here, the farthest point is in the middle of a side if that follows the parallel.
  const Ring center{{0, 80}};
  const Parts side{{{{170, 60}, {-170, 60}}}};
  const double ends = reference(center[0], {170, 60});
  EXPECT_FALSE(deepest_gap({side, false}, center, ends, 1e-3));
  const std::optional<Gap> gap = deepest_gap({side, true}, center, ends, 1e-3);
  ASSERT_TRUE(gap);
  EXPECT_NEAR(gap->distance, reference(center[0], {180, 60}), 0.01);
}

TEST(Ground, ARingRoundAPoleHoldsIt) {
  for (const bool straight : {false, true}) {
    const Land cap{{{{{0, -80}, {120, -80}, {240, -80}}}}, straight};
    EXPECT_EQ(distance(cap, {33, -90}), 0);
    EXPECT_EQ(distance(cap, {60, -81}) == 0, straight);
    EXPECT_GT(distance(cap, {0, 90}), 1e7);
    for (const Point point : outline(cap, 4)) EXPECT_LE(std::abs(point.x), 240);
  }
}

TEST(Ground, KnowsWhenGeodesicsTangle) {
  // The south side bows north, to latitude 60.38.
  const auto notched_to = [](double latitude) {
    return Parts{{{{-10, 60}, {10, 60}, {10, 70}, {0, latitude}, {-10, 70}}}};
  };
  EXPECT_TRUE(is_tangled(notched_to(60.3)));
  EXPECT_FALSE(is_tangled(notched_to(60.4)));
  EXPECT_TRUE(is_tangled({{notched_to(65)[0].outer, {{{0, 60.1}, {1, 60.1}, {0, 60.2}}}}}));
  EXPECT_FALSE(is_tangled({{notched_to(65)[0].outer, {{{0, 65}, {-1, 62}, {1, 62}}}}}));
  EXPECT_TRUE(is_tangled({{{{0, 0}, {1, 1}, {1, -1}, {0, 0}, {-1, 1}, {-1, -1}}}}));
  EXPECT_FALSE(is_tangled({{{{0, 0}, {1, 1}, {1, -1}, {0, 0}, {-1, -1}, {-1, 1}}}}));
}

TEST(Ground, JudgesEachPromise) {
  const Land land{{{{{179, 0}, {-179, 0}}}}};
  const double step = reference({179, 0}, {180, 0});
  const Cover good{
      .radius = step, .lower_bound = step / 2, .centers = {{180, 0}, {179, 0}}, .links = {{0, 1}}};
  const auto broken = [&](auto spoil) {
    Cover cover = good;
    spoil(cover);
    std::string names;
    for (const Fault& fault : judge(land, 2, cover, 0.01)) names += name(fault.promise);
    return names;
  };
  EXPECT_EQ(broken([](Cover&) {}), "");
  EXPECT_EQ(broken([](Cover& c) { c.radius -= 1e-3, c.link_ratio = 2; }), "coverage");
  EXPECT_EQ(broken([](Cover& c) { c.link_ratio = 1 - 1e-8; }), "connectivity");
  EXPECT_EQ(broken([](Cover& c) { c.links[0].to = 0; }), "connectivity");
  EXPECT_EQ(broken([](Cover& c) { c.centers[1] = {179.5, 1.2e-7}; }), "inside");
  EXPECT_EQ(broken([](Cover& c) { c.centers[1] = {179.5, 0.8e-7}; }), "");
  EXPECT_EQ(broken([](Cover& c) { c.centers[0].x = 181; }), "finite");
  EXPECT_EQ(broken([](Cover& c) { c.lower_bound = c.radius + 1; }), "lower-bound");
}

}  // namespace
}  // namespace cdcp::oracle::ground
