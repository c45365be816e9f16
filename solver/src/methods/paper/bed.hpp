// A bed of flowers, pasted side by side and stacked to cover a rectangle (sections 3.1 and 3.2).
#pragma once

#include <cstddef>

#include "geometry/calipers.hpp"
#include "methods/paper/flower.hpp"
#include "methods/placement.hpp"

namespace cdcp::detail {

struct Bed {
  double radius = infinity;  // stays so if no bed fits
  const Flower* flower = nullptr;
  const Prefix* last_column = nullptr;
  double side = 0;  // h
  std::size_t rows = 0;
  std::size_t columns = 0;  // the last one included
};

// The bed of this flower with the most rows that needs at most k disks.
Bed plan_bed(const Flower& flower, double length, double height, std::size_t k);

// Not yet projected, and with room for k centers.
Placement lay_bed(const Rectangle& rectangle, const Bed& bed, std::size_t k);

}  // namespace cdcp::detail
