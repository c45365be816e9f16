// The patterns for --survive and --backup: rows that are closed into loops, and layers of them.
// docs/survival.md describes them.
#pragma once

#include "methods/placement.hpp"

namespace cdcp::detail {

// Whether the driver takes a problem that asks for more than trees: all of an area or of lines is
// to be covered, centers may stand all over it, and there is no limit on hops. It does not depend
// on problem.k.
bool suits_loops(const Problem& problem);

// A measured layout of exactly problem.k centers, some of which may coincide. It is deterministic,
// and takes near-linear time. Its radius is infinite if there are fewer disks than a place needs.
Placement loop_layout(const Problem& problem);

// The same demand and ground, with a limit on hops. No descent knows of that.
bool suits_spokes(const Problem& problem);

// Likewise, or "none found" if a pattern takes more than problem.k at any radius. It wastes up to a
// hop, so it is for many centers and many hops.
Placement spoke_layout(const Problem& problem);

}  // namespace cdcp::detail
