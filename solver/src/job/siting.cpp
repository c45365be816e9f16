#include "job/siting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "geometry/contacts.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/tolerance.hpp"
#include "job/files.hpp"
#include "job/hints.hpp"
#include "job/placing.hpp"
#include "job/region.hpp"

namespace cdcp::job {
namespace {

// Two points are one site if they are within this share of the region's extent: far more than a
// conversion between systems moves them, and far less than masts stand apart.
constexpr double same_site = 1e-6;

Site site_of(const Shapes& shapes, std::size_t i) {
  return {shapes.points[i], i < shapes.names.size() ? shapes.names[i] : ""};
}

std::vector<Site> sites_of(const Shapes& shapes) {
  std::vector<Site> sites;
  for (std::size_t i = 0; i < shapes.points.size(); ++i) sites.push_back(site_of(shapes, i));
  return sites;
}

std::vector<Polygon> polygons_of(Shapes shapes, const std::string& path, const Job& job,
                                 Notes& notes) {
  std::vector<Polygon> polygons;
  for (Feature& feature : shapes.features) {
    for (Polygon& part : feature.parts) {
      std::vector<Polygon> valid = made_valid(job, std::move(part), path, notes);
      std::move(valid.begin(), valid.end(), std::back_inserter(polygons));
    }
  }
  return polygons;
}

// A vertex that was meant to lie on a neighbour's side misses it by the rounding of its digits.
std::vector<Polygon> avoided_in(const Input& input, const Job& job, Notes& notes) {
  Shapes shapes = read_input(input, Wanted::outlines, job.crs, notes);
  std::vector<Ring*> rings;
  Ring vertices;
  for (Feature& feature : shapes.features) {
    for (Ring* ring : detail::rings_of(feature.parts)) {
      rings.push_back(ring);
      vertices.insert(vertices.end(), ring->begin(), ring->end());
    }
  }
  const Point half = rounding_of(vertices, shapes.source.last_digit);
  const double blur =
      2 * std::hypot(half.x, half.y) +
      4 * detail::ulp(vertices.empty() ? 0 : std::hypot(vertices[0].x, vertices[0].y));
  const auto reach = [&](Point a, Point b) {
    return std::min(blur, 1e-3 * detail::world_distance(a, b));
  };
  if (const std::size_t joined = detail::close_seams(rings, reach); joined > 0) {
    notes.push_back(
        about(input.path, fmt::format("vertices that lie on a neighbour's side are joined to it, "
                                      "so that no center stands on the seam: {}",
                                      joined)));
  }
  place_in_job(shapes, input.path, job, notes);
  return polygons_of(std::move(shapes), input.path, job, notes);
}

}  // namespace

void load_siting(const JobOptions& options, const Shapes& region, Job& job, Notes& notes) {
  Siting& siting = job.siting;
  if (options.allowed && options.anywhere) {
    throw InputError(InputError::Kind::argument,
                     "--allowed is either a file or anywhere, not both");
  }
  siting.networks = options.networks.value_or(1);
  siting.allowed.anywhere = options.anywhere;
  siting.need_gateways = options.need_gateways;
  if (options.existing)
    siting.existing = sites_of(load_shapes(*options.existing, Wanted::points, job, notes));
  if (options.gateways)
    siting.gateways = sites_of(load_shapes(*options.gateways, Wanted::points, job, notes));
  if (options.avoid) siting.avoid = avoided_in(*options.avoid, job, notes);
  if (options.allowed) {
    Shapes allowed = load_shapes(*options.allowed, Wanted::everything, job, notes);
    siting.allowed.points = sites_of(allowed);
    for (NamedLine& line : allowed.lines) siting.allowed.lines.push_back(std::move(line.points));
    siting.allowed.polygons = polygons_of(std::move(allowed), options.allowed->path, job, notes);
  } else if (!options.anywhere && job.cover == Wanted::points && !options.hull &&
             !region.names.empty()) {
    siting.allowed.points = sites_of(region);  // as by default, but a center keeps its point's name
  }
}

void separate_existing(Shapes& layout, Job& job, Notes& notes) {
  Siting& siting = job.siting;
  if (!job.options.networks && layout.source.is_answer)
    siting.networks = layout.networks.value_or(1);
  job.claims_networks = layout.networks.has_value();
  if (!layout.source.is_answer) layout.statuses.clear();
  std::vector<Point> listed;
  for (const Site& site : siting.sites_in_use({})) listed.push_back(site.place);
  if (listed.empty() && layout.statuses.empty()) return;

  const detail::PointGrid grid(listed, same_site * detail::extent(box_of(job.parts)));
  layout.statuses.resize(layout.points.size());
  std::vector<Site> added;
  std::size_t unlisted = 0;
  for (std::size_t i = 0; i < layout.points.size(); ++i) {
    const SiteStatus status = layout.statuses[i];
    bool is_listed = false;
    grid.for_each_near(layout.points[i], [&](std::uint32_t /*site*/) { is_listed = true; });
    if (is_listed && (status != SiteStatus::added || !layout.source.is_answer)) continue;
    const bool is_gateway = status == SiteStatus::gateway;
    if (status != SiteStatus::added &&
        !(is_gateway ? job.options.gateways : job.options.existing)) {
      (is_gateway ? siting.gateways : siting.existing).push_back(site_of(layout, i));
    } else if (status != SiteStatus::unused) {
      unlisted += status != SiteStatus::added ? 1 : 0;
      added.push_back(site_of(layout, i));
    }
  }
  if (unlisted > 0) {
    notes.push_back(about(job.options.layout->path,
                          fmt::format("sites that this answer takes to exist, but that --existing "
                                      "and --gateways do not list, are judged as new: {}",
                                      unlisted)));
  }
  layout.points.clear();
  layout.names.clear();
  for (Site& site : added) {
    layout.points.push_back(site.place);
    layout.names.push_back(std::move(site.name));
  }
}

}  // namespace cdcp::job
