// Judges answers and verdicts on the WGS 84 ellipsoid, with none of the solver's code, with no
// projection and without GeographicLib. Points are (longitude, latitude) in degrees, and lengths
// are metres.
//
//   for (const oracle::Fault& fault : ground::judge({parts}, k, cover, tolerance)) report(fault);
//
// A region is the union of its parts and of every side. It and the centers must lie within
// `horizon` of one place. Every fault reported is real, and none is missed that passes its limit by
// an eighth of the slack.
#pragma once

#include "cdcp/verify.hpp"
#include "cdcp_oracle/oracle.hpp"

namespace cdcp::oracle::ground {

// Keeps any two points well short of opposite, where Vincenty's iteration fails.
inline constexpr double horizon = 7'000'000;

struct Course {
  double length = 0;
  double azimuth = 0;  // at the start, in radians clockwise from north
};

// Good to 10 nm + 2e-11 of the length. At a pole, north is as on the meridian of its longitude.
[[nodiscard]] Course course(Point from, Point to);
[[nodiscard]] Point travel(Point from, Course way);
[[nodiscard]] inline double apart(Point a, Point b) { return course(a, b).length; }

// Metres east and north of `middle`, true in length and direction from there. For drawing cases and
// pictures; nothing below uses it.
struct Chart {
  Point middle;

  [[nodiscard]] Point to_plane(Point lonlat) const;
  [[nodiscard]] Point to_lonlat(Point in_plane) const;
};

// A chart whose middle is among the points, of which there must be one.
[[nodiscard]] Chart chart_of(std::span<const Point> points);

struct Land {
  Parts parts;
  bool straight = false;  // whether sides are straight in degrees, or else geodesics
};

// The vertices, and points that cut each side into so many equal steps.
[[nodiscard]] std::vector<Point> outline(const Land& land, std::size_t steps);

// The sum over the parts, so overlaps count twice. Good to 1e-6 of the outline's length squared.
[[nodiscard]] double area(const Land& land);

// How far the point is from the region in a straight line, to 0.1% + 10 nm: 0 inside it.
[[nodiscard]] double distance(const Land& land, Point point);

// Whether, with geodesics for sides, the rings of one part cross, if only at a vertex, or a hole
// lies outside its part. Rings that only touch, to within 10 nm, are not tangled.
[[nodiscard]] bool is_tangled(const Parts& parts);

// What every check allows: the region's tolerance, and 1e-9 of the radius as in the plane.
[[nodiscard]] inline double slack(double tolerance, double radius) {
  return tolerance + 1e-9 * radius;
}

// If a point of the region is more than radius + slack from every center, the farthest such.
// With `backup`, so many of the nearest centers do not count.
[[nodiscard]] std::optional<Gap> deepest_gap(const Land& land, std::span<const Point> centers,
                                             double radius, double tolerance,
                                             std::size_t backup = 0);

// At most one fault for each promise but Promise::bound. Coverage and links get a micrometre in
// place of the tolerance.
[[nodiscard]] std::vector<Fault> judge(const Land& land, std::size_t k, const Cover& cover,
                                       double tolerance);

struct Accuracy {
  double tolerance = 0;
  double side_error = 0;  // how much of it the verdict's own idea of the sides may take up
};

// The first thing that is wrong in what verify() said of the centers. Lengths must be right to the
// slack, and each yes or no must be right unless it is within half the slack of changing.
[[nodiscard]] std::optional<Fault> judge(const Land& land, std::span<const Point> centers,
                                         double link_ratio, const Verdict& verdict,
                                         Accuracy accuracy);

}  // namespace cdcp::oracle::ground
