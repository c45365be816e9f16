// Radii that no layout can beat. docs/methods.md has the proofs.
#pragma once

#include <cstddef>

#include "geometry/shape.hpp"

namespace cdcp::detail {

// In the local frame. It never grows with k.
double lower_bound(const Shape& shape, std::size_t k, double link_ratio);

// What the widest strait needs, whatever the number of disks.
double strait_bound(const Shape& shape, double link_ratio);

// The center in the region that needs the least radius alone, and bounds on that radius.
EnclosingCircle best_single_disk(const Shape& shape);

}  // namespace cdcp::detail
