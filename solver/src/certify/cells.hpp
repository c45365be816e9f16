// Cuts a region into convex cells, in each of which the nearest center is one and the same, and so
// is the m-th nearest. A quadtree keeps the centers that can matter in each box, and half-planes do
// the rest, so centers may repeat, pile up or lie anywhere.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "geometry/shape.hpp"

namespace cdcp::detail {

// A ring, of which the inside weighs so much for its signed area; or a stretch of a side, which
// does for its length.
struct Patchwork {
  struct Piece {
    Ring points;
    double density;
  };
  std::vector<Piece> areas;
  struct Stretch {
    Point from, to;
    double density;
  };
  std::vector<Stretch> sides;
};

struct Cell {
  const Ring& corners;
  const Patchwork& within;
  std::uint32_t nearest;
  std::uint32_t last;  // the m-th nearest
};

// `region` must hold all the sides of the shape. Only cells within `box` are visited, and none that
// is far from the shape. There must be m centers.
void for_each_cell(const Shape& shape, const Patchwork& region, const Box& box,
                   std::span<const Point> centers, std::uint32_t m,
                   const std::function<void(const Cell&)>& visit);

// The signed area of the part of a ring that is within the disk.
double area_in_disk(const Ring& ring, Point center, double radius);
double length_in_disk(Point from, Point to, Point center, double radius);

}  // namespace cdcp::detail
