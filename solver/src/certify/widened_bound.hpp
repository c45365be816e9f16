// The widened-area bound. Disks that cover a shape cover it widened by δ once they grow by δ, and
// their links do not grow. It holds for every problem, wherever the centers stand.
#pragma once

#include "problem/problem.hpp"

namespace cdcp::detail {

struct WidenedBound {
  double radius = 0;
  double widening = 0;  // the δ that proves it
};

// Zero unless it is above `floor`; no area is measured that could not be. The larger of it and
// `floor` never grows with k, nor with one more existing site.
WidenedBound widened_bound(const Problem& problem, double floor);

// What that one δ proves, if it is on the ladder, and else 0.
double widened_at(const Problem& problem, double widening);

}  // namespace cdcp::detail
