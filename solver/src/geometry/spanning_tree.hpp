#pragma once

#include <vector>

#include "geometry/delaunay.hpp"

namespace cdcp::detail {

// A Euclidean minimum spanning tree, as links between the caller's indices of the sites.
std::vector<Link> minimum_spanning_tree(const Delaunay& mesh);

// The same for points in world coordinates, whose distances may differ by any factor.
std::vector<Link> minimum_spanning_tree_at_any_scale(std::span<const Point> points,
                                                     unsigned threads);

}  // namespace cdcp::detail
