#pragma once

#include <vector>

#include "geometry/delaunay.hpp"

namespace cdcp::detail {

// A Euclidean minimum spanning tree, as links between the caller's indices of the sites.
std::vector<Link> minimum_spanning_tree(const Delaunay& mesh);

}  // namespace cdcp::detail
