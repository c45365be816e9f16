// The `strips` method. It is deterministic and always gives exactly k centers. For one disk, or a
// region of one point, it gives the optimum.
#pragma once

#include <vector>

#include "geometry/simplify.hpp"
#include "methods/placement.hpp"

namespace cdcp::detail {

// The best strip pattern that is found, in near-linear time. In a convex shape plain rows and
// Algorithm 1 compete as well.
Placement strips(const Problem& problem);

// The rings that a lattice is fitted to, for radii of about `radius`.
Simplified lattice_outline(const Shape& shape, double radius);

// Directions worth running rows in: that of the diameter, then those of the main sides.
std::vector<Point> main_directions(const Shape& shape, const Simplified& outline);

// Projects a lattice, and outside convex shapes adds the centers that its cover and links then lack
// at its radius, up to problem.k of them.
std::vector<Point> repair_lattice(const Problem& problem, Placement lattice);

}  // namespace cdcp::detail
