#include "certify/verify_sited.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/arguments.hpp"
#include "certify/site_choice.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp {
namespace detail {
namespace {

LinkLength lengths_on(const Surface& surface, std::span<const Point> centers) {
  return [&surface, centers](Link link) {
    return surface.distance(centers[link.from], centers[link.to]);
  };
}

LinkRule rule_of(const Cover& cover) {
  return without({cover.siting.networks, cover.siting.gateways.size()}, cover.unused);
}

// Round a region of one point the slack may be finer than the frame. If that point is ground too,
// a center which the frame takes for it is measured by this.
double distance_to_given_points(const Surface& surface, Point p) {
  double least = world_distance(p, surface.plane.bounds().min);
  for (const Site& site : surface.in_plane.allowed.points) {
    if (least > 0) least = std::min(least, world_distance(p, site.place));
  }
  return least;
}

// Lists the existing sites that have moved, and the new centers that are off the ground.
void find_misplaced(const Surface& surface, const Ground& ground, const Cover& cover, double slack,
                    Verdict& verdict) {
  const Shape& shape = Shape::of(surface.plane);
  const bool is_lone_point = shape.size() == 0 && ground.is_lone_point({});
  const std::vector<Site> sites = cover.siting.sites_in_use(cover.unused);
  if (sites.size() != cover.existing || cover.existing > cover.centers.size()) {
    throw InputError(
        InputError::Kind::argument,
        fmt::format("the answer counts {} existing sites among its {} centers, and uses {}",
                    cover.existing, cover.centers.size(), sites.size()));
  }
  verdict.outside.clear();
  for (std::uint32_t i = 0; i < cover.centers.size(); ++i) {
    const Point center = cover.centers[i];
    double distance = 0;
    if (i < sites.size()) {
      if (center == sites[i].place) continue;
      distance = surface.distance(center, sites[i].place);
    } else {
      const Point p = surface.to_plane(center);
      const Point local = shape.frame().to_local_clamped(p);
      distance = is_lone_point && local == Point{} ? distance_to_given_points(surface, p)
                                                   : shape.frame().to_world(ground.distance(local));
      if (distance <= slack + ulp(std::max(std::abs(p.x), std::abs(p.y)))) continue;
    }
    verdict.outside.push_back(i);
    verdict.outside_by.push_back(distance);
  }
}

std::vector<std::uint32_t> unused_sites(const Surface& surface, const Problem& problem,
                                        std::span<const Point> all, std::optional<double> radius) {
  if (problem.fixed().empty()) return {};
  const Frame& frame = problem.shape.frame();
  std::vector<Point> local;
  for (const Point p : all.subspan(problem.fixed().size())) {
    local.push_back(frame.to_local_clamped(surface.to_plane(p)));
  }
  const LinkLength length = lengths_on(surface, all);
  const SiteChoice choice(
      problem, local, [&](Link link) { return frame.to_local(length(link)); },
      SiteChoice::verdict_work);
  if (!radius) return choice.least_radius().unused;
  const double slack = surface.slack(*radius);
  return choice.unused_within(frame.to_local(problem.link_ratio * *radius + slack),
                              frame.to_local(*radius + slack));
}

}  // namespace

Surface planar_surface(const Region& region, const Siting& siting, unsigned threads) {
  return {framed_for(region, siting),
          siting,
          [](Point p) { return p; },
          world_distance,
          [&region](double radius) { return region.slack(radius); },
          [&region, threads](std::span<const Point> centers, double link_ratio) {
            return verify(region, centers, std::nullopt, link_ratio, threads);
          },
          threads};
}

bool is_sited(const Region& region, const Cover& cover) {
  return is_sited(region, cover.siting) || cover.existing > 0 || !cover.unused.empty();
}

Verdict verify_sited(const Surface& surface, const Siting& siting, std::span<const Point> centers,
                     std::optional<double> radius, double link_ratio) {
  check_link_ratio(link_ratio);
  if (radius) check_radius(*radius);
  for (std::size_t i = 0; i < centers.size(); ++i) check_coordinates(centers[i], "center", i);
  const Shape& shape = Shape::of(surface.plane);
  const Constraints constraints = constraints_of(shape, surface.in_plane);
  std::vector<Point> all;
  for (const Site& site : siting.sites_in_use({})) all.push_back(site.place);
  all.insert(all.end(), centers.begin(), centers.end());
  check_count(all.size());

  const Problem problem(shape, centers.size(), link_ratio, surface.threads, &constraints);
  Cover cover = {.link_ratio = link_ratio, .siting = siting};
  cover.unused = unused_sites(surface, problem, all, radius);
  cover.centers = without(all, cover.unused);
  cover.existing = cover.centers.size() - centers.size();
  return verify_centers(surface, constraints, cover, radius);
}

Verdict verify_centers(const Surface& surface, const Constraints& constraints, const Cover& cover,
                       std::optional<double> radius) {
  if (radius) check_radius(*radius);
  Verdict verdict = surface.measure(cover.centers, cover.link_ratio);
  const LinkLength length = lengths_on(surface, cover.centers);
  measure_links(cover.centers.size(), rule_of(cover), cover.link_ratio, length, verdict);
  verdict.radius = radius.value_or(verdict.needed_radius);
  const double slack = surface.slack(verdict.radius);
  judge_groups(cover.centers.size(), rule_of(cover), cover.link_ratio * verdict.radius + slack,
               length, verdict);
  verdict.covered = verdict.cover_radius <= verdict.radius + slack;
  find_misplaced(surface, *constraints.ground, cover, slack, verdict);
  verdict.inside = verdict.outside.empty();
  verdict.siting = cover.siting;
  verdict.existing = cover.existing;
  verdict.unused = cover.unused;
  return verdict;
}

Verdict verify_sited(const Surface& surface, const Cover& cover) {
  Verdict verdict = verify_centers(
      surface, constraints_of(Shape::of(surface.plane), surface.in_plane), cover, cover.radius);
  const double limit = cover.link_ratio * cover.radius + surface.slack(cover.radius);
  verdict.connected = verdict.connected && cover.networks <= cover.siting.networks &&
                      is_spanning_forest(cover.links, cover.centers.size(),
                                         {cover.networks, rule_of(cover).gateways}, limit,
                                         lengths_on(surface, cover.centers));
  return verdict;
}

}  // namespace detail

Verdict verify(const Region& region, std::span<const Point> centers, std::optional<double> radius,
               double link_ratio, const Siting& siting, unsigned threads) {
  if (!detail::is_sited(region, siting))
    return verify(region, centers, radius, link_ratio, threads);
  return verify_sited(detail::planar_surface(region, siting, threads), siting, centers, radius,
                      link_ratio);
}

}  // namespace cdcp
