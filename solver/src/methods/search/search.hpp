#pragma once

#include "methods/layout.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// Improves on strips() by descents from many starts and hops between basins. The result depends on
// the seed and the effort, and not on the number of threads.
Layout search(const Problem& problem, const Aim& aim, Run& run);

}  // namespace cdcp::detail
