// The moves for centers that can slide: descents from many starts, hops between basins, and
// windows. The existing sites that a layout uses stay in use while it is improved. Both functions
// take a measured layout, and give one that is never worse. Work is counted as in Stress::work().
#pragma once

#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// One descent, of about `work`.
Placement descend(const Problem& problem, Placement layout, double work, Run& run);

// Until the budget is spent, or its target met. The result depends on the seed and the effort, and
// not on the number of threads.
Placement hop_between_basins(const Problem& problem, Placement layout, const Budget& budget,
                             Run& run);

// What effort 1 pays for.
double work_per_effort(const Problem& problem, const Run& run);

}  // namespace cdcp::detail
