// The oracle for siting, on cases whose answers are plain to see.
#include "cdcp_oracle/sited.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace cdcp::oracle::sited {
namespace {

Polygon box(double left, double bottom, double right, double top) {
  return {{{left, bottom}, {right, bottom}, {right, top}, {left, top}}};
}

const Parts street = {{{{0, 0}, {10, 0}}}};

TEST(SitedOracle, ASharedSideIsForbiddenAndAnOutlineIsNot) {
  for (const bool on_earth : {false, true}) {
    Task task{{box(0, 0, 9, 9)},
              {.allowed = {.anywhere = true}, .avoid = {box(1, 1, 3, 3), box(5, 1, 3, 3)}}};
    if (on_earth) task = {task.region, task.siting, 1, Sides::straight, 0.1};
    const Terrain terrain(task);
    EXPECT_EQ(terrain.footing({2, 2}, 1), Footing::forbidden);
    EXPECT_EQ(terrain.footing({3, 2}, 1), Footing::forbidden);
    EXPECT_EQ(terrain.footing({1, 2}, 1), Footing::close_call);
    EXPECT_EQ(terrain.footing({1, 1}, 1), Footing::allowed);
    EXPECT_EQ(terrain.footing({20, 2}, 1), Footing::allowed);
  }
}

TEST(SitedOracle, AnAllowedLineEnclosesNothing) {
  const Task task{street, {.allowed = {.lines = {{{0, 0}, {4, 0}, {4, 4}}}}}};
  EXPECT_EQ(Terrain(task).footing({4, 1}, 1), Footing::allowed);
  EXPECT_EQ(Terrain(task).footing({2, 2}, 1), Footing::forbidden);
  EXPECT_EQ(Terrain(task).footing({2, 1e-7}, 1), Footing::forbidden);
}

TEST(SitedOracle, TriesEveryChoiceOfPoints) {
  const std::vector<Point> points = {{2.5, 0}, {5, 0}, {7.5, 0}};
  EXPECT_EQ(fewest_by_trial({street, {}}, {}, points, 5), 1U);
  EXPECT_EQ(fewest_by_trial({street, {}}, {}, points, 2.5), 3U);
  EXPECT_EQ(fewest_by_trial({street, {.networks = 2}}, {}, points, 2.5), 2U);
  EXPECT_EQ(fewest_by_trial({street, {}}, {}, points, 2.4), std::nullopt);
  const std::vector<Site> ends = {{{2.5, 0}}, {{7.5, 0}}, {{99, 0}}};
  EXPECT_EQ(fewest_by_trial({street, {.existing = ends}}, {}, points, 2.5), 1U);
  EXPECT_EQ(fewest_by_trial({street, {.gateways = ends}}, {}, points, 2.5), 0U);
}

TEST(SitedOracle, HoldsEachBoundToItsArgument) {
  const auto is_the_limit = [](const Task& task, std::size_t k, const char* name, double bound) {
    return !check_bound(task, k, name, bound) && check_bound(task, k, name, 1.05 * bound);
  };
  EXPECT_TRUE(
      is_the_limit({street, {.allowed = {.points = {{{2, 6}}, {{3, 9}}}}}}, 2, "reach", 10));
  EXPECT_TRUE(is_the_limit({street, {.existing = {{{3, 0}}}}}, 0, "reach", 7));
  const Parts corners = as_rings({box(0, 0, 4, 3)}, Region::Kind::points);
  EXPECT_TRUE(is_the_limit({corners, {}}, 1, "packing", 2.5));
  EXPECT_TRUE(is_the_limit({corners, {}}, 3, "packing", 1.5));
  EXPECT_TRUE(is_the_limit({corners, {.backup = 1}}, 3, "packing", 2.5));
  EXPECT_TRUE(is_the_limit({street, {.survive = 1}}, 6, "loop", 2));
  EXPECT_TRUE(is_the_limit({street, {.gateways = {{{0, 0}}}, .max_hops = 1}}, 9, "gateways", 5));
  // The far site does not help, and the near one does.
  EXPECT_TRUE(is_the_limit({street, {.existing = {{{0, 50}}, {{1, 1}}}}}, 1, "nearby sites", 2.5));
}

TEST(SitedOracle, WeighsSharesByClosedForms) {
  const auto has_share = [](const Task& task, const std::vector<Point>& centers, double share) {
    const double least = least_share(task, centers, 1);
    const double most = most_share(task, centers, 1);
    return least <= share && share <= most && most - least < 1e-6;
  };
  constexpr double pi = std::numbers::pi;
  const double lens = 2 * pi / 3 - std::sqrt(3.0) / 2;
  const Parts field = {box(0, 0, 10, 10)};
  EXPECT_TRUE(has_share({field, {}}, {{0, 0}}, pi / 400));
  EXPECT_TRUE(has_share({field, {}}, {{4, 4}, {5, 4}}, (2 * pi - lens) / 100));
  EXPECT_TRUE(has_share({field, {.backup = 1}}, {{4, 4}, {5, 4}}, lens / 100));
  // Where parts overlap, an area counts once and weights add up.
  const Parts two = {box(0, 0, 4, 4), box(0, 0, 8, 4)};
  EXPECT_TRUE(has_share({two, {}}, {{2, 2}}, pi / 32));
  EXPECT_TRUE(has_share({two, {.weights = {3, 1}}}, {{2, 2}}, (3 * pi / 16 + pi / 32) / 4));
  EXPECT_TRUE(
      has_share({.region = street, .siting = {}, .kind = Region::Kind::lines}, {{5, 0.6}}, 0.16));
  const Parts corners = as_rings({box(0, 0, 4, 3)}, Region::Kind::points);
  EXPECT_TRUE(has_share(
      {.region = corners, .siting = {.weights = {1, 2, 3, 4}}, .kind = Region::Kind::points},
      {{4, 1}}, 0.2));
}

TEST(SitedOracle, FindsTheOnePlaceThatLacksItsBackup) {
  // Each corner has a center, and so has the middle. The middle of a side is 1 from three of them.
  const std::vector<Point> centers = {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 1}};
  const Task task{{box(0, 0, 2, 2)}, {.backup = 1}};
  EXPECT_FALSE(task.gap(centers, std::numbers::sqrt2));
  EXPECT_TRUE(task.gap(centers, std::numbers::sqrt2 * (1 - 1e-7)));
}

TEST(SitedOracle, TriesEveryChoiceUnderEachRule) {
  const std::vector<Point> points = {{2.5, 0}, {5, 0}, {7.5, 0}, {5, 0.1}, {2.5, 0.1}, {7.5, 0.1}};
  const auto fewest = [&](const Siting& siting) {
    return fewest_by_trial({.region = street, .siting = siting, .kind = Region::Kind::lines}, {},
                           points, 2.6);
  };
  EXPECT_EQ(fewest({}), 3U);
  EXPECT_EQ(fewest({.survive = 1}), 4U);
  EXPECT_EQ(fewest({.backup = 1}), 5U);
  EXPECT_EQ(fewest({.backup = 2}), std::nullopt);
  EXPECT_EQ(fewest({.share = 0.7}), 2U);
  EXPECT_EQ(fewest({.gateways = {{{0, 0}}}, .max_hops = 3}), 3U);
  EXPECT_EQ(fewest({.gateways = {{{0, 0}}}, .max_hops = 2}), std::nullopt);
  // A lone gateway is a site like any other, and needs two links.
  EXPECT_EQ(fewest({.gateways = {{{0, 0}}}, .survive = 1}), 5U);
  EXPECT_NEAR(
      most_by_trial({.region = street, .siting = {}, .kind = Region::Kind::lines}, points, 2, 2.6),
      0.76, 1e-6);
}

TEST(SitedOracle, HoldsSeparatorsAndMultipliersToTheirArguments) {
  const Parts ends = as_rings(street, Region::Kind::points);
  Task task{.region = ends,
            .siting = {.allowed = {.points = {{{2, 0}}, {{5, 0}}, {{8, 0}}}}},
            .kind = Region::Kind::points};
  const Certificate rows = {.witnesses = {{{0, 0}, 1}, {{10, 0}, 1}},
                            .separators = {{{{5, 0}}, Point{0, 0}, {10, 0}, 1}},
                            .unit = 1};
  EXPECT_FALSE(check_proof(task, rows, 2, 3.5, {}));
  EXPECT_TRUE(check_proof(task, rows, 3, 3.5, {}));
  Certificate twice = rows;
  twice.separators.push_back(rows.separators[0]);
  EXPECT_TRUE(check_proof(task, twice, 3, 3.5, {}));
  task.link_ratio = 2;  // a link then passes the separator
  EXPECT_TRUE(check_proof(task, rows, 2, 3.5, {}));

  task.siting.weights = {1, 3};
  EXPECT_NEAR(share_by_multipliers(task, {.multipliers = {65'535, 65'535}}, 1, 3.5, {}), 0.75,
              1e-12);
  EXPECT_NEAR(share_by_multipliers(task, {.multipliers = {0, 65'535}}, 1, 3.5, {}), 1, 1e-12);
}

}  // namespace
}  // namespace cdcp::oracle::sited
