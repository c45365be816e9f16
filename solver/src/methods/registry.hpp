#pragma once

#include "methods/placement.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// Runs the method that the options name.
Placement run_method(const Problem& problem, const Budget& budget, Run& run);

}  // namespace cdcp::detail
