// Chains of relays that run out from the gateways, so that no center of a pattern is too many hops
// from them.
#pragma once

#include <vector>

#include "methods/placement.hpp"

namespace cdcp::detail {

// Adds centers in the region until links of ρ × `radius` obey rule.max_hops, in about O(K log K).
// False if they cannot, or if that takes more than problem.k. Each chain begins and ends at a
// center, so a network that survives still does. No fixed center but the gateways takes part.
bool add_spokes(const Problem& problem, double radius, std::vector<Point>& centers);

}  // namespace cdcp::detail
