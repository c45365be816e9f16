// WGS 84, and points in space. Lengths are metres.
#pragma once

#include <cmath>
#include <numbers>

#include "cdcp_oracle/ground.hpp"

namespace cdcp::oracle::ground {

inline constexpr double major = 6'378'137;
inline constexpr double flattening = 1 / 298.257223563;
inline constexpr double minor = major * (1 - flattening);
inline constexpr double eccentricity2 = flattening * (2 - flattening);
// The least and the greatest radius of curvature.
inline constexpr double tightest = minor * minor / major;
inline constexpr double flattest = major * major / minor;

inline constexpr double pi = std::numbers::pi;
inline constexpr double degree = pi / 180;
inline constexpr double noise = 1e-8;  // a few ulp of a coordinate

struct Xyz {
  double x, y, z;
};

inline Xyz operator-(Xyz a, Xyz b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Xyz operator*(double factor, Xyz a) { return {factor * a.x, factor * a.y, factor * a.z}; }
inline double dot(Xyz a, Xyz b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double norm(Xyz a) { return std::sqrt(dot(a, a)); }
inline Xyz cross(Xyz a, Xyz b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// The unit normal.
[[nodiscard]] Xyz up_at(Point lonlat);

struct Place {
  explicit Place(Point degrees);

  Point lonlat;
  Xyz xyz;
};

// No geodesic is shorter than the chord between its ends.
inline double chord(const Place& a, const Place& b) { return norm(a.xyz - b.xyz); }

}  // namespace cdcp::oracle::ground
