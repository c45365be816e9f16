#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cdcp/testing.hpp>
#include <cmath>

#include "solver.hpp"

TEST(OneRow, KeepsEveryPromise) {
  const auto result = cdcp::testing::check(one_row, {.max_k = 100, .bound = INFINITY});
  EXPECT_TRUE(result.ok()) << result;
}

RC_GTEST_PROP(OneRow, NeedsNoMoreThanTheDiameter, ()) {
  const cdcp::testing::Case given = *cdcp::testing::cases({.max_k = 100});
  const double radius = one_row(given).radius;
  RC_ASSERT(radius <= given.region.diameter() + given.region.slack(radius));
}
