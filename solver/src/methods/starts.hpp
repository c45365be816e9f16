// First layouts for any problem, from patterns that know nothing of its ground or its sites.
#pragma once

#include <vector>

#include "methods/placement.hpp"

namespace cdcp::detail {

// The links that the rule needs among centers whose first are the gateways, shortest first.
std::vector<Link> links_of(std::span<const Point> centers, NetworkRule rule);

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

// A strip pattern, less the disks that fixed centers stand in for, moved onto the ground and
// measured. `unbent` gets the radius of the pattern itself.
Placement pattern_layout(const Problem& problem, double& unbent);

// For points that must be linked: centers at even steps along their shortest tree, measured.
Placement along_tree(const Problem& problem);

}  // namespace cdcp::detail
