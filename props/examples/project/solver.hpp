// Put your solver here. This one lays its disks in a row, and so has no guarantee.
#pragma once

#include <cdcp/testing/solver.hpp>
#include <cdcp/verify.hpp>

inline cdcp::testing::Answer one_row(const cdcp::testing::Case& given) {
  const auto [low, high] = given.region.bounds();
  cdcp::testing::Answer answer;
  for (std::size_t i = 0; i < given.k; ++i) {
    const double x = low.x + (high.x - low.x) * (i + 0.5) / given.k;
    answer.centers.push_back(given.region.nearest({x, (low.y + high.y) / 2}));
  }
  answer.radius = verify(given.region, answer.centers, {}, given.link_ratio, 1).needed_radius;
  return answer;
}
