// Tries every choice among a handful of allowed points. Set covering settles early on which groups
// of linked sites to use, and among so few, that can cost a site or a step in the radius.
#pragma once

#include <vector>

#include "methods/placement.hpp"
#include "methods/run.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

// Every layout of at most `most` new centers, measured, fewest first. There are none if the ground
// is not a few points or if no link is needed, and some are missing if the run is stopped.
std::vector<Placement> all_choices(const Problem& problem, std::size_t most, Run& run);

}  // namespace cdcp::detail
