#include <limits>

#include "support.hpp"

namespace cdcp::test {

TEST(Region, OpensAndOrientsItsRings) {
  const Region region = wkt("POLYGON ((0 0, 0 4, 0 4, 4 4, 4 0, 0 0), (1 1, 2 1, 2 2, 1 1))");
  const Polygon expected = {{{0, 0}, {4, 0}, {4, 4}, {0, 4}}, {{{1, 1}, {2, 2}, {2, 1}}}};
  EXPECT_EQ(region.parts(), std::vector{expected});
  EXPECT_EQ(region.vertex_count(), 7U);
  EXPECT_EQ(region.area(), 15.5);
  EXPECT_DOUBLE_EQ(region.diameter(), std::sqrt(32));
  EXPECT_FALSE(region.is_convex());
  EXPECT_EQ(region.hull().area(), 16);
  EXPECT_EQ(region.slack(2), 2e-9 + 8 * 0x1p-50);
}

TEST(Region, RefusesWithTheCause) {
  const auto ring = [](double x) { return [x] { return Region({{0, 0}, {x, 0}, {0, 1}}); }; };
  EXPECT_TRUE(refuses("NaN", ring(std::numeric_limits<double>::quiet_NaN())));
  EXPECT_TRUE(refuses("infinite", ring(-std::numeric_limits<double>::infinity())));
  EXPECT_TRUE(refuses("1e100", ring(2e100)));
  EXPECT_TRUE(refuses("empty", [] { return Region(Ring{}); }));
  EXPECT_TRUE(refuses("empty", [] { return Region(std::vector<Polygon>{}); }));
  EXPECT_TRUE(refuses("empty", [] { return Region::hull_of({}); }));
  const std::vector<std::pair<const char*, const char*>> faults = {
      {"crosses itself at (1, 1)", "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))"},
      {"crosses itself at (1, 1)", "POLYGON ((0 0, 1 1, 3 3, 3 -1, 1 1, 0 2, 0 0))"},
      {"crosses itself", "POLYGON ((0 0, 1 0, 0 1, 0 0, 1 0, 0 1, 0 0))"},
      {"outside", "POLYGON ((0 0, 4 0, 0 4, 0 0), (5 5, 6 5, 5 6, 5 5))"},
      {"outside", "POLYGON ((0 0, 4 0, 0 4, 0 0), (5 5, 5 5, 5 5, 5 5))"},
      {"hole crosses", "POLYGON ((0 0, 4 0, 0 4, 0 0), (1 1, 6 1, 1 2, 1 1))"},
      {"overlap", "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 5 1, 1 5, 1 1), (2 2, 3 2, 2 3, 2 2))"}};
  for (const auto& fault : faults) {
    EXPECT_TRUE(refuses(fault.first, [&] { return wkt(fault.second); })) << fault.second;
  }
}

TEST(Region, MeasuresWhatRealFilesHold) {
  const std::vector<std::pair<double, const char*>> areas = {
      {4, "POLYGON ((0 0, 2 0, 2 1, 5 1, 2 1, 2 2, 0 2, 0 0))"},
      {14, "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (0 2, 2 1, 2 3, 0 2))"},
      {14, "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 2, 2 3, 2 1, 0 2, 0 0))"},
      {2, "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1, 0 0)), ((1 0, 2 0, 2 1, 1 1, 1 0)))"},
      {7, "MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)), ((1 1, 3 1, 3 3, 1 3, 1 1)))"},
      {18, "MULTIPOLYGON (((0 0, 6 0, 0 6, 0 0)), ((1 1, 2 1, 1 2, 1 1)))"}};
  for (const auto& [area, text] : areas) EXPECT_DOUBLE_EQ(wkt(text).area(), area) << text;
}

TEST(Region, DentsOfUpToEightUlpAreRounding) {
  const auto dented = [](double ulps) {
    return Region({{0, 0}, {0.5, ulps * 0x1p-52}, {1, 0}, {1, 1}, {0, 1}});
  };
  EXPECT_TRUE(dented(7.5).is_convex());
  EXPECT_FALSE(dented(8.5).is_convex());
}

TEST(Region, AConvexRingAFewUlpAcrossIsConvex) {
  for (const double size : {3.0, 5.0, 9.0, 17.0}) {
    Ring ring = regular(16, size * 0x1p-52);
    for (Point& p : ring) p.x += 1.5;
    EXPECT_TRUE(Region::hull_of(ring).is_convex()) << size;
  }
}

TEST(Region, FindsNearestPoints) {
  EXPECT_EQ(ell().nearest({6, 5}), (Point{6, 4}));
  EXPECT_EQ(ell().nearest({1, 5}), (Point{1, 5}));
  EXPECT_EQ(unit_square().nearest({1e90, 1e90}), (Point{1, 1}));
  EXPECT_EQ(Region(Polygon{{{0, 0}}, {{{0, 0}}}}).nearest({1e-200, 0}), (Point{0, 0}));
}

}  // namespace cdcp::test
