// Cuts the plane into trapezoids at every vertex and crossing, and counts how often each ring
// winds round each. That settles any way in which rings can touch, with no special cases, in
// O(vertices × sides above one another).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "geometry/outline.hpp"

namespace cdcp::detail {

struct Misplaced {
  enum Kind { ring_winds_wrongly, hole_outside, holes_overlap } kind;
  std::uint32_t ring;
  Point place;  // inside the offending patch
};

struct Sweep {
  double area = 0;                 // of the union of the parts
  std::optional<Misplaced> fault;  // the first patch thicker than the tolerance
};

// `cuts` holds the x of every place where two sides cross.
Sweep sweep_slabs(const Outline& outline, std::vector<double> cuts, double tolerance);

}  // namespace cdcp::detail
