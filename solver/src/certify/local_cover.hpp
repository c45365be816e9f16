// Proves that a large layout covers a shape at a given radius, mostly without a triangulation.
//
// If a center is ringed by triangles whose circumradii are within the radius, so is its Voronoi
// cell. Only the centers with no such fan, along the outline as a rule, are left to gaps.hpp.
#pragma once

#include <span>

#include "geometry/shape.hpp"

namespace cdcp::detail {

// False says nothing: a layout may be too near its outline for this to pay. The centers must have
// been through snap(). The result does not depend on the number of threads.
bool surely_covers(const Shape& shape, std::span<const Point> centers, double radius,
                   unsigned threads);

}  // namespace cdcp::detail
