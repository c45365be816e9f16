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

}  // namespace
}  // namespace cdcp::oracle::sited
