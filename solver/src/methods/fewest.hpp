// The fewest disks for a given radius, which is in the local frame.
#pragma once

#include "methods/layout.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// The least k whose lower bound allows the radius. Throws InputError if there is none.
std::size_t proven_min_disks(const Shape& shape, double radius, double link_ratio);

// The smallest layout found that needs at most `radius`, trying problem.k disks and up.
Layout fewest(const Problem& problem, double radius, Run& run);

}  // namespace cdcp::detail
