#pragma once

#include "methods/layout.hpp"
#include "methods/run.hpp"

namespace cdcp::detail {

// How hard to try. Methods that do a fixed amount of work ignore it.
struct Aim {
  double effort;
  double good_enough = 0;  // a radius at which to stop
};

// Runs the method that the options name.
Layout run_method(const Problem& problem, const Aim& aim, Run& run);

}  // namespace cdcp::detail
