// Lloyd's algorithm, with the middle of the smallest enclosing circle for the centroid.
#pragma once

#include "methods/placement.hpp"

namespace cdcp::detail {

// Moves each center of a measured layout towards the middle of what it must reach: the corners of
// its cell, and the centers that it is linked to. The result is never worse.
Placement lloyd(const Problem& problem, Placement layout);

}  // namespace cdcp::detail
