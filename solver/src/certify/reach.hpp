// How far the region is from every place where a center may stand. No number of disks does with
// less. The problem must have some ground or a fixed center.
#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace cdcp::detail {

struct Reach {
  Point place;      // in the region
  double distance;  // from the ground and from the fixed centers
};

// The farthest place. Among allowed points it is exact. Otherwise it is good to a part in 10⁴ if it
// is beyond `floor`, unless that takes too many steps; the distance is true of the place
// regardless.
Reach farthest_from_sites(const Problem& problem, double floor);

// A few thousand points of the region, among them about the farthest from the ground.
std::vector<Point> remote_places(const Shape& shape, const Ground& ground);

}  // namespace cdcp::detail
