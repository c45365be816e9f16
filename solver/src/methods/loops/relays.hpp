// Joins the rows of a pattern, and closes them into loops, in O(K log K).
#pragma once

#include <vector>

#include "methods/placement.hpp"

namespace cdcp::detail {

// Adds centers in the region until the links obey the problem's rule at `radius`, however many that
// takes. Only a link across water may stay too long. The gateways take part, and the fixed
// centers in the region. Returns those of the links that are between new centers.
std::vector<Link> join_by_relays(const Problem& problem, double radius,
                                 std::vector<Point>& centers);

// Reaches problem.k centers at the same radius. A spare one stands half way along one of the links,
// or if that is in the water, on another center.
void add_spares(const Problem& problem, std::span<const Link> links, std::vector<Point>& centers);

}  // namespace cdcp::detail
