// The oracle for siting, on cases whose answers are plain to see.
#include "cdcp_oracle/sited.hpp"

#include <gtest/gtest.h>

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
  // The far site does not help, and the near one does.
  EXPECT_TRUE(is_the_limit({street, {.existing = {{{0, 50}}, {{1, 1}}}}}, 1, "nearby sites", 2.5));
}

}  // namespace
}  // namespace cdcp::oracle::sited
