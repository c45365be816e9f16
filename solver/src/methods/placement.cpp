#include "methods/placement.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "certify/coverage.hpp"
#include "certify/keeping.hpp"
#include "certify/site_choice.hpp"
#include "geometry/disjoint_sets.hpp"
#include "geometry/tolerance.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

// For each center, the one that stands for it; empty if all are apart.
std::vector<std::uint32_t> find_duplicates(const Shape& shape, const Placement& layout) {
  // Close enough to round to one point, and so close that merging stays within the slack.
  const double tolerance =
      relative_slack / 10 * layout.radius + 1.5 * shape.frame().to_local(shape.ulp());
  if (!(tolerance < layout.radius / 100)) return {};  // there is no room to keep centers apart
  // Sorted along a direction that no side or lattice is likely to be square to.
  constexpr Point skew = {0.8191725134, 0.5735471141};
  std::vector<std::pair<double, std::uint32_t>> order;
  const ConvexPolygon* convex = shape.convex();
  for (std::uint32_t i = 0; i < layout.centers.size(); ++i) {
    // Only projection brings the centers of a large layout together.
    const Point p = layout.centers[i];
    if (layout.centers.size() < 1000 || convex == nullptr || !convex->surely_contains(p)) {
      order.emplace_back(dot(p, skew), i);
    }
  }
  std::sort(order.begin(), order.end());
  std::vector<std::uint32_t> same;
  for (auto a = order.begin(); a != order.end(); ++a) {
    if (!same.empty() && same[a->second] != a->second) continue;
    for (auto b = a + 1; b != order.end() && b->first - a->first <= tolerance; ++b) {
      if (norm(layout.centers[a->second] - layout.centers[b->second]) > tolerance) continue;
      if (same.empty()) {
        same.resize(layout.centers.size());
        std::iota(same.begin(), same.end(), 0U);
      }
      same[b->second] = a->second;
    }
  }
  return same;
}

Placement measure_all(const Problem& problem, NetworkRule rule, std::vector<Point> centers) {
  const Delaunay mesh(centers, problem.threads);
  const LinkLength length = lengths_in(problem.metric, centers);
  Verdict verdict = {.cover_radius = widest_gap(problem, centers, mesh).distance,
                     .links = candidate_links(mesh, problem.metric)};
  measure_links(centers.size(), rule, problem.link_ratio, length, verdict);
  while (rule.networks > 1 && !verdict.links.empty() &&
         length(verdict.links.back()) > problem.link_ratio * verdict.needed_radius)
    verdict.links.pop_back();
  return {verdict.needed_radius, std::move(centers), std::move(verdict.links)};
}

}  // namespace

void project(const Problem& problem, std::span<Point> centers) {
  for_each_chunk(centers, problem.threads, [&](std::span<Point> chunk) {
    if (problem.projection_is_safe()) {
      problem.shape.convex()->project(chunk);
      return;
    }
    Projector projector(problem);
    for (Point& center : chunk) center = projector.nearest(center);
  });
}

Placement measure(const Problem& problem, std::vector<Point> centers) {
  if (!problem.asks_for_trees()) {
    if (centers.empty() && problem.fixed.empty()) return {};
    Choice choice = sites_for_least_radius(problem, centers);
    return {choice.radius, std::move(centers), {}, std::move(choice.unused)};
  }
  if (!problem.fixed.empty()) {
    Choice choice = SiteChoice(problem, centers).least_radius();
    return {choice.radius, std::move(centers), {}, std::move(choice.unused)};
  }
  return measure_all(problem, problem.rule, std::move(centers));
}

Placement measure(const Problem& problem, Placement layout) {
  Placement chosen = measure(problem, layout.centers);
  if (chosen.unused == layout.unused || !problem.asks_for_trees()) return chosen;
  layout.radius = measure_all(problem, without(problem.rule, layout.unused),
                              without(after_fixed(problem, layout.centers), layout.unused))
                      .radius;
  // A gain that is only rounding is no reason to leave a site out.
  return std::move(layout.radius < chosen.radius * (1 - relative_slack / 100) ? layout : chosen);
}

// A true gap in an area takes about a millisecond for each center. Among many centers the widest is
// near the middle, where the plane is true. With a choice of points, a hair can cost a site.
Problem as_searched(Problem problem) {
  const bool matters = problem.metric.stretch > 1 + 1e-5;
  const bool is_worth_it = problem.shape.kind() == Region::Kind::points
                               ? matters || problem.disk_count() <= 2000
                               : problem.disk_count() <= 100 &&
                                     problem.shape.vertex_count() <= 20'000 &&
                                     (matters || problem.ground.is_discrete());
  if (!is_worth_it && problem.asks_for_trees()) problem.metric.stretch = 1;
  return problem;
}

void split_links(const Problem& problem, Placement& layout) {
  std::vector<Point>& centers = layout.centers;
  if (centers.size() == 1 && problem.k > 1) {
    const Point far = farthest_from(centers[0], problem.shape.hull());
    centers.push_back(between(centers[0], far, std::min(problem.link_ratio, 1.0) / 2));
    layout.links.push_back({0, 1});
  }
  const std::size_t spare = problem.k - centers.size();
  const std::size_t links = layout.links.size();
  const std::size_t split = std::min(spare, links);
  for (std::size_t i = 0; i < split; ++i) {
    const std::size_t chosen = i * links / split;
    const Link link = layout.links[chosen];
    const std::size_t added = spare / split + (i < spare % split ? 1 : 0);
    std::uint32_t last = link.from;
    for (std::size_t j = 0; j < added; ++j) {
      // Off the simple fractions, where a link along a side may pass another center.
      const double t = (static_cast<double>(j) + 0.4873) / static_cast<double>(added);
      const auto fresh = static_cast<std::uint32_t>(centers.size());
      centers.push_back(between(centers[link.from], centers[link.to], t));
      layout.links.push_back({std::exchange(last, fresh), fresh});
    }
    layout.links[chosen].from = last;
  }
}

void merge_duplicates(const Shape& shape, Placement& layout) {
  const std::vector<std::uint32_t> same = find_duplicates(shape, layout);
  if (same.empty()) return;
  std::vector<std::uint32_t> renamed(same.size());
  std::uint32_t count = 0;
  for (std::uint32_t i = 0; i < same.size(); ++i) {
    renamed[i] = count;
    if (same[i] == i) layout.centers[count++] = layout.centers[i];
  }
  layout.centers.resize(count);
  DisjointSets joined(count);
  std::size_t kept = 0;
  for (const Link old : layout.links) {
    const Link link = {renamed[same[old.from]], renamed[same[old.to]]};
    if (joined.unite(link.from, link.to)) layout.links[kept++] = link;
  }
  layout.links.resize(kept);
}

}  // namespace cdcp::detail
