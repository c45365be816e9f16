// A large lattice in a region that is not convex. Only the disks along the shore are projected,
// repaired and measured; those inland are right by construction, and are only written out.
#pragma once

#include <optional>

#include "geometry/simplify.hpp"
#include "methods/placement.hpp"

namespace cdcp::detail {

// Exactly k centers, with their links. None if too little of the region is inland, or if its shore
// cannot be repaired at the lattice's radius. No layout has a radius below `low`.
std::optional<Placement> lay_by_shore(const Problem& problem, double low);

}  // namespace cdcp::detail
