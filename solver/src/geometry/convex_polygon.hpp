// Nearest points of a convex polygon, which may be a segment or a point.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/vec.hpp"

namespace cdcp::detail {

class ConvexPolygon {
 public:
  // `hull` is as convex_hull() returns it.
  explicit ConvexPolygon(std::span<const Point> hull);

  // A quick test that holds for most inner points, and for no outer one.
  [[nodiscard]] bool surely_contains(Point p) const {
    const double column = (p.x - left_) * columns_per_unit_;
    if (!(column > 0 && column < column_count)) return false;
    const Span& span = columns_[static_cast<std::size_t>(static_cast<int>(column))];
    return p.y > span.low && p.y < span.high;
  }

  // In O(log n), and in O(1) if the answer is at or next to the side `hint`, which is updated.
  [[nodiscard]] Point nearest(Point p, std::uint32_t& hint) const {
    if (surely_contains(p)) return p;
    Point foot;
    return owns(sides_[hint], p, foot) ? foot : search(p, hint);
  }

  // Moves every point to its nearest.
  void project(std::span<Point> points) const;

  // The same point, by trying every side in turn: Θ(n).
  [[nodiscard]] Point nearest_by_scan(Point p) const;

  [[nodiscard]] double distance(Point p, std::uint32_t& hint) const;

 private:
  struct Side {
    Point from;
    Point to;
    Point step;      // to − from
    Point previous;  // the step of the side before
    double inverse_length2;
  };
  struct Span {
    double low;
    double high;
  };
  static constexpr int column_count = 256;

  // Whether p is outside with its nearest point on this side, short of the far end. If so, that
  // point goes in `foot`.
  static bool owns(const Side& side, Point p, Point& foot) {
    const Point offset = p - side.from;
    const double along = dot(offset, side.step);
    if (along > 0) {
      if (cross(side.step, offset) >= 0 || dot(p - side.to, side.step) >= 0) return false;
      foot = side.from + (along * side.inverse_length2) * side.step;
      return true;
    }
    foot = side.from;
    // At a nearly flat corner, rounding could let inner points pass the first test.
    return dot(offset, side.previous) >= 0 &&
           (dot(side.step, side.previous) <= 0 || cross(side.step, offset) < 0 ||
            cross(side.previous, offset) < 0);
  }

  [[nodiscard]] Point search(Point p, std::uint32_t& hint) const;
  [[nodiscard]] Point nearest_if_unowned(Point p, std::uint32_t& hint) const;
  void fill_columns(std::span<const Point> hull);

  std::vector<Side> sides_;
  std::vector<std::uint32_t> sharp_;             // the sides that start at an acute corner
  std::array<std::uint32_t, 5> quarters_ = {};   // where the sides' direction enters each quadrant
  std::array<Span, column_count> columns_ = {};  // heights that are inside all across a column
  double left_ = 0;
  double columns_per_unit_ = 0;
};

}  // namespace cdcp::detail
