// A region whose sides lie far closer together than a radius, such as a star of 100,000 rays, is
// all but solid to a disk. No simplification of its rings helps, since each side is long. Methods
// solve its silhouette instead, and measure the result against the region itself.
#pragma once

#include <memory>

#include "methods/placement.hpp"

namespace cdcp::detail {

// Null unless it has a far shorter outline. `radius` is at most about that of a good layout.
std::unique_ptr<const Shape> stand_in_for(const Problem& problem, double radius);

// A layout for the stand-in, moved into the problem's own region and measured there.
Placement bring_back(const Problem& problem, const Shape& stand_in, Placement layout);

}  // namespace cdcp::detail
