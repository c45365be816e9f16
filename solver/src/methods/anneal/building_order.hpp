// The order in which to build a layout, so that it holds and serves much if the money stops early.
#pragma once

#include <vector>

#include "methods/placement.hpp"

namespace cdcp::detail {

// Sorts the new centers so that each prefix keeps the number of networks and the limit on hops, and
// returns the weight that each adds, with the fixed centers that it links in.
std::vector<double> put_in_building_order(const Problem& given, Placement& layout, double radius,
                                          double link);

// Drops the last centers of that order while they add nothing, unless the layout must survive.
void drop_idle_centers(const Problem& problem, Placement& layout, double radius, double link);

}  // namespace cdcp::detail
