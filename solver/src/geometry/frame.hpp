// The local frame, in which a region has unit size and lies near the origin.
#pragma once

#include <algorithm>
#include <cmath>

#include "geometry/vec.hpp"

namespace cdcp::detail {

// Exact predicates multiply four differences. With coordinates that are multiples of 2^-110 and
// at most `local_reach` in size, those products neither underflow nor overflow.
inline constexpr double local_reach = 0x1p70;

inline double snap(double x) {
  constexpr double shift = 0x1.8p-58;
  return std::abs(x) < 0x1p-59 ? (x + shift) - shift : x;
}
inline Point snap(Point p) { return {snap(p.x), snap(p.y)}; }

// Points of the box map exactly, bar snap(): the scale is a power of two, and an axis is only
// shifted when it is so far from zero that the subtraction cannot round (Sterbenz's lemma).
class Frame {
 public:
  // A box of one point has no size, and takes that of `around`.
  explicit Frame(const Box& box, double around = 1) {
    const double size = extent(box);
    const Point mid = middle(box);
    origin_ = {std::abs(mid.x) > 2 * size ? mid.x : 0, std::abs(mid.y) > 2 * size ? mid.y : 0};
    const int exponent = std::max(std::ilogb(size > 0 ? size : around), -1022);
    unit_ = std::ldexp(1.0, exponent);
    scale_ = std::ldexp(1.0, -exponent);
    const auto exact = [reach = local_reach * unit_](double origin) {
      return origin == 0 ? reach : std::min(reach, std::abs(origin) / 2);
    };
    exact_ = {exact(origin_.x), exact(origin_.y)};
  }

  [[nodiscard]] Point to_local(Point p) const { return snap(scale_ * (p - origin_)); }
  [[nodiscard]] Point to_world(Point p) const { return origin_ + unit_ * p; }
  [[nodiscard]] double to_local(double length) const { return scale_ * length; }
  [[nodiscard]] double to_world(double length) const { return unit_ * length; }

  // Whether p maps to within local_reach.
  [[nodiscard]] bool reaches(Point p) const { return offset(p) <= local_reach * unit_; }

  // Whether p also maps exactly, as the points of the box do.
  [[nodiscard]] bool holds(Point p) const {
    return std::abs(p.x - origin_.x) < exact_.x && std::abs(p.y - origin_.y) < exact_.y;
  }

  // to_local() for any point: one out of reach is pulled in along its direction.
  [[nodiscard]] Point to_local_clamped(Point p) const {
    if (reaches(p)) return to_local(p);
    const Point away = p - origin_;
    return snap(local_reach * Point{away.x / offset(p), away.y / offset(p)});
  }

 private:
  [[nodiscard]] double offset(Point p) const {
    return std::max(std::abs(p.x - origin_.x), std::abs(p.y - origin_.y));
  }

  Point origin_;
  double unit_;
  double scale_;
  Point exact_;  // how far from the origin each axis maps exactly
};

}  // namespace cdcp::detail
