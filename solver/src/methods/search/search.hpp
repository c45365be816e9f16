#pragma once

#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// Improves on strips() by descents from many starts and hops between basins. The result depends on
// the seed and the effort, and not on the number of threads.
Placement search(const Problem& problem, const Budget& budget, Run& run);

}  // namespace cdcp::detail
