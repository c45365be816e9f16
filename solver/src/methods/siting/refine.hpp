// The search's descents and hops, under constraints. The existing sites that a layout uses stay in
// use while it is refined. Work is counted as in Stress::work().
//
// Both functions take a measured layout, and give one that is never worse.
#pragma once

#include "methods/placement.hpp"
#include "methods/run.hpp"
#include "methods/search/random.hpp"

namespace cdcp::detail {

// One descent, of about `work`.
Placement descend_sited(const Problem& problem, Placement layout, double work, Run& run);

// Population basin hopping with restarts, until the work is spent or the radius is `target`. The
// result does not depend on the number of threads.
Placement hop_sited(const Problem& problem, Placement layout, double work, double target,
                    Random& random, Run& run);

}  // namespace cdcp::detail
