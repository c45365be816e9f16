// What each piece of the region counts for. By default that is the area of the union, or where
// there is none the length, or else 1 for each point, in the user's units.
#pragma once

#include <vector>

#include "certify/cells.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

struct Weighing {
  explicit Weighing(const Problem& problem);

  Patchwork region;           // with all sides; those of an area weigh nothing
  std::vector<Point> points;  // the parts that are one
  std::vector<double> point_weights;
  double total = 0;
  double to_user = 1;     // below 1 where the weights are scaled up, since they would underflow
  bool overlaps = false;  // whether the densities of several areas add up somewhere
};

// The least area that holds that share of the weight, and the most that an area can hold. They are
// 0 and 1 unless all weight is on areas that do not overlap.
double area_for_share(const Weighing& weighing, double share);
double share_for_area(const Weighing& weighing, double area);

}  // namespace cdcp::detail
