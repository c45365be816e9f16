// Regions on the Earth. Points are (longitude, latitude) in degrees on WGS 84, sides and links are
// geodesics, and lengths are metres.
//
//   cdcp::GeoRegion park({{14.41, 46.05}, {14.45, 46.05}, {14.44, 46.08}});
//   cdcp::Cover masts = cdcp::fewest_disks(park, 250.0);
//
// The work is done in an azimuthal equidistant projection, which never understates a distance, so
// the promises of cdcp/solve.hpp hold on the ellipsoid with tolerance() for the slack. Only the
// guaranteed ratio grows, by the factor max_scale(). Outlines may cross the antimeridian or hold a
// pole.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <optional>
#include <span>
#include <vector>

#include "cdcp/region.hpp"
#include "cdcp/solve.hpp"
#include "cdcp/verify.hpp"

namespace cdcp {

// No vertex may be farther than this many metres from the middle of its region.
inline constexpr double max_reach = 5'000'000;

// Accepts and refuses what Region does, and also refuses a latitude past 90, a longitude past 360
// and an outline past max_reach. The places in its errors are in degrees.
class GeoRegion {
 public:
  explicit GeoRegion(const Ring& outline) : GeoRegion(Polygon{outline}) {}
  explicit GeoRegion(std::initializer_list<Point> outline) : GeoRegion(Ring(outline)) {}
  explicit GeoRegion(const Polygon& polygon) : GeoRegion(std::vector<Polygon>{polygon}) {}
  explicit GeoRegion(const std::vector<Polygon>& parts);

  // The least region that holds the points and the geodesics between them.
  [[nodiscard]] static GeoRegion hull_of(std::span<const Point> points);

  // The region in the projection, in metres east and north of its middle. It is convex if the
  // outline is convex on the ground.
  [[nodiscard]] const Region& plane() const { return plane_; }
  [[nodiscard]] Point to_plane(Point lonlat) const;
  [[nodiscard]] Point to_lonlat(Point in_plane) const;

  // In square metres on the ellipsoid.
  [[nodiscard]] double area() const;

  // A micrometre, plus 1e-7 of the distance from the middle to the farthest vertex.
  [[nodiscard]] double tolerance() const;
  // How far the sides of plane() stray from the geodesics: less than tolerance().
  [[nodiscard]] double side_error() const { return side_error_; }
  // The most that the projection overstates a distance within the region, as a factor.
  [[nodiscard]] double max_scale() const;

 private:
  GeoRegion() = default;

  Point middle_;
  double reach_ = 0;
  double side_error_ = 0;
  Region plane_{Point{}};
};

[[nodiscard]] Cover solve(const GeoRegion& region, std::size_t k, const Options& options = {});
[[nodiscard]] Cover fewest_disks(const GeoRegion& region, double radius,
                                 const Options& options = {});
[[nodiscard]] double lower_bound(const GeoRegion& region, std::size_t k, double link_ratio = 1);

// Measures by geodesics, to within tolerance().
[[nodiscard]] Verdict verify(const GeoRegion& region, std::span<const Point> centers,
                             std::optional<double> radius, double link_ratio = 1,
                             unsigned threads = 0);

// An answer that holds in the projection holds on the ground, and is not measured again. The
// verdict's lengths may then be too long by up to max_scale().
[[nodiscard]] Verdict verify(const GeoRegion& region, const Cover& cover, unsigned threads = 0);

}  // namespace cdcp
