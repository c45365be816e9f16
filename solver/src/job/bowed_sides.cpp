#include "job/bowed_sides.hpp"

#include <utility>

namespace cdcp::job {

bool needs_hull(const GeoRegion& region, const Options& options) {
  if (!method_info(options.method).needs_convex || !options.siting.is_default() ||
      region.plane().is_convex() || region.corners() == nullptr) {
    return false;
  }
  try {
    return GeoRegion(*region.corners()).plane().is_convex();
  } catch (const InputError&) {
    return false;  // the geodesics cross, so the outline is not convex by them
  }
}

Cover solve_bowed(const GeoRegion& region, std::optional<std::size_t> k, detail::Asked asked,
                  const Options& options) {
  const PreparedProblem own(region);
  const PreparedProblem hull(
      GeoRegion::hull_of_parts({Polygon{*region.corners()}}, Sides::straight));
  const double radius = asked.radius;
  // The margin doubles, so this ends with an answer or at the limit on disks.
  for (double margin = 1e-4;; margin *= 2) {
    Cover cover =
        k ? hull.solve(*k, options) : detail::fewest_disks(detail::Model::of(hull), asked, options);
    Ring in_plane;
    for (Point& center : cover.centers) {
      in_plane.push_back(region.plane().nearest(region.to_plane(center)));
      center = region.to_lonlat(in_plane.back());
    }
    // The plane never understates a distance, so a radius that holds there holds on the ground.
    Verdict verdict =
        verify(region.plane(), in_plane, std::nullopt, cover.link_ratio, options.threads);
    const double on_hull = std::exchange(cover.radius, verdict.needed_radius + region.side_error());
    cover.links = std::move(verdict.links);
    if (k || cover.radius <= radius) {
      // The hull may need more than the region, so its bounds are no proof.
      detail::prove_quickly(detail::Model::of(own), k ? std::nullopt : std::optional(radius),
                            cover);
      return cover;
    }
    asked.radius = on_hull * (radius / cover.radius) / (1 + margin);
  }
}

}  // namespace cdcp::job
