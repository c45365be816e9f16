// The area of a union of equal disks, from the Delaunay triangulation of their centers, in O(K).
// There must be a center; they may repeat or line up. The error is below 100 epsilon × radius² for
// each center.
#pragma once

#include "geometry/delaunay.hpp"

namespace cdcp::detail {

double disk_union_area(const Delaunay& centers, double radius);

}  // namespace cdcp::detail
