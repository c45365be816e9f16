// Regions on the Earth. Points are (longitude, latitude) in degrees on WGS 84, links are
// geodesics, as sides are unless Sides says otherwise, and lengths are metres.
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
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "cdcp/region.hpp"
#include "cdcp/solve.hpp"
#include "cdcp/verify.hpp"

namespace cdcp {

// No vertex may be farther than this many metres from the middle of its region.
inline constexpr double max_reach = 5'000'000;

// How a side runs between its vertices. Either kind goes the short way round the Earth.
enum class Sides {
  geodesic,  // the shortest way on the ground
  straight,  // straight in longitude and latitude, as in GeoJSON and KML
};

// Accepts and refuses what Region does, and also refuses a latitude past 90, a longitude past 360
// and an outline past max_reach. The places in its errors are in degrees.
class GeoRegion {
 public:
  explicit GeoRegion(const Ring& outline) : GeoRegion(Polygon{outline}) {}
  explicit GeoRegion(std::initializer_list<Point> outline) : GeoRegion(Ring(outline)) {}
  explicit GeoRegion(const Polygon& polygon) : GeoRegion(std::vector<Polygon>{polygon}) {}
  explicit GeoRegion(const std::vector<Polygon>& parts) : GeoRegion(parts, Sides::geodesic) {}
  // Straight sides bow on the ground, so a box in degrees has a dent. solve_job() in job.hpp lets
  // the paper's methods take it all the same.
  GeoRegion(const std::vector<Polygon>& parts, Sides sides);

  // The least region that holds the points and the geodesics between them.
  [[nodiscard]] static GeoRegion hull_of(std::span<const Point> points);
  // The same for every point of the outer rings, which may cross themselves.
  [[nodiscard]] static GeoRegion hull_of_parts(const std::vector<Polygon>& parts, Sides sides);

  // As Region's.
  [[nodiscard]] static GeoRegion of_lines(const std::vector<Line>& lines,
                                          Sides sides = Sides::geodesic);
  [[nodiscard]] static GeoRegion of_points(std::span<const Point> points,
                                           Sides sides = Sides::geodesic);
  // What of_points() was given; empty for any other region.
  [[nodiscard]] std::span<const Point> points() const {
    return points_ ? *points_ : std::span<const Point>();
  }

  // The polygons and lines of a Siting have the same kind of sides.
  [[nodiscard]] Sides sides() const { return sides_; }
  // The vertices as given, if the region is one ring with straight sides. Otherwise null.
  [[nodiscard]] const Ring* corners() const { return corners_.get(); }

  // The region in the projection, in metres east and north of its middle. It is convex if the
  // outline is convex on the ground.
  [[nodiscard]] const Region& plane() const { return plane_; }
  [[nodiscard]] Point to_plane(Point lonlat) const;
  [[nodiscard]] Point to_lonlat(Point in_plane) const;

  // In square metres on the ellipsoid.
  [[nodiscard]] double area() const;

  // A micrometre, plus 1e-7 of the distance from the middle to the farthest vertex.
  [[nodiscard]] double tolerance() const;
  // How far the sides of plane() stray from the true ones: less than tolerance().
  [[nodiscard]] double side_error() const { return side_error_; }
  // The most that the projection overstates a distance within the region, as a factor.
  [[nodiscard]] double max_scale() const;

 private:
  GeoRegion() = default;

  Point middle_;
  double reach_ = 0;
  double side_error_ = 0;
  Region plane_{Point{}};
  Sides sides_ = Sides::geodesic;
  std::shared_ptr<const Ring> corners_;
  std::shared_ptr<const std::vector<Point>> points_;
};

[[nodiscard]] Cover solve(const GeoRegion& region, std::size_t k, const Options& options = {});
[[nodiscard]] Cover fewest_disks(const GeoRegion& region, double radius,
                                 const Options& options = {});
[[nodiscard]] double lower_bound(const GeoRegion& region, std::size_t k, double link_ratio = 1);
[[nodiscard]] double lower_bound(const GeoRegion& region, std::size_t k, double link_ratio,
                                 const Siting& siting);

// Measures by geodesics, to within tolerance().
[[nodiscard]] Verdict verify(const GeoRegion& region, std::span<const Point> centers,
                             std::optional<double> radius, double link_ratio = 1,
                             unsigned threads = 0);
[[nodiscard]] Verdict verify(const GeoRegion& region, std::span<const Point> centers,
                             std::optional<double> radius, double link_ratio, const Siting& siting,
                             unsigned threads = 0);

// An answer that holds in the projection holds on the ground. One of over 2,000 centers is then not
// measured again, and the verdict's lengths may be too long by up to max_scale().
[[nodiscard]] Verdict verify(const GeoRegion& region, const Cover& cover, unsigned threads = 0);

}  // namespace cdcp
