// The area of a shape once it is widened by δ, on a fixed ladder of δ. It is measured as the union
// of disks round points of the shape, so it is never too large, and as a rule under 1% too small.
//
// A rung is measured when it is first asked for, from a bounded number of points, and then kept.
// Threads may share it.
#pragma once

#include <array>
#include <cstddef>
#include <mutex>

#include "geometry/shape.hpp"

namespace cdcp::detail {

class WidenedArea {
 public:
  explicit WidenedArea(const Shape& shape);

  // A single point has no rungs.
  [[nodiscard]] std::size_t rung_count() const { return rung_count_; }
  // δ starts at the size of the shape, and falls by √2 a rung.
  [[nodiscard]] double widening(std::size_t rung) const;
  [[nodiscard]] double at_least(std::size_t rung) const;
  // In O(1), and never below at_least().
  [[nodiscard]] double at_most(std::size_t rung) const;

 private:
  // Its two rungs share a triangulation.
  struct Octave {
    std::once_flag measured;
    std::array<double, 2> areas = {};
  };
  static constexpr std::size_t max_octaves = 16;

  void measure(std::size_t octave) const;

  const Shape& shape_;
  double length_;
  double hull_area_;
  double hull_length_;
  std::size_t rung_count_ = 0;
  mutable std::array<Octave, max_octaves> octaves_;
};

}  // namespace cdcp::detail
