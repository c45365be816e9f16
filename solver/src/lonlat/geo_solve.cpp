// Solves in the projection, and restates the answer for the ellipsoid.
#include "lonlat/geo_solve.hpp"

#include <algorithm>

#include "certify/least_count.hpp"
#include "certify/proof.hpp"
#include "geometry/hull.hpp"
#include "geometry/linked_area.hpp"
#include "lonlat/earth.hpp"
#include "lonlat/geo_siting.hpp"
#include "methods/fewest.hpp"

namespace cdcp {
namespace {

// At a distance d from the middle, the ground has at least 1 - d²/6R² of the plane's area.
double least_ground_area(const GeoRegion& region) {
  double moment = 0;  // the integral of d²; parts that overlap only make it larger
  double perimeter = 0;
  lonlat::for_each_ring(region.plane().parts(), [&](const Ring& ring) {
    perimeter += detail::perimeter(ring);
    lonlat::for_each_side(ring, [&](Point a, Point b) {
      moment +=
          detail::cross(a, b) / 12 * (detail::norm2(a) + detail::dot(a, b) + detail::norm2(b));
    });
  });
  return std::max(0.0, region.plane().area() -
                           moment / (6 * lonlat::polar_radius * lonlat::polar_radius) -
                           perimeter * (region.side_error() + lonlat::geodesic_noise));
}

class GroundBound {
 public:
  GroundBound(const GeoRegion& region, double link_ratio)
      : region_(region), link_ratio_(link_ratio), area_(least_ground_area(region)) {}

  [[nodiscard]] double at(std::size_t k) const {
    return std::max(from_plane(lower_bound(region_.plane(), k, link_ratio_)), by_area(k));
  }

  // Turns the plane's bound, with its name and certificate, into the ground's.
  void restate(Cover& cover) const {
    cover.lower_bound = from_plane(cover.lower_bound);
    if (const double bound = by_area(cover.centers.size()); bound >= cover.lower_bound) {
      cover.lower_bound = bound;
      cover.bound = "area";
      cover.certificate = {};
    }
    to_ground(cover.certificate);
  }

  // The plane's least number is no proof on the ground, so this finds the first that is allowed.
  void restate_count(Cover& cover, double radius) const {
    const detail::Problem plane(detail::Shape::of(region_.plane()), 1, link_ratio_, 1);
    const std::size_t certified = detail::certified_count(plane, cover.count_certificate,
                                                          radius * region_.max_scale() + moves());
    const std::size_t quick = detail::least_count(1, cover.centers.size(),
                                                  [&](std::size_t k) { return at(k) <= radius; });
    cover.min_disks = std::max(quick, certified);
    if (certified <= quick) cover.count_certificate = {};
    to_ground(cover.count_certificate);
  }

 private:
  // A layout on the ground projects to one with max_scale() times its radius, once its centers
  // have moved into plane() and its disks have grown to reach plane()'s sides. So every bound of
  // the plane carries over.
  [[nodiscard]] double from_plane(double bound) const {
    return (bound - moves()) / region_.max_scale();
  }
  [[nodiscard]] double moves() const {
    return 2 * (region_.side_error() + lonlat::geodesic_noise) / std::min(link_ratio_, 1.0);
  }
  void to_ground(Certificate& certificate) const {
    detail::map_places(certificate, [&](Point p) { return region_.to_lonlat(p); });
  }

  // The plane's bound by area needs no correction for scale: on a convex surface a disk, and what
  // it adds to a linked disk, are no larger than in the plane (Toponogov's theorem).
  [[nodiscard]] double by_area(std::size_t k) const {
    return std::sqrt(area_ / detail::linked_area(k, link_ratio_));
  }

  const GeoRegion& region_;
  double link_ratio_;
  double area_;
};

// In the plane, a point that only follows a geodesic may seem the deepest.
Point deepest_dent(const GeoRegion& region) {
  Ring ring = region.plane().parts()[0].outer;
  for (Point& vertex : ring) vertex = region.to_lonlat(vertex);
  return detail::deepest_dent(ring, lonlat::offset_from_geodesic);
}

template <typename Solver>
Cover on_ground(const GeoRegion& region, Solver solver) {
  Cover cover;
  try {
    cover = solver();
  } catch (const InputError& error) {
    if (!error.place()) throw;
    const std::vector<Polygon>& parts = region.plane().parts();
    const bool dented =
        error.kind() == InputError::Kind::not_convex && parts.size() == 1 && parts[0].holes.empty();
    throw error.at(dented ? deepest_dent(region) : region.to_lonlat(*error.place()));
  }
  for (Point& center : cover.centers) center = region.to_lonlat(center);
  // Sides may pass outside their chords. One disk that holds a geodesic's ends holds all of it.
  if (cover.centers.size() > 1 || region.sides() == Sides::straight)
    cover.radius += region.side_error();
  GroundBound(region, cover.link_ratio).restate(cover);
  return cover;
}

}  // namespace

void lonlat::prove_radius(const GeoRegion& region, Cover& cover) {
  const detail::Problem plane(detail::Shape::of(region.plane()), cover.centers.size(),
                              cover.link_ratio, 1);
  cover.lower_bound = 0;
  detail::prove_radius(plane, detail::infinity, {.effort = 0}, cover);
  GroundBound(region, cover.link_ratio).restate(cover);
}

void lonlat::prove_count(const GeoRegion& region, double radius, Cover& cover) {
  cover.count_certificate = {};
  GroundBound(region, cover.link_ratio).restate_count(cover, radius);
}

Cover solve(const GeoRegion& region, std::size_t k, const Options& options) {
  if (detail::is_sited(region.plane(), options.siting))
    return lonlat::solve_sited(region, k, options);
  return on_ground(region, [&] { return solve(region.plane(), k, options); });
}

Cover fewest_disks(const GeoRegion& region, double radius, const Options& options) {
  if (detail::is_sited(region.plane(), options.siting))
    return lonlat::fewest_sited(region, radius, options);
  // A radius too small to spare the side error is left whole, to be refused for its size.
  const double margin = radius > region.side_error() ? region.side_error() : 0;
  Cover cover = on_ground(
      region, [&] { return detail::fewest_disks_within(region.plane(), radius, margin, options); });
  cover.radius = std::min(cover.radius, radius);
  GroundBound(region, cover.link_ratio).restate_count(cover, radius);
  return cover;
}

double lower_bound(const GeoRegion& region, std::size_t k, double link_ratio) {
  return GroundBound(region, link_ratio).at(k);
}

}  // namespace cdcp
