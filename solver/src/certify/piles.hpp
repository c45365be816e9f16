// Projection piles centers up on the outline of a convex region, and few of those are needed to
// cover it. This sets most of them aside. It is only a guess: what is kept must still be checked.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/shape.hpp"

namespace cdcp::detail {

class Piles {
 public:
  // The outline must not be millions of radii long.
  Piles(const Shape& shape, double radius);

  // The centers that are kept, in their order: all of them, unless the shape is convex.
  [[nodiscard]] std::vector<Point> thin(std::span<const Point> centers);

  // Appends those that were set aside and may reach one of the places. False if there are none.
  bool restore_near(std::span<const Point> places, std::vector<Point>& centers) const;

 private:
  // The outline is cut into slots of equal length.
  [[nodiscard]] std::uint32_t slot_of(const SideTree::Side& side, Point p) const;

  struct Spare {
    std::uint32_t center;
    std::uint32_t slot;
  };

  const Shape& shape_;
  double radius_;
  std::vector<double> walked_ = {0};  // to each vertex, and back to the first
  std::size_t slot_count_ = 0;
  std::span<const Point> centers_;
  std::vector<Spare> spares_;
};

}  // namespace cdcp::detail
