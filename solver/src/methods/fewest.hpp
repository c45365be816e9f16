// The fewest disks for a given radius, which is in the local frame.
#pragma once

#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// The least k whose lower bound allows the radius. Throws InputError if there is none.
std::size_t proven_min_disks(const Problem& problem, double radius);

// The smallest layout found that needs at most `radius`, trying problem.k disks and up.
Placement fewest(const Problem& problem, double radius, Run& run);

}  // namespace cdcp::detail
