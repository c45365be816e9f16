#include "lonlat/earth.hpp"

#include <GeographicLib/AzimuthalEquidistant.hpp>
#include <GeographicLib/Geocentric.hpp>
#include <GeographicLib/Geodesic.hpp>
#include <GeographicLib/PolygonArea.hpp>
#include <algorithm>

#include "cdcp/error.hpp"

namespace cdcp::lonlat {
namespace {

using GeographicLib::Geodesic;

constexpr double equatorial_radius = 6'378'137;

const GeographicLib::AzimuthalEquidistant& projection() {
  static const GeographicLib::AzimuthalEquidistant instance(Geodesic::WGS84());
  return instance;
}

Xyz normal_at(const Xyz& xyz) {
  constexpr double squash = equatorial_radius * equatorial_radius / (polar_radius * polar_radius);
  const double z = xyz[2] * squash;
  const double length = std::sqrt(xyz[0] * xyz[0] + xyz[1] * xyz[1] + z * z);
  return {xyz[0] / length, xyz[1] / length, z / length};
}

}  // namespace

Course course(Point from, Point to) {
  Course way{};
  double arrival = 0;
  Geodesic::WGS84().Inverse(from.y, from.x, to.y, to.x, way.length, way.azimuth, arrival);
  return way;
}

Point travel(Point from, Course way) {
  Point to;
  Geodesic::WGS84().Direct(from.y, from.x, way.azimuth, way.length, to.y, to.x);
  return to;
}

double offset_from_geodesic(Point from, Point to, Point point) {
  const Course arm = course(from, point);
  return arm.length * std::sin((course(from, to).azimuth - arm.azimuth) * degree);
}

double ground_area(const Ring& ring) {
  GeographicLib::PolygonArea polygon(Geodesic::WGS84());
  for (const Point point : ring) polygon.AddPoint(point.y, point.x);
  double perimeter = 0;
  double area = 0;
  polygon.Compute(/*reverse=*/false, /*sign=*/true, perimeter, area);
  return area;
}

Point project(Point middle, Point lonlat) {
  Point point;
  if (lonlat == middle) return point;
  projection().Forward(middle.y, middle.x, lonlat.y, lonlat.x, point.x, point.y);
  return point;
}

Point unproject(Point middle, Point in_plane) {
  if (in_plane == Point{}) return middle;
  Point lonlat;
  projection().Reverse(middle.y, middle.x, in_plane.x, in_plane.y, lonlat.y, lonlat.x);
  return lonlat;
}

// Lengths along a radius are true. Across it, by Rauch's comparison theorem, they are stretched
// no more than on a sphere of the greatest curvature.
double max_scale_within(double reach) {
  const double angle = reach / polar_radius;
  if (angle >= std::numbers::pi / 2) return infinity;
  return angle > 0 ? angle / std::sin(angle) : 1;
}

Point canonical(Point lonlat) {
  // Published outlines miss ±180 and ±90 by rounding. This is about 0.1 µm.
  constexpr double rounding = 1e-12;
  if (!std::isfinite(lonlat.x) || !std::isfinite(lonlat.y)) {
    throw InputError(InputError::Kind::coordinate, "a coordinate is not finite", lonlat);
  }
  if (std::max(std::abs(lonlat.x), std::abs(lonlat.y)) > 360 + rounding) {
    throw InputError(InputError::Kind::coordinate,
                     "coordinates too large for degrees (if they are projected, use --crs planar)",
                     lonlat);
  }
  if (std::abs(lonlat.y) > 90 + rounding) {
    throw InputError(InputError::Kind::coordinate,
                     "latitude beyond 90; longitude and latitude look swapped", lonlat);
  }
  if (std::abs(lonlat.y) >= 90 - rounding) return {0, std::copysign(90, lonlat.y)};
  const double longitude = std::remainder(lonlat.x, 360);
  return {std::abs(longitude) >= 180 - rounding ? 180 : longitude, lonlat.y};
}

Site site_at(Point lonlat) {
  Site site{lonlat, {}};
  GeographicLib::Geocentric::WGS84().Forward(lonlat.y, lonlat.x, 0, site.xyz[0], site.xyz[1],
                                             site.xyz[2]);
  return site;
}

// Nearby, a geodesic is an arc of a circle whose curvature the turn of the normal gives. Up to
// this chord that errs by under 1e-9 of the length, and is 30 times quicker.
double ground_distance(const Site& a, const Site& b) {
  constexpr double longest_chord = 200'000;
  const Xyz normal_a = normal_at(a.xyz);
  const Xyz normal_b = normal_at(b.xyz);
  double chord_squared = 0;
  double turn = 0;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double step = b.xyz[axis] - a.xyz[axis];
    chord_squared += step * step;
    turn += step * (normal_b[axis] - normal_a[axis]);
  }
  const double chord = std::sqrt(chord_squared);
  if (chord == 0) return 0;
  if (chord > longest_chord) return course(a.lonlat, b.lonlat).length;
  const double angle_squared = turn * turn / chord_squared;
  return chord * (1 + angle_squared / 24 + 3 * angle_squared * angle_squared / 640);
}

double least_ground_distance(double chord) {
  constexpr double flattest = equatorial_radius * equatorial_radius / polar_radius;  // at the poles
  return chord * (1 + chord * chord / (24 * flattest * flattest));
}

}  // namespace cdcp::lonlat
