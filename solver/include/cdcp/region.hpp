// The set of points to cover: one or more polygons, with or without dents and holes.
//
//   cdcp::Region field({{0, 0}, {10, 0}, {10, 4}, {4, 4}, {4, 9}, {0, 9}});
//
// A Region is valid by construction, immutable, cheap to copy and safe to share between threads.
// It is the union of its parts and includes every side of every ring, so a spike must be covered
// too. It may have no area: one vertex makes a point, and collinear vertices make a segment.
//
// Accepted: either winding, open or closed rings, repeated and collinear vertices, spikes, rings
// that touch, parts that share a side or overlap. Refused with an InputError: no vertices or too
// many, a coordinate that is not finite or is too large, a ring that crosses itself, a hole that
// leaves its polygon or overlaps another hole. Dents and crossings within 8 ulp of the largest
// coordinate count as rounding.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

#include "cdcp/error.hpp"
#include "cdcp/point.hpp"

namespace cdcp {

namespace detail {
class Shape;
}

class Region {
 public:
  enum class Kind { area, lines, points };

  explicit Region(Ring outline);
  explicit Region(std::initializer_list<Point> outline) : Region(Ring(outline)) {}
  explicit Region(Polygon polygon);
  explicit Region(std::vector<Polygon> parts);

  // Declared so that moving copies, and leaves no empty Region behind.
  Region(const Region&) = default;
  Region& operator=(const Region&) = default;

  // Roads, pipes or coasts, which may cross. Each is a part whose ring goes there and back.
  [[nodiscard]] static Region of_lines(const std::vector<Line>& lines);
  // Houses or meters. Each is a part of one vertex.
  [[nodiscard]] static Region of_points(std::span<const Point> points);
  [[nodiscard]] Kind kind() const;

  // The convex hull of points in any order.
  [[nodiscard]] static Region hull_of(std::span<const Point> points);
  [[nodiscard]] Region hull() const;

  // The rings as given, but open, with no vertex equal to the one before it, outer rings
  // counter-clockwise and holes clockwise.
  [[nodiscard]] const std::vector<Polygon>& parts() const;
  [[nodiscard]] std::size_t vertex_count() const;
  [[nodiscard]] bool is_convex() const;
  [[nodiscard]] double area() const;
  [[nodiscard]] double diameter() const;
  [[nodiscard]] Box bounds() const;

  // The point of the region that is nearest to `point`: itself, if it is inside.
  [[nodiscard]] Point nearest(Point point) const;

  // The tolerance of every promise: 1e-9 × radius + 8 ulp of the largest coordinate.
  [[nodiscard]] double slack(double radius) const;

 private:
  friend class detail::Shape;
  Region(std::vector<Polygon> parts, Kind kind);

  std::shared_ptr<const detail::Shape> shape_;
};

}  // namespace cdcp
