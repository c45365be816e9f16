#include "cdcp/verify.hpp"

#include <algorithm>
#include <utility>

#include "certify/arguments.hpp"
#include "certify/gaps.hpp"
#include "geometry/disjoint_sets.hpp"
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

void measure_links(std::span<const Point> centers, std::vector<Link> tree, Verdict& verdict) {
  verdict.links = std::move(tree);
  for (const Link link : verdict.links) {
    verdict.longest_link = std::max(verdict.longest_link, link_length(centers, link));
  }
}

// For layouts so far from the region that no one frame holds both.
void measure_far_layout(const Shape& shape, std::span<const Point> centers, unsigned threads,
                        Verdict& verdict) {
  measure_links(centers, minimum_spanning_tree_at_any_scale(centers, threads), verdict);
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
    if (task == 0) measure_links(centers, minimum_spanning_tree(mesh), verdict);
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

// The sets that the links up to `limit` long join. A link to no center joins nothing.
DisjointSets join(std::span<const Point> centers, std::span<const Link> links, double limit) {
  DisjointSets sets(centers.size());
  for (const Link link : links) {
    if (std::max(link.from, link.to) < centers.size() && link_length(centers, link) <= limit) {
      sets.unite(link.from, link.to);
    }
  }
  return sets;
}

void find_groups(std::span<const Point> centers, double limit, Verdict& verdict) {
  verdict.group = large_vector(centers.size(), 0U);
  verdict.group_count = 1;
  if (verdict.longest_link <= limit) return;
  DisjointSets sets = join(centers, verdict.links, limit);
  sets.number_by_size(verdict.group);
  verdict.group_count = sets.count();
}

}  // namespace

Verdict verify(const Region& region, std::span<const Point> centers, std::optional<double> radius,
               double link_ratio, unsigned threads) {
  check_count(centers.size());
  check_link_ratio(link_ratio);
  if (radius) check_radius(*radius);
  for (std::size_t i = 0; i < centers.size(); ++i) check_coordinates(centers[i], "center", i);

  Verdict verdict = measure(Shape::of(region), centers, threads);
  double linking = verdict.longest_link / link_ratio;
  if (linking * link_ratio < verdict.longest_link) linking = std::nextafter(linking, infinity);
  verdict.needed_radius = std::max(verdict.cover_radius, linking);
  verdict.radius = radius.value_or(verdict.needed_radius);
  const double slack = region.slack(verdict.radius);
  verdict.outside = centers_outside(region, centers, verdict.radius);
  find_groups(centers, link_ratio * verdict.radius + slack, verdict);
  verdict.covered = verdict.cover_radius <= verdict.radius + slack;
  verdict.connected = verdict.group_count == 1;
  verdict.inside = verdict.outside.empty();
  return verdict;
}

Verdict verify(const Region& region, const Cover& cover, unsigned threads) {
  Verdict verdict = verify(region, cover.centers, cover.radius, cover.link_ratio, threads);
  const double limit = cover.link_ratio * cover.radius + region.slack(cover.radius);
  verdict.connected = verdict.connected && cover.links.size() + 1 == cover.centers.size() &&
                      join(cover.centers, cover.links, limit).count() == 1;
  return verdict;
}

}  // namespace cdcp
