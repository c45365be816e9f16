// The oracle's arithmetic.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

#include "cdcp_oracle/oracle.hpp"

namespace cdcp::oracle {

// Eleven more bits make a rounding error 2,000 times less than the ulp that the slack counts in,
// and the wider exponent holds the sixth power of any double. So no frame is moved or scaled.
using Real = long double;
static_assert(std::numeric_limits<Real>::digits >= 64 &&
                  std::numeric_limits<Real>::max_exponent >= 16384,
              "the oracle needs an extended long double");

inline constexpr Real pi = std::numbers::pi_v<Real>;

struct Vec {
  Real x = 0;
  Real y = 0;
  friend bool operator==(const Vec&, const Vec&) = default;
  friend bool operator<(const Vec& a, const Vec& b) { return a.x != b.x ? a.x < b.x : a.y < b.y; }
};

inline Vec widen(Point p) { return {p.x, p.y}; }
inline Point narrow(Vec v) { return {static_cast<double>(v.x), static_cast<double>(v.y)}; }

inline Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y}; }
inline Vec operator-(Vec a, Vec b) { return {a.x - b.x, a.y - b.y}; }
inline Vec operator*(Real factor, Vec v) { return {factor * v.x, factor * v.y}; }
inline Real dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y; }
inline Real cross(Vec a, Vec b) { return a.x * b.y - a.y * b.x; }
inline Real square(Vec v) { return dot(v, v); }
inline Real length(Vec v) { return std::sqrt(square(v)); }

// The middle of the circle through three points. Accurate if the angle at `apex` is not near 0 or
// 180°, and not finite if they are in line.
inline Vec circumcenter(Vec apex, Vec b, Vec c) {
  const Vec u = b - apex;
  const Vec v = c - apex;
  const Vec scaled{v.y * square(u) - u.y * square(v), u.x * square(v) - v.x * square(u)};
  return apex + (0.5L / cross(u, v)) * scaled;
}

// The fractions of the way along a segment at which it meets a circle.
inline std::vector<Real> meetings(Vec from, Vec to, Vec center, Real radius) {
  std::vector<Real> found;
  const Real span = length(to - from);
  if (span == 0) return found;
  const Real aside = cross(to - from, center - from) / span;
  if (std::abs(aside) > radius) return found;
  const Real half = std::sqrt((radius - aside) * (radius + aside));
  for (const Real step : {-half, half}) {
    const Real t = (dot(to - from, center - from) / span + step) / span;
    if (t >= 0 && t <= 1) found.push_back(t);
  }
  return found;
}

// Where two circles of one radius cross.
inline std::vector<Vec> crossings(Vec a, Vec b, Real radius) {
  const Vec apart = b - a;
  if (a == b || square(apart) > 4 * radius * radius) return {};
  const Real rise = std::sqrt(std::max<Real>(radius * radius / square(apart) - 0.25L, 0));
  const Vec aside = rise * Vec{-apart.y, apart.x};
  return {a + (0.5L * apart + aside), a + (0.5L * apart - aside)};
}

// The points in ascending order, each once.
std::vector<Vec> distinct(std::span<const Point> points);

// The spacing of doubles at the region's largest coordinate.
double ulp(const Parts& region);

// The largest coordinate, whatever its sign.
double largest_coordinate(const Parts& region);

}  // namespace cdcp::oracle
