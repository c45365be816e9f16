// Judges a layout on the ellipsoid.
#include <algorithm>

#include "cdcp/lonlat.hpp"
#include "certify/links.hpp"
#include "certify/verify_sited.hpp"
#include "lonlat/geo_siting.hpp"
#include "lonlat/ground_layout.hpp"

namespace cdcp {
namespace {

// Of the tolerance, measuring may use this share; the sides' error takes the rest.
constexpr double measuring_share = 0.1;

std::vector<Point> to_plane(const GeoRegion& region, std::span<const Point> centers) {
  std::vector<Point> result;
  result.reserve(centers.size());
  for (const Point center : centers) result.push_back(region.to_plane(center));
  return result;
}

void forgive_near_outsiders(Verdict& verdict, const GeoRegion& region,
                            std::span<const Point> in_plane) {
  std::erase_if(verdict.outside, [&](std::uint32_t index) {
    const Point center = in_plane[index];
    return lonlat::plane_distance(center, region.plane().nearest(center)) <= region.tolerance();
  });
  verdict.inside = verdict.outside.empty();
}

double length_of(Link link, std::span<const Point> centers) {
  return lonlat::course(lonlat::canonical(centers[link.from]), lonlat::canonical(centers[link.to]))
      .length;
}

}  // namespace

Verdict verify(const GeoRegion& region, std::span<const Point> centers,
               std::optional<double> radius, double link_ratio, unsigned threads) {
  const std::vector<Point> in_plane = to_plane(region, centers);
  Verdict verdict = verify(region.plane(), in_plane, radius, link_ratio, threads);
  forgive_near_outsiders(verdict, region, in_plane);

  double scale = region.max_scale();
  for (const std::uint32_t index : verdict.outside) {
    scale = std::max(scale, lonlat::max_scale_within(lonlat::plane_distance({}, in_plane[index])));
  }
  const double accuracy = measuring_share * region.tolerance();
  if ((scale - 1) * std::max(verdict.cover_radius, verdict.longest_link) > accuracy) {
    const lonlat::GroundLayout layout(centers);
    verdict.links = layout.spanning_tree();
    // Failing that, the projection's radius stands, which is never too small.
    if (const std::optional<lonlat::Gap> gap =
            layout.worst_gap(region, verdict.worst_gap, accuracy)) {
      verdict.cover_radius = gap->radius;
      verdict.worst_gap = gap->in_plane;
    }
  }
  verdict.worst_gap = region.to_lonlat(verdict.worst_gap);

  const detail::LinkLength length = [&](Link link) { return length_of(link, centers); };
  detail::measure_links(centers.size(), {}, link_ratio, length, verdict);
  verdict.radius = radius.value_or(verdict.needed_radius);
  verdict.covered = verdict.cover_radius <= verdict.radius + region.tolerance();
  detail::judge_groups(centers.size(), {}, link_ratio * verdict.radius + region.tolerance(), length,
                       verdict);
  return verdict;
}

Verdict verify(const GeoRegion& region, const Cover& cover, unsigned threads) {
  if (detail::is_sited(region.plane(), cover)) return lonlat::verify_sited(region, cover, threads);
  {
    Cover flat{.radius = cover.radius,
               .centers = to_plane(region, cover.centers),
               .links = cover.links,
               .link_ratio = cover.link_ratio};
    // The centers have been to degrees and back. A link may gain that noise, times link_ratio.
    if (cover.radius >= 0) flat.radius += lonlat::geodesic_noise;
    Verdict verdict = verify(region.plane(), flat, threads);
    if (verdict.covered && verdict.connected) {
      forgive_near_outsiders(verdict, region, flat.centers);
      verdict.radius = cover.radius;
      verdict.worst_gap = region.to_lonlat(verdict.worst_gap);
      return verdict;
    }
  }
  Verdict verdict = verify(region, cover.centers, cover.radius, cover.link_ratio, threads);
  const double longest = cover.link_ratio * cover.radius + region.tolerance();
  verdict.connected =
      detail::is_spanning_forest(cover.links, cover.centers.size(), {}, longest,
                                 [&](Link link) { return length_of(link, cover.centers); });
  return verdict;
}

}  // namespace cdcp
