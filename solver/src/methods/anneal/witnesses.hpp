// Places that stand for the demand at one radius, each with the weight that is nearest to it.
#pragma once

#include <span>
#include <vector>

#include "certify/weighing.hpp"
#include "methods/swaps/sampler.hpp"

namespace cdcp::detail {

struct Witnesses {
  std::vector<Point> places;
  std::vector<double> weights;
  bool is_exact = false;  // they are the demand's own points
};

// Points are merged if `sites` would cover too many. Unless `weighed`, each sample weighs 1.
Witnesses witnesses_for(const Problem& problem, const Weighing& weighing, double radius,
                        std::span<const Point> sites, bool weighed, const Focus& focus = {});

}  // namespace cdcp::detail
