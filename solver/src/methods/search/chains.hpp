// A start for when links are short. Good layouts are then made of chains of taut links, and a
// descent can neither move a center from one chain to another nor turn a chain. So this continues
// the chains that the existing sites have begun. Lengths are in the search's units.
#pragma once

#include <vector>

#include "methods/search/random.hpp"
#include "methods/search/terrain.hpp"

namespace cdcp::detail {

// At most k new centers, the surest first; none if no two fixed centers are about `link` apart.
std::vector<Point> continue_chains(const Terrain& terrain, std::size_t k, double link,
                                   Random& random);

}  // namespace cdcp::detail
