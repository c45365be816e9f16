// Euclidean minimum spanning trees, in O(K log K). No tree has a shorter longest link. Points that
// repeat are joined by links of length 0, one point gives no link, and ties are broken the same way
// on every run.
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
