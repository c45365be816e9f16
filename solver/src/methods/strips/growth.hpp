// Few disks in a region that is not convex. A lattice fits it well or badly by luck, so the layout
// is grown instead, one disk at a time. Each count goes through all those below it, and so the
// radius does not rise with K.
#pragma once

#include "methods/placement.hpp"

namespace cdcp::detail {

// Whether K is small enough, and the outline plain enough, for growing to be quick.
bool can_grow(const Problem& problem);

// Takes O(K (K + n)).
Placement grow(const Problem& problem);

}  // namespace cdcp::detail
