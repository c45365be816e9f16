// Existing sites, networks, allowed ground, and lines or points to cover.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "cdcp/lonlat.hpp"
#include "cdcp/solve.hpp"
#include "cdcp/verify.hpp"

namespace cdcp {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Polygon box(double left, double bottom, double right, double top) {
  return {{{left, bottom}, {right, bottom}, {right, top}, {left, top}}};
}

Options with(Siting siting, double link_ratio = 1, Method method = Method::search) {
  return {.method = method,
          .link_ratio = link_ratio,
          .effort = 0.02,
          .threads = 1,
          .siting = std::move(siting)};
}

template <class Call>
std::string refusal(Call call) {
  try {
    call();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

// The number in "…, and 12.5 would do".
double suggested_radius(const std::string& message) {
  return std::stod(message.substr(message.find(", and ") + 6));
}

const Region street{{0, 0}, {10, 0}};
const Region field(box(0, 0, 10, 6));
const Region islands(std::vector<Polygon>{box(0, 0, 2, 2), box(20, 0, 22, 2)});

TEST(Siting, ExistingSitesStayAndCostNothing) {
  const Siting siting = {.existing = {{{1, 0}, "west"}, {{9, 0}, "east"}}};
  const Cover cover = solve(street, 7, with(siting));
  EXPECT_TRUE(verify(street, cover).ok());
  ASSERT_EQ(cover.centers.size(), 9U);
  EXPECT_EQ(cover.existing, 2U);
  EXPECT_EQ(cover.centers[1], (Point{9, 0}));
  EXPECT_NEAR(cover.radius, 1, 1e-6);
  EXPECT_NEAR(cover.lower_bound, 1, 1e-6);
}

TEST(Siting, SpareNetworksGoToTheSitesThatCloseTheGaps) {
  const Siting siting = {.existing = {{{4.9, 0}}, {{5, 0}}, {{5.1, 0}}, {{2.5, 0}}, {{7.5, 0}}},
                         .networks = 2};
  const Verdict verdict = verify(street, {}, 2.5, 0.1, siting);
  EXPECT_TRUE(verdict.ok());
  EXPECT_THAT(verdict.unused, ElementsAre(0, 1, 2));
  EXPECT_NEAR(solve(street, 0, with(siting, 0.1)).radius, 2.5, 1e-9);
}

TEST(Siting, ProgressAmongAllowedPointsNeverGoesBack) {
  Siting siting;
  for (int i = 0; i < 40; ++i) siting.allowed.points.push_back({{i * 7 % 11 * 1.0, i % 7 * 1.0}});
  Options options = with(siting);
  std::vector<double> fractions;
  options.progress = [&](const Progress& progress) { fractions.push_back(progress.fraction); };
  (void)solve(field, 6, options);
  EXPECT_GT(fractions.size(), 1U);
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
}

TEST(Siting, ASiteThatOnlyRelaysCouldReachIsLeftOut) {
  const Siting siting = {.existing = {{{500, 500}}, {{5, 3}}}, .gateways = {{{2, 3}}}};
  for (const Method method : {Method::strips, Method::search}) {
    for (const Cover& cover : {solve(field, 8, with(siting, 1, method)),
                               fewest_disks(field, 2, with(siting, 1, method))}) {
      EXPECT_TRUE(verify(field, cover).ok());
      EXPECT_THAT(cover.unused, ElementsAre(1));
      EXPECT_EQ(cover.existing, 2U);
    }
  }
}

TEST(Siting, NoNewCenterMeasuresTheExistingOnes) {
  const Siting siting = {.existing = {{{2, 0}}, {{5, 0}}, {{8, 0}}}};
  const Cover cover = solve(street, 0, with(siting));
  EXPECT_DOUBLE_EQ(cover.radius, 3);
  EXPECT_EQ(fewest_disks(street, 3, with(siting)).centers.size(), 3U);
  EXPECT_EQ(fewest_disks(street, 3, with(siting)).min_disks, 0U);
  EXPECT_THAT(refusal([] { return solve(street, 0, with({.networks = 2})); }), HasSubstr("K is 0"));
}

TEST(Siting, GatewaysJoinIslandsByWire) {
  const Siting siting = {.gateways = {{{1, 1}}, {{21, 1}}}};
  const Cover cover = fewest_disks(islands, 1, with(siting));
  EXPECT_TRUE(verify(islands, cover).ok());
  EXPECT_EQ(cover.networks, 1U);
  EXPECT_EQ(cover.links.size(), cover.centers.size() - 2);
  Cover unwired = cover;
  unwired.siting = {.existing = siting.gateways};
  EXPECT_FALSE(verify(islands, unwired).connected);
}

TEST(Siting, AWideStraitSuggestsTheNetworksThatWork) {
  EXPECT_THAT(refusal([] { return fewest_disks(islands, 1.5, with({})); }),
              HasSubstr("--networks 2"));
  const Cover cover = fewest_disks(islands, 1.5, with({.networks = 2}));
  EXPECT_EQ(cover.centers.size(), 2U);
  EXPECT_EQ(cover.networks, 2U);
  EXPECT_TRUE(verify(islands, cover).ok());
}

TEST(Siting, RelaysMayStandInTheWater) {
  const Cover cover = fewest_disks(islands, 2, with({.allowed = {.anywhere = true}}));
  EXPECT_TRUE(verify(islands, cover).ok());
  EXPECT_EQ(cover.centers.size(), 11U);  // from x = √3 to 22 − √3 in links of 2
  EXPECT_LE(cover.lower_bound, cover.radius);
}

TEST(Siting, AvoidedGroundIsCoveredFromItsOutline) {
  const Siting siting = {.avoid = {box(2, -1, 5, 7), box(5, -1, 8, 7)}};
  EXPECT_NEAR(lower_bound(field, 100, 2, siting), 3, 1e-3);
  const Cover cover = solve(field, 12, with(siting, 2));
  EXPECT_TRUE(verify(field, cover).ok());
  for (const Point center : cover.centers) EXPECT_GE(std::abs(center.x - 5), 3 - 1e-9);
  const std::vector<Point> centers = {{2, 3}, {5, 3}, {6, 3}, {11, 3}};
  EXPECT_THAT(verify(field, centers, 9.0, 1, siting).outside, ElementsAre(1, 2, 3));
}

TEST(Siting, GroundOutOfReachIsRefusedWithARadiusThatWorks) {
  const Siting road = {.allowed = {.lines = {{{-5, -1}, {15, -1}}}}};
  const Siting roofs = {.allowed = {.points = {{{1, 3}}, {{9, 3}}}}};
  for (const Siting& siting : {road, roofs}) {
    const std::string message = refusal([&] { return fewest_disks(field, 2, with(siting)); });
    const double radius = suggested_radius(message);
    EXPECT_NEAR(radius, siting == road ? 7 : 8, 0.05) << message;
    EXPECT_TRUE(verify(field, fewest_disks(field, radius, with(siting))).ok());
  }
}

TEST(Siting, AllowedPointsAreUsedAsTheyAre) {
  Siting siting;
  for (int i = 0; i <= 100; ++i) siting.allowed.points.push_back({{0.1 * i, 0.3}});
  const Cover cover = fewest_disks(street, 1.05, with(siting));
  EXPECT_EQ(cover.centers.size(), 9U);
  for (const Point center : cover.centers)
    EXPECT_THAT(siting.allowed.points, testing::Contains(Site{center}));
  EXPECT_LE(solve(street, 500, with(siting)).centers.size(), 101U);
}

TEST(Siting, PointsAndLinesAreCovered) {
  const std::vector<Point> houses = {{0, 0}, {1, 0}, {2, 0}, {10, 0}, {10, 3}, {10, 6}};
  const Region points = Region::of_points(houses);
  EXPECT_DOUBLE_EQ(solve(points, 2, with({.networks = any_networks})).radius, 3);
  EXPECT_EQ(solve(points, 6, with({.networks = any_networks})).radius, 0);
  const Region cross = Region::of_lines({{{-4, 0}, {4, 0}, {0, 4}, {0, -4}}});
  const Cover cover = solve(cross, 1, with({}));
  EXPECT_NEAR(cover.radius, 4, 1e-6);
  EXPECT_TRUE(verify(cross, solve(cross, 9, with({}))).ok());
}

TEST(Siting, VerifyCatchesEachBrokenPromise) {
  const Cover good = solve(street, 3, with({.existing = {{{2, 0}}}}));
  ASSERT_TRUE(verify(street, good).ok());
  Cover moved = good;
  moved.centers[0].x += 1e-12;
  EXPECT_FALSE(verify(street, moved).inside);
  Cover split = good;
  split.links.pop_back();
  EXPECT_FALSE(verify(street, split).connected);
  split.networks = 2;
  EXPECT_FALSE(verify(street, split).connected);
  Cover small = good;
  small.radius *= 0.999;
  EXPECT_FALSE(verify(street, small).ok());
}

TEST(Siting, ThePapersMethodsRefuse) {
  EXPECT_THAT(refusal([] { return solve(field, 5, with({.networks = 2}, 1, Method::paper)); }),
              HasSubstr("takes no siting options"));
}

TEST(Siting, TheAnswerDoesNotDependOnThreads) {
  Options options = with({.existing = {{{3, 3}}}, .avoid = {box(5, 1, 7, 3)}});
  options.effort = 0.1;
  const Cover one = solve(field, 4, options);
  options.threads = 3;
  EXPECT_EQ(solve(field, 4, options), one);
}

TEST(Siting, LonLatKeepsTheSitesCoordinates) {
  const GeoRegion park(box(179.99, 60, 180.02, 60.01));
  Siting siting = {.existing = {{{179.995, 60.005}}, {{0, 0}}}};
  for (int i = 0; i < 60; ++i)
    siting.allowed.points.push_back({{179.99 + 0.0005 * i, 60 + 0.00251 * (i % 5)}});
  const Cover cover = fewest_disks(park, 450, with(siting));
  EXPECT_TRUE(verify(park, cover).ok());
  EXPECT_THAT(cover.unused, ElementsAre(1));
  EXPECT_EQ(cover.centers[0], siting.existing[0].place);
  EXPECT_THAT(siting.allowed.points, testing::Contains(Site{cover.centers.back()}));
  EXPECT_GT(cover.lower_bound, cover.radius / 2);
  EXPECT_LE(cover.min_disks, cover.centers.size() - 1);
}

TEST(Siting, GivesItsScaleToARegionOfOnePoint) {
  const Region origin = Region::of_points(std::vector<Point>{{0, 0}});
  for (const double scale : {1e-40, 1.0, 1e30}) {
    const Siting road = {.allowed = {.lines = {{{-scale, scale}, {scale, scale}}}}};
    const Cover cover = solve(origin, 1, with(road));
    EXPECT_NEAR(cover.radius / scale, 1, 1e-9);
    EXPECT_NEAR(fewest_disks(origin, 2 * scale, with(road)).centers[0].y / scale, 1, 1e-9);
    EXPECT_NEAR(lower_bound(origin, 1, 1, road) / scale, 1, 1e-6);
    EXPECT_FALSE(verify(origin, std::vector<Point>{{0, 0}}, scale, 1, road).inside);
  }
  EXPECT_FALSE(verify(origin, std::vector<Point>{{1e-300, 0}}, std::nullopt, 1, Siting{}).inside);
}

template <class AnyRegion>
void expect_each_siting_to_count() {
  const AnyRegion region(box(0, 0, 4, 2));
  const Polygon west = box(0, 0, 2, 2);
  const std::vector<Point> center = {{1, 1}};
  const auto is_allowed = [&](const Siting& siting) {
    return verify(region, center, std::nullopt, 1, siting).inside;
  };
  EXPECT_TRUE(is_allowed({.allowed = {.polygons = {west}}}));
  EXPECT_FALSE(is_allowed({.allowed = {.polygons = {west}}, .avoid = {west}}));
  EXPECT_TRUE(is_allowed({.allowed = {.polygons = {west}}}));
  EXPECT_FALSE(is_allowed({.allowed = {.polygons = {box(2, 0, 4, 2)}}}));
}

TEST(Siting, ARegionTakesOneSitingAfterAnother) {
  expect_each_siting_to_count<Region>();
  expect_each_siting_to_count<GeoRegion>();
}

TEST(FewestDisks, KeepsOffAnIsletThatLinksCannotReach) {
  const Region region(std::vector<Polygon>{box(0, 0, 10, 6), box(11.5, 3, 11.6, 3.1)});
  const Cover cover = fewest_disks(region, 2, with({}, 0.5, Method::strips));
  EXPECT_TRUE(verify(region, cover).ok());
  EXPECT_LE(cover.radius, 2);
}

TEST(Paper, OneDiskHasNoLink) {
  EXPECT_DOUBLE_EQ(solve(street, 1, with({}, 0.5, Method::paper)).radius, 5);
  const Cover two = solve(field, 2, with({}, 0.1, Method::paper));
  EXPECT_DOUBLE_EQ(two.radius, std::hypot(5, 3));
  EXPECT_TRUE(verify(field, two).ok());
}

}  // namespace
}  // namespace cdcp
