// Adds centers where a layout is weakest: in its widest gaps and along its longest links. To repair
// is to add them until a radius holds, and to fill is to add them until there are k. Centers that
// are there already keep their places. In a region of fewer than k points, some have to repeat.
#pragma once

#include <vector>

#include "methods/placement.hpp"

namespace cdcp::detail {

// Until the centers cover and connect at `radius`, or nothing helps, or there are problem.k of
// them. The most needed come first. Centers must be in the region, and stay so.
void repair(const Problem& problem, double radius, std::vector<Point>& centers);

// Until there are problem.k of them.
void fill(const Problem& problem, std::vector<Point>& centers);

// Any centers, at most problem.k, made into a measured layout of k distinct ones in the region.
// `radius` is about the radius that they need.
Placement fill_and_measure(const Problem& problem, std::vector<Point> centers, double radius);

}  // namespace cdcp::detail
