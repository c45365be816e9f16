#include "lonlat/bowed_sides.hpp"

#include <utility>

#include "lonlat/geo_solve.hpp"

namespace cdcp::lonlat {
namespace {

bool needs_hull(const GeoRegion& region, const Options& options) {
  if (!method_info(options.method).needs_convex || region.plane().is_convex() ||
      region.corners() == nullptr) {
    return false;
  }
  try {
    return GeoRegion(*region.corners()).plane().is_convex();
  } catch (const InputError&) {
    return false;  // the geodesics cross, so the outline is not convex by them
  }
}

GeoRegion hull_of(const GeoRegion& region) {
  return GeoRegion::hull_of_parts({Polygon{*region.corners()}}, Sides::straight);
}

// The plane never understates a distance, so a radius that holds there holds on the ground.
Cover moved_inside(const GeoRegion& region, Cover cover, unsigned threads) {
  Ring in_plane;
  for (Point& center : cover.centers) {
    in_plane.push_back(region.plane().nearest(region.to_plane(center)));
    center = region.to_lonlat(in_plane.back());
  }
  Verdict verdict = verify(region.plane(), in_plane, std::nullopt, cover.link_ratio, threads);
  cover.radius = verdict.needed_radius + region.side_error();
  cover.links = std::move(verdict.links);
  prove_radius(region, cover);
  return cover;
}

}  // namespace

Cover solve_bowed(const GeoRegion& region, std::size_t k, const Options& options) {
  if (!needs_hull(region, options)) return solve(region, k, options);
  return moved_inside(region, solve(hull_of(region), k, options), options.threads);
}

Cover fewest_bowed(const GeoRegion& region, double radius, const Options& options) {
  if (!needs_hull(region, options)) return fewest_disks(region, radius, options);
  const GeoRegion hull = hull_of(region);
  // The margin doubles, so this ends with an answer or at the limit on disks.
  double goal = radius;
  for (double margin = 1e-4;; margin *= 2) {
    Cover cover = fewest_disks(hull, goal, options);
    const double on_hull = cover.radius;
    cover = moved_inside(region, std::move(cover), options.threads);
    if (cover.radius <= radius) {
      // The hull may need more disks than the region, so its least number is no proof.
      prove_count(region, radius, cover);
      return cover;
    }
    goal = on_hull * (radius / cover.radius) / (1 + margin);
  }
}

}  // namespace cdcp::lonlat
