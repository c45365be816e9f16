// How the rings of a region lie relative to each other. Rings may touch, parts may overlap, and a
// ring may have no area. Contacts are found with exact predicates.
#pragma once

#include <cstdint>
#include <vector>

#include "geometry/frame.hpp"
#include "geometry/outline.hpp"
#include "geometry/side_tree.hpp"

namespace cdcp::detail {

struct Topology {
  double area;                        // of the union of the parts
  std::vector<std::uint32_t> island;  // for each ring, the first of the rings that land joins it to
};

// Throws InputError, with a place in world coordinates, if a ring crosses itself or a hole is
// misplaced by more than `tolerance`.
Topology check_topology(const Outline& outline, const SideTree& tree, const Frame& frame,
                        double tolerance);

// Topology::island for rings with no area, which may cross themselves and each other.
std::vector<std::uint32_t> islands_of_lines(const Outline& outline, const SideTree& tree);

}  // namespace cdcp::detail
