// The one search, for every problem. It starts from a pattern, and applies the moves that the
// problem supports: descents, hops and windows where centers can slide, and swaps where they are
// picked.
//
// Layouts have exactly problem.k centers, or among allowed points only those that are needed.
#pragma once

#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// With no effort in the budget it stops after the start, which is the method `strips`: that takes a
// small fixed amount of work, and no seed.
Placement search(const Problem& problem, const Budget& budget, Run& run);

}  // namespace cdcp::detail
