#pragma once

#include "methods/layout.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// Runs the method that the options name.
Layout run_method(const Problem& problem, const Aim& aim, Run& run);

}  // namespace cdcp::detail
