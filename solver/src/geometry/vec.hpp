// Vector arithmetic on Point, and boxes. Lengths assume the local frame, where squares are safe.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <type_traits>

#include "cdcp/point.hpp"

namespace cdcp {

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double s, Point a) { return {s * a.x, s * a.y}; }
inline void operator+=(Point& a, Point b) { a = a + b; }
inline void operator-=(Point& a, Point b) { a = a - b; }

}  // namespace cdcp

namespace cdcp::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline double square(double x) { return x * x; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm2(Point a) { return dot(a, a); }
inline double norm(Point a) { return std::sqrt(norm2(a)); }
inline Point left_of(Point a) { return {-a.y, a.x}; }
inline Point unit(Point a) { return norm2(a) > 0 ? (1 / norm(a)) * a : Point{1, 0}; }
inline Point direction(double angle) { return {std::cos(angle), std::sin(angle)}; }
inline Point between(Point a, Point b, double t) { return a + t * (b - a); }
inline bool xy_less(Point a, Point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }

// Safe at any scale, unlike norm(a - b).
inline double world_distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

inline Point nearest_on_segment(Point p, Point a, Point b) {
  const double along = dot(p - a, b - a);
  if (along <= 0) return a;
  const double length2 = norm2(b - a);
  return along >= length2 ? b : between(a, b, along / length2);
}

// Free of the rounding along the segment that measuring to nearest_on_segment() would add.
inline double distance2_to_segment(Point p, Point a, Point b) {
  const Point side = b - a;
  if (dot(p - a, side) <= 0) return norm2(p - a);
  if (dot(p - b, side) >= 0) return norm2(p - b);
  return square(cross(side, p - a)) / norm2(side);
}

inline constexpr Box empty_box = {{infinity, infinity}, {-infinity, -infinity}};

inline void extend(Box& box, Point p) {
  box.min = {std::min(box.min.x, p.x), std::min(box.min.y, p.y)};
  box.max = {std::max(box.max.x, p.x), std::max(box.max.y, p.y)};
}

inline Box box_of(std::span<const Point> points, Box box = empty_box) {
  for (const Point p : points) extend(box, p);
  return box;
}

inline Point middle(const Box& box) { return 0.5 * (box.min + box.max); }
inline double extent(const Box& box) {
  return std::max(box.max.x - box.min.x, box.max.y - box.min.y);
}

inline Box grown(const Box& box, double margin) {
  return {box.min - Point{margin, margin}, box.max + Point{margin, margin}};
}
inline Box box_round(Point center, double reach) { return grown({center, center}, reach); }
inline bool overlap(const Box& a, const Box& b) {
  return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

inline double distance2_to_box(Point p, const Box& box) {
  return square(std::max({box.min.x - p.x, p.x - box.max.x, 0.0})) +
         square(std::max({box.min.y - p.y, p.y - box.max.y, 0.0}));
}

inline Ring scaled(Ring points, double factor) {
  for (Point& p : points) p = factor * p;
  return points;
}

// The ring, with no area, that follows a line to its end and returns.
inline Ring there_and_back(Line line) {
  for (std::size_t i = line.size(); i-- > 2;) line.push_back(line[i - 1]);
  return line;
}

// Calls visit(a, b) for every side of a ring.
template <class Visit>
void for_each_side(std::span<const Point> ring, Visit visit) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    visit(ring[i], ring[i + 1 < ring.size() ? i + 1 : 0]);
  }
}

// Calls visit(ring) for every ring of a polygon or of a list of them, const or not.
template <class Polygons, class Visit>
void for_each_ring(Polygons& polygons, Visit visit) {
  if constexpr (std::is_same_v<std::remove_const_t<Polygons>, Polygon>) {
    visit(polygons.outer);
    for (auto& hole : polygons.holes) visit(hole);
  } else {
    for (auto& polygon : polygons) for_each_ring(polygon, visit);
  }
}

// Positive for a counter-clockwise ring.
inline double signed_area(std::span<const Point> ring) {
  double twice = 0;
  for_each_side(ring, [&](Point a, Point b) { twice += cross(a - ring[0], b - a); });
  return twice / 2;
}

inline double perimeter(std::span<const Point> ring) {
  double length = 0;
  for_each_side(ring, [&](Point a, Point b) { length += norm(b - a); });
  return length;
}

}  // namespace cdcp::detail
