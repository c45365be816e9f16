#include "cdcp/verify.hpp"

#include <algorithm>
#include <utility>

#include "certify/arguments.hpp"
#include "certify/gaps.hpp"
#include "certify/links.hpp"
#include "certify/verify_sited.hpp"
#include "geometry/spanning_tree.hpp"
#include "support/large_vector.hpp"
#include "support/parallel.hpp"

namespace cdcp {
namespace {

using namespace detail;

// The centers that pass a test of the frame.
template <bool (Frame::*passes)(Point) const>
std::vector<Delaunay::Input> sites_in(const Frame& frame, std::span<const Point> centers) {
  std::vector<Delaunay::Input> sites = large_vector<Delaunay::Input>(centers.size());
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    if ((frame.*passes)(centers[i])) sites.push_back({frame.to_local(centers[i]), i});
  }
  return sites;
}

void measure_cover(const Shape& shape, const Delaunay& mesh, Verdict& verdict) {
  const Gap gap = widest_gap(shape, mesh);
  verdict.cover_radius = shape.frame().to_world(gap.distance);
  verdict.worst_gap = shape.frame().to_world(gap.place);
}

// hypot() is slow, and only needed where squares overflow or underflow.
double link_length(std::span<const Point> centers, Link link) {
  const double length2 = norm2(centers[link.from] - centers[link.to]);
  return length2 > 1e-280 ? std::sqrt(length2)
                          : world_distance(centers[link.from], centers[link.to]);
}

// For layouts so far from the region that no one frame holds both.
void measure_far_layout(const Shape& shape, std::span<const Point> centers, unsigned threads,
                        Verdict& verdict) {
  verdict.links = minimum_spanning_tree_at_any_scale(centers, threads);
  verdict.worst_gap = shape.parts()[0].outer[0];
  verdict.cover_radius = infinity;
  for (const Point c : centers) {
    verdict.cover_radius = std::min(verdict.cover_radius, world_distance(c, verdict.worst_gap));
  }
  // Unless the region is a mere point next to that, the centers out of reach cover none of it.
  if (verdict.cover_radius < extent(shape.bounds()) * (local_reach / 1024)) {
    measure_cover(shape, Delaunay(sites_in<&Frame::reaches>(shape.frame(), centers), threads),
                  verdict);
  }
}

Verdict measure(const Shape& shape, std::span<const Point> centers, unsigned threads) {
  Verdict verdict;
  std::vector<Delaunay::Input> sites = sites_in<&Frame::holds>(shape.frame(), centers);
  if (sites.size() < centers.size() || shape.size() == 0) {
    measure_far_layout(shape, centers, threads, verdict);
    return verdict;
  }
  const Delaunay mesh(std::move(sites), threads);
  parallel_for(2, threads_for(centers.size(), threads), [&](std::size_t task) {
    if (task == 0) verdict.links = minimum_spanning_tree(mesh);
    if (task == 1) measure_cover(shape, mesh, verdict);
  });
  return verdict;
}

std::vector<std::uint32_t> centers_outside(const Region& region, std::span<const Point> centers,
                                           double radius) {
  const Shape& shape = Shape::of(region);
  const double slack = region.slack(radius);
  const double limit = shape.frame().to_local(slack);
  const bool dents = shape.convex() != nullptr && shape.may_have_dents();
  const double dent = dents ? shape.frame().to_local(region.slack(0)) : 0;
  Locator locator(shape);
  const auto is_outside = [&](Point center) {
    if (shape.size() == 0 || !shape.frame().reaches(center)) {
      return world_distance(center, shape.parts()[0].outer[0]) > slack;
    }
    const Point p = shape.frame().to_local(center);
    const double distance = locator.distance(p);
    // The hull stands in for a convex region, except where a dent could tip the scale.
    return distance > limit || (distance + dent > limit && locator.distance_by_sides(p) > limit);
  };
  std::vector<std::uint32_t> outside;
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    if (is_outside(centers[i])) outside.push_back(i);
  }
  return outside;
}

}  // namespace

Verdict verify(const Region& region, std::span<const Point> centers, std::optional<double> radius,
               double link_ratio, unsigned threads) {
  check_count(centers.size());
  check_link_ratio(link_ratio);
  if (radius) check_radius(*radius);
  for (std::size_t i = 0; i < centers.size(); ++i) check_coordinates(centers[i], "center", i);

  Verdict verdict = measure(Shape::of(region), centers, threads);
  const LinkLength length = [&](Link link) { return link_length(centers, link); };
  measure_links(centers.size(), {}, link_ratio, length, verdict);
  verdict.radius = radius.value_or(verdict.needed_radius);
  const double slack = region.slack(verdict.radius);
  verdict.outside = centers_outside(region, centers, verdict.radius);
  judge_groups(centers.size(), {}, link_ratio * verdict.radius + slack, length, verdict);
  verdict.covered = verdict.cover_radius <= verdict.radius + slack;
  verdict.inside = verdict.outside.empty();
  return verdict;
}

Verdict verify(const Region& region, const Cover& cover, unsigned threads) {
  if (is_sited(region, cover))
    return verify_sited(planar_surface(region, cover.siting, threads), cover);
  Verdict verdict = verify(region, cover.centers, cover.radius, cover.link_ratio, threads);
  const double limit = cover.link_ratio * cover.radius + region.slack(cover.radius);
  verdict.connected =
      verdict.connected &&
      is_spanning_forest(cover.links, cover.centers.size(), {}, limit,
                         [&](Link link) { return link_length(cover.centers, link); });
  return verdict;
}

}  // namespace cdcp
