#pragma once

#include "methods/layout.hpp"

namespace cdcp::detail {

// Moves each center of a measured layout towards the middle of what it must reach: the corners of
// its cell, and the centers that it is linked to. The result is never worse.
Layout relax(const Problem& problem, Layout layout);

}  // namespace cdcp::detail
