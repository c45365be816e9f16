// Geodesics on WGS 84, and the azimuthal equidistant projection. Only earth.cpp sees GeographicLib.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

#include "geometry/vec.hpp"

namespace cdcp::lonlat {

using detail::for_each_ring;
using detail::for_each_side;
using detail::infinity;

// The Gaussian curvature is greatest at the equator, where it is 1 / polar_radius².
inline constexpr double polar_radius = 6'356'752.3;
inline constexpr double degree = std::numbers::pi / 180;

// In metres. GeographicLib's geodesics are good to 15 nm, and a point passes through a few.
inline constexpr double geodesic_noise = 1e-7;

struct Course {
  double length;
  double azimuth;  // at the start, in degrees clockwise from north
};

Course course(Point from, Point to);
Point travel(Point from, Course way);
// How far `point` is to the left of the geodesic from `from` to `to`, if it is near it.
double offset_from_geodesic(Point from, Point to, Point point);
// Positive for a counter-clockwise ring.
double ground_area(const Ring& ring);

Point project(Point middle, Point lonlat);
Point unproject(Point middle, Point in_plane);
// The most that the projection stretches any length within `reach` of its middle.
double max_scale_within(double reach);

// Checks the range, and gives one spelling to the poles and to the antimeridian.
Point canonical(Point lonlat);

using Xyz = std::array<double, 3>;

// A place with its position in space, which makes distances nearby cheap.
struct Site {
  Point lonlat;
  Xyz xyz;
};

Site site_at(Point lonlat);
double ground_distance(const Site& a, const Site& b);
// No geodesic is shorter than this if its ends are `chord` apart in space.
double least_ground_distance(double chord);

inline double plane_distance(Point a, Point b) { return detail::world_distance(a, b); }
inline Point halfway(Point a, Point b) { return 0.5 * (a + b); }

// A point in the frame of the side from a to b, which must have a length.
struct Beside {
  double along;  // 0 at a, 1 at b
  double left;
};

inline Beside beside(Point a, Point b, Point point) {
  const double length = plane_distance(a, b);
  return {detail::dot(b - a, point - a) / length / length,
          detail::cross(b - a, point - a) / length};
}

}  // namespace cdcp::lonlat
