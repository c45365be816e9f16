// First layouts for a constrained problem, and the measuring that makes any centers a valid one.
#pragma once

#include <vector>

#include "methods/placement.hpp"

namespace cdcp::detail {

// Moves the centers onto the ground, drops those that coincide, and measures the rest with the
// existing sites that they can use. There must be a center, fixed or new. It lists no links.
Placement measure_sited(const Problem& problem, std::vector<Point> centers);
// The same for centers on the ground. It keeps their own choice of sites if that is better.
Placement measure_sited(const Problem& problem, Placement layout);

// Adds centers on the ground, towards the widest gaps, until there are problem.k or none helps.
void add_towards_gaps(const Problem& problem, std::vector<Point>& centers);

// Adds a center half way along each of the longest links that need more than `radius`, until there
// are problem.k. They need not be on the ground.
void add_relays(const Problem& problem, double radius, std::vector<Point>& centers);

// Reaches problem.k centers at the same radius, by putting the spare ones close to others. Among
// allowed points it adds none.
Placement with_all_centers(const Problem& problem, Placement layout);

// How many fixed centers are in the region, or within `margin` of it.
std::size_t fixed_near_region(const Problem& problem, double margin);

// Lets each fixed center stand in for the nearest of `centers`, until k of those are left.
// Returns the sum of the squares of the distances between them.
double make_way_for_fixed(std::span<const Point> fixed, std::size_t k, std::vector<Point>& centers);

// The same region with no constraints, whose layouts are good starts for this problem.
Problem plain_problem(const Problem& problem, std::size_t k);

// A strip pattern, less the disks that fixed centers stand in for. It is not on the ground yet.
std::vector<Point> lattice_start(const Problem& problem);

}  // namespace cdcp::detail
