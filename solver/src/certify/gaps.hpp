// The points of a region that are farthest from a set of centers. Such a point is a corner of a
// Voronoi cell clipped to the region: a Voronoi vertex inside it, a vertex of its outline, or a
// place where a side passes from one cell to the next.
//
// Nothing is sampled, and distances are good to a few ulp. There must be a center; they may repeat,
// line up or lie outside. A corner that several cells share may be reported more than once.
#pragma once

#include <cstdint>
#include <vector>

#include "geometry/delaunay.hpp"
#include "geometry/shape.hpp"

namespace cdcp::detail {

struct Gap {
  static constexpr std::uint32_t interior = ~0U;

  Point place;
  double distance = 0;            // to the nearest center
  std::uint32_t center = 0;       // the index of that center
  std::uint32_t ring = interior;  // the side that the place is on, if any
  std::uint32_t side = 0;
};

// Its distance is the covering radius.
Gap widest_gap(const Shape& shape, const Delaunay& centers);

// Every corner that is farther than `radius` from the centers.
std::vector<Gap> gaps_wider_than(double radius, const Shape& shape, const Delaunay& centers);

// The widest gap of each center that has one, widest first.
std::vector<Gap> widest_of_each_center(std::vector<Gap> gaps);

}  // namespace cdcp::detail
