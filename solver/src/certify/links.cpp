#include "certify/links.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/spanning_tree.hpp"
#include "geometry/vec.hpp"
#include "support/large_vector.hpp"

namespace cdcp::detail {

LinkLength lengths_in(const Metric& metric, std::span<const Point> centers) {
  return
      [&metric, centers](Link link) { return metric.length(centers[link.from], centers[link.to]); };
}

std::vector<Link> candidate_links(const Delaunay& mesh, const Metric& metric) {
  std::vector<Link> links = minimum_spanning_tree(mesh);
  for (Delaunay::HalfEdge a = 0; metric.stretch > 1 && a < mesh.half_edge_count(); a += 2) {
    if (mesh.origin(a) != Delaunay::none)
      links.push_back({mesh.index(mesh.origin(a)), mesh.index(mesh.target(a))});
  }
  return links;
}

DisjointSets wired_sets(std::size_t count, std::size_t gateways) {
  DisjointSets sets(count);
  for (std::uint32_t i = 1; i < std::min(gateways, count); ++i) sets.unite(0, i);
  return sets;
}

std::vector<Link> without_wired(std::vector<Link> tree, std::size_t count, std::size_t gateways,
                                const LinkLength& length) {
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t i = 0; i < tree.size(); ++i) order.emplace_back(length(tree[i]), i);
  std::sort(order.begin(), order.end());
  DisjointSets sets = wired_sets(count, gateways);
  std::vector<Link> needed;
  for (const auto& entry : order) {
    const Link link = tree[entry.second];
    if (sets.unite(link.from, link.to)) needed.push_back(link);
  }
  return needed;
}

void measure_links(std::size_t count, NetworkRule rule, double link_ratio, const LinkLength& length,
                   Verdict& verdict) {
  if (rule.gateways > 1 || rule.networks > 1 || verdict.links.size() >= count) {
    verdict.links = without_wired(std::move(verdict.links), count, rule.gateways, length);
  }
  // Each further network spares the longest link.
  const std::size_t spared = std::min(rule.networks - 1, verdict.links.size());
  verdict.longest_link = 0;
  for (const Link link : std::span(verdict.links).first(verdict.links.size() - spared)) {
    verdict.longest_link = std::max(verdict.longest_link, length(link));
  }
  double linking = verdict.longest_link / link_ratio;
  if (linking * link_ratio < verdict.longest_link) linking = std::nextafter(linking, infinity);
  verdict.needed_radius = std::max(verdict.cover_radius, linking);
}

void judge_groups(std::size_t count, NetworkRule rule, double limit, const LinkLength& length,
                  Verdict& verdict) {
  verdict.group = large_vector(count, 0U);
  verdict.group_count = 1;
  if (rule.networks > 1 || verdict.longest_link > limit) {
    DisjointSets sets = wired_sets(count, rule.gateways);
    for (const Link link : verdict.links) {
      if (length(link) <= limit) sets.unite(link.from, link.to);
    }
    sets.number_by_size(verdict.group);
    verdict.group_count = sets.count();
    verdict.links.resize(verdict.links.size() + 1 - std::min(rule.networks, sets.count()));
  }
  verdict.connected = verdict.group_count <= rule.networks;
}

bool is_spanning_forest(std::span<const Link> links, std::size_t count, NetworkRule rule,
                        double limit, const LinkLength& length) {
  DisjointSets sets = wired_sets(count, rule.gateways);
  const auto joins = [&](Link link) {
    return std::max(link.from, link.to) < count && length(link) <= limit &&
           sets.unite(link.from, link.to);
  };
  return std::all_of(links.begin(), links.end(), joins) && sets.count() == rule.networks;
}

}  // namespace cdcp::detail
