// The `strips` method. It is deterministic and always gives exactly k centers. For one disk, or a
// region of one point, it gives the optimum.
#pragma once

#include <vector>

#include "geometry/simplify.hpp"
#include "methods/strips/lattice.hpp"

namespace cdcp::detail {

// Up to here, spare disks go where they help and the radius is measured. That takes a
// triangulation, and gains nothing that shows on a larger lattice.
inline constexpr std::size_t max_measured = 3000;

// The problem of laying k disks over a shape, with this problem's links and nothing else of it.
Problem pattern_problem(const Problem& problem, const Shape& shape, std::size_t k);

// The best strip pattern that is found, in near-linear time. In a convex shape the combs, the
// zigzag and Algorithm 1 compete as well. In any other, a few disks are grown one at a time.
Placement strips(const Problem& problem);

// The rings that a lattice is fitted to, for radii of about `radius`.
Simplified lattice_outline(const Shape& shape, double radius);

// Directions worth running rows in: that of the diameter, then those of the main sides.
std::vector<Point> main_directions(const Shape& shape, const Simplified& outline);

struct Fit {
  double radius = infinity;
  Point along = {};
  Pattern pattern = {};
};

// The smallest lattice that needs at most `budget` disks. Its radius is infinite if none is below
// `limit`, and never below `low`.
Fit best_fit(const Problem& problem, const Simplified& outline, std::size_t budget, double low,
             double limit);

// Projects a lattice, and adds centers at both ends of wide straits.
void land_lattice(const Problem& problem, Placement& lattice);

// Projects a lattice, and outside convex shapes adds the centers that its cover and links then lack
// at its radius, up to problem.k of them.
std::vector<Point> repair_lattice(const Problem& problem, Placement lattice);

}  // namespace cdcp::detail
