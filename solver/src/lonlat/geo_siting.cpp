#include "lonlat/geo_siting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "certify/least_count.hpp"
#include "certify/proof.hpp"
#include "certify/sited_bounds.hpp"
#include "certify/verify_sited.hpp"
#include "lonlat/earth.hpp"
#include "lonlat/traced_area.hpp"
#include "methods/fewest.hpp"
#include "methods/siting/answer.hpp"

namespace cdcp {
namespace lonlat {
namespace {

// Runs `call`, and gives the place of its fault in degrees.
template <class Call>
auto in_degrees(const GeoRegion& region, Call call) {
  try {
    return call();
  } catch (const InputError& error) {
    if (!error.place()) throw;
    throw error.at(region.to_lonlat(*error.place()));
  }
}

// The polygons and lines of a siting, in the plane. Allowed points stay in degrees.
struct TracedGround {
  Allowed allowed;
  std::vector<Polygon> avoid;
  double reach = 0;
  double side_error = 0;
};

TracedGround trace_ground(const GeoRegion& region, const Siting& siting) {
  Tracer tracer(region.to_lonlat({}), chord_share * region.tolerance(), region.sides());
  TracedGround traced{siting.allowed, siting.avoid};
  const auto trace_polygons = [&](std::vector<Polygon>& polygons, const char* what) {
    for (std::size_t i = 0; i < polygons.size(); ++i) {
      try {
        const TracedArea area = trace_area({polygons[i]}, tracer);
        polygons[i] = area.plane.parts()[0];
        traced.reach = std::max(traced.reach, area.reach);
        traced.side_error = std::max(traced.side_error, area.side_error);
      } catch (const InputError& error) {
        throw InputError(error.kind(), fmt::format("{} {}: {}", what, i, error.cause()),
                         error.place());
      }
    }
  };
  trace_polygons(traced.allowed.polygons, "allowed polygon");
  trace_polygons(traced.avoid, "avoided polygon");
  for (Line& line : traced.allowed.lines) {
    line = tracer.trace(detail::there_and_back(std::move(line)));
    line.resize(std::min(line.size(), line.size() / 2 + 1));
    for (const Point p : line) traced.reach = std::max(traced.reach, plane_distance({}, p));
  }
  traced.side_error = std::max(traced.side_error, tracer.error());
  return traced;
}

class ProjectedSiting {
 public:
  ProjectedSiting(const GeoRegion& region, const Siting& siting)
      : region_(region), on_ground_(siting), in_plane_(siting) {
    const auto traced =
        detail::Shape::of(region.plane())
            .last_results()
            .get([&] { return trace_ground(region, siting); }, siting.allowed, siting.avoid);
    in_plane_.allowed = traced->allowed;
    in_plane_.avoid = traced->avoid;
    reach_ = traced->reach;
    chord_error_ = traced->side_error;
    for (std::vector<cdcp::Site>* sites :
         {&in_plane_.gateways, &in_plane_.existing, &in_plane_.allowed.points}) {
      for (cdcp::Site& site : *sites) {
        site.place = region.to_plane(site.place);
        reach_ = std::max(reach_, plane_distance({}, site.place));
      }
    }
    for_each_ring(region.plane().parts(), [&](const Ring& ring) {
      for (const Point p : ring) region_reach_ = std::max(region_reach_, plane_distance({}, p));
    });
  }

  [[nodiscard]] const Siting& in_plane() const { return in_plane_; }

  [[nodiscard]] Options in_plane(Options options) const {
    options.siting = in_plane_;
    return options;
  }

  // A layout on the ground projects to one with at most the scale of its farthest center times its
  // radius, once its centers have moved onto the projected ground. If its radius is below the
  // bound, the centers that matter are within a chain of links of the region. Nor need any be
  // farther out than everything that was given: drawing them in to that circle shortens every
  // distance.
  [[nodiscard]] double scale_at(double radius, std::size_t k, double link_ratio) const {
    const auto disks =
        static_cast<double>(k + on_ground_.gateways.size() + on_ground_.existing.size());
    const double links = on_ground_.networks == any_networks ? 0 : disks * link_ratio;
    return max_scale_within(
        std::clamp(reach_, region_reach_, region_reach_ + radius * (1 + links)));
  }

  [[nodiscard]] double moves(double link_ratio) const {
    return 2 * (region_.side_error() + chord_error_ + geodesic_noise) / std::min(link_ratio, 1.0);
  }

  [[nodiscard]] double ground_bound(double plane_bound, std::size_t k, double link_ratio) const {
    return std::max(0.0, (plane_bound - moves(link_ratio)) / scale_at(plane_bound, k, link_ratio));
  }

  [[nodiscard]] Cover to_ground(Cover cover, std::size_t k) const {
    std::vector<Point> images;
    std::vector<Point> originals;
    for (std::size_t i = 0; i < on_ground_.allowed.points.size(); ++i) {
      images.push_back(in_plane_.allowed.points[i].place);
      originals.push_back(on_ground_.allowed.points[i].place);
    }
    for (const Point p : region_.points()) {
      images.push_back(region_.to_plane(p));
      originals.push_back(p);
    }
    detail::restore_points(std::span(cover.centers).subspan(cover.existing), images, originals,
                           [&](Point p) { return region_.to_lonlat(p); });
    const std::vector<cdcp::Site> sites = on_ground_.sites_in_use(cover.unused);
    for (std::size_t i = 0; i < sites.size(); ++i) cover.centers[i] = sites[i].place;
    cover.radius += region_.side_error();
    cover.lower_bound = ground_bound(cover.lower_bound, k, cover.link_ratio);
    for (Certificate* certificate : {&cover.certificate, &cover.count_certificate}) {
      detail::map_places(*certificate, [&](Point p) { return region_.to_lonlat(p); });
    }
    cover.siting = on_ground_;
    return cover;
  }

  [[nodiscard]] detail::Surface surface(unsigned threads) const {
    const GeoRegion& region = region_;
    return {region.plane(),
            in_plane_,
            [&region](Point p) { return region.to_plane(p); },
            [](Point a, Point b) { return course(canonical(a), canonical(b)).length; },
            [&region](double /*radius*/) { return region.tolerance(); },
            [&region, threads](std::span<const Point> centers, double link_ratio) {
              return verify(region, centers, std::nullopt, link_ratio, threads);
            },
            threads};
  }

 private:
  const GeoRegion& region_;
  const Siting& on_ground_;
  Siting in_plane_;
  double reach_ = 0;  // from the middle, of everything in the siting
  double region_reach_ = 0;
  double chord_error_ = 0;
};

}  // namespace

Cover solve_sited(const GeoRegion& region, std::size_t k, const Options& options) {
  const ProjectedSiting siting(region, options.siting);
  return siting.to_ground(
      in_degrees(region, [&] { return solve(region.plane(), k, siting.in_plane(options)); }), k);
}

Cover fewest_sited(const GeoRegion& region, double radius, const Options& options) {
  const ProjectedSiting siting(region, options.siting);
  const double margin = radius > region.side_error() ? region.side_error() : 0;
  Cover cover = in_degrees(region, [&] {
    return detail::fewest_disks_within(region.plane(), radius, margin, siting.in_plane(options));
  });
  const std::size_t k = cover.centers.size() - cover.existing;

  // The plane's least number is no proof on the ground, so find the first that the bounds allow.
  const double ratio = options.link_ratio;
  const detail::Shape& shape = detail::Shape::of(region.plane());
  const detail::Constraints constraints = detail::constraints_of(shape, siting.in_plane());
  const detail::Problem problem(shape, k, ratio, options.threads, &constraints);
  const detail::SitedBounds bounds(problem);
  const std::size_t quick =
      detail::least_count(constraints.fixed.empty() ? 1 : 0, k, [&](std::size_t n) {
        return siting.ground_bound(shape.frame().to_world(bounds.at(n).radius), n, ratio) <= radius;
      });
  const double widest = radius * siting.scale_at(radius, k, ratio) + siting.moves(ratio);
  const bool has_certificate = std::isfinite(widest) && cover.count_certificate != Certificate{};
  const std::size_t certified =
      has_certificate ? detail::certified_count(problem, cover.count_certificate, widest) : 0;
  cover.min_disks = std::max(quick, certified);
  if (certified <= quick) cover.count_certificate = {};
  cover = siting.to_ground(std::move(cover), k);
  cover.radius = std::min(cover.radius, radius);
  return cover;
}

Verdict verify_sited(const GeoRegion& region, const Cover& cover, unsigned threads) {
  const ProjectedSiting siting(region, cover.siting);
  return in_degrees(region, [&] { return detail::verify_sited(siting.surface(threads), cover); });
}

}  // namespace lonlat

double lower_bound(const GeoRegion& region, std::size_t k, double link_ratio,
                   const Siting& siting) {
  if (!detail::is_sited(region.plane(), siting)) return lower_bound(region, k, link_ratio);
  const lonlat::ProjectedSiting projected(region, siting);
  const double in_plane = lonlat::in_degrees(
      region, [&] { return lower_bound(region.plane(), k, link_ratio, projected.in_plane()); });
  return projected.ground_bound(in_plane, k, link_ratio);
}

Verdict verify(const GeoRegion& region, std::span<const Point> centers,
               std::optional<double> radius, double link_ratio, const Siting& siting,
               unsigned threads) {
  if (!detail::is_sited(region.plane(), siting))
    return verify(region, centers, radius, link_ratio, threads);
  const lonlat::ProjectedSiting projected(region, siting);
  return lonlat::in_degrees(region, [&] {
    return detail::verify_sited(projected.surface(threads), siting, centers, radius, link_ratio);
  });
}

}  // namespace cdcp
