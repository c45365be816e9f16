// How much any number of new centers can cover, and why that is too little.
#pragma once

#include "methods/anneal/supply.hpp"
#include "methods/fewest.hpp"

namespace cdcp::detail {

struct InReach {
  double share;
  Placement layout;  // enough of the sites to show where the reach ends
  std::vector<Gap> gaps;
};

// Beside allowed lines and polygons it is taken at 0.99 × radius, which finitely many centers
// reach.
InReach in_reach(const Problem& problem, const Weighing& weighing, double radius);

// Names the place, the part of the problem that stands in the way, and what would do.
[[noreturn]] void refuse_supply(const Problem& problem, const Weighing& weighing, const Goal& goal,
                                const Supply& supply, Run& run);

}  // namespace cdcp::detail
