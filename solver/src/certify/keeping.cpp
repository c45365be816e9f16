#include "certify/keeping.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "certify/blocks.hpp"
#include "certify/coverage.hpp"
#include "certify/links.hpp"
#include "certify/standing.hpp"

namespace cdcp::detail {

namespace {

// The least value that passes, to a part in 10^12. passes(x) returns a value up to x that does too,
// or else infinity, as it must at `low`; `high` is such a value.
template <class Passes>
double least_passing(double low, double high, Passes passes) {
  constexpr double hair = 1 - 1e-12;
  for (bool bold = false; low < high * hair; bold = !bold) {
    const double next = !bold ? high * hair : low > 0 ? std::sqrt(low) * std::sqrt(high) : high / 2;
    const double reached = passes(next);
    (reached == infinity ? low : high) = std::min(next, reached);
  }
  return high;
}

double longest_of(const Metric& metric, std::span<const Point> centers,
                  std::span<const Link> links) {
  double longest = 0;
  for (const Link link : links)
    longest = std::max(longest, metric.length(centers[link.from], centers[link.to]));
  return longest;
}

// Of just these centers.
double least_link(const Problem& problem, std::span<const Point> centers, const NetworkRule& rule) {
  const double for_hops = least_link_for_hops(problem.metric, centers, rule);
  if (rule.survive)
    return std::max(for_hops, least_survival(centers.size(),
                                             sparse_links(centers, rule.gateways, problem.metric),
                                             rule.networks)
                                  .longest);
  if (rule.networks >= centers.size()) return 0;
  Verdict verdict = {.links = candidate_links(Delaunay(centers), problem.metric)};
  measure_links(centers.size(), rule, problem.link_ratio, lengths_in(problem.metric, centers),
                verdict);
  return std::max(for_hops, verdict.longest_link);
}

}  // namespace

Hops hops_within(const Metric& metric, std::span<const Point> centers, std::size_t gateways,
                 double limit) {
  return fewest_hops(
      centers, gateways, limit * metric.stretch * (1 + relative_slack),
      [&](Link link) { return metric.length(centers[link.from], centers[link.to]) <= limit; });
}

double least_link_for_hops(const Metric& metric, std::span<const Point> centers,
                           const NetworkRule& rule) {
  if (rule.max_hops == no_gateway) return 0;
  const auto passes = [&](double limit) {
    const Hops hops = hops_within(metric, centers, rule.gateways, limit);
    return *std::max_element(hops.count.begin(), hops.count.end()) > rule.max_hops
               ? infinity
               : longest_of(metric, centers, hops.links);
  };
  const double direct = passes(2 * extent(box_of(centers)));
  return direct == infinity
             ? infinity
             : least_passing(direct / rule.max_hops / metric.stretch / 2, direct, passes);
}

std::vector<Link> links_within(const Problem& problem, std::span<const Point> centers,
                               std::size_t gateways, double limit) {
  std::vector<Link> links = wires_of(gateways);
  if (problem.rule.survive) {
    for (const MeasuredLink& one : sparse_links(centers, gateways, problem.metric)) {
      if (one.length <= limit) links.push_back(one.link);
    }
    return links;
  }
  for (const Link link : candidate_links(Delaunay(centers), problem.metric)) {
    if (problem.metric.within(centers[link.from], centers[link.to], limit)) links.push_back(link);
  }
  return links;
}

std::vector<char> kept_within(const Problem& problem, std::span<const Point> all, double limit,
                              bool& is_best) {
  NetworkRule rule = problem.rule;
  const std::uint32_t max_hops = std::exchange(rule.max_hops, no_gateway);
  std::vector<char> kept(all.size(), 1);
  for (bool again = rule.networks != any_networks && !all.empty(); again;) {
    std::vector<std::uint32_t> names;
    std::vector<Point> centers;
    for (std::uint32_t i = 0; i < all.size(); ++i) {
      if (kept[i] == 0) continue;
      names.push_back(i);
      centers.push_back(all[i]);
    }
    std::vector<char> in(names.size(), 1);
    if (max_hops != no_gateway) {
      const Hops hops = hops_within(problem.metric, centers, rule.gateways, limit);
      for (std::size_t i = 0; i < in.size(); ++i) in[i] = hops.count[i] <= max_hops ? 1 : 0;
    }
    // Sparse links stand for all only among the centers that they were made for.
    if (std::count(in.begin(), in.end(), 0) == 0 && (rule.survive || max_hops == no_gateway)) {
      const std::vector<Link> links = links_within(problem, centers, rule.gateways, limit);
      std::vector<std::uint32_t> nodes(names.size());
      std::iota(nodes.begin(), nodes.end(), 0U);
      const auto fixed = static_cast<std::size_t>(
          std::lower_bound(names.begin(), names.end(), problem.fixed.size()) - names.begin());
      is_best = Blocks(names.size()).keep(lists_of(names.size(), links), nodes, fixed, rule, in) &&
                is_best;
    }
    for (std::size_t i = 0; i < in.size(); ++i) kept[names[i]] = in[i];
    again = max_hops != no_gateway && rule.survive && std::count(in.begin(), in.end(), 0) > 0;
  }
  return kept;
}

Choice sites_within(const Problem& problem, std::span<const Point> new_centers, double limit) {
  Choice choice;
  const std::vector<Point> all = after_fixed(problem, new_centers);
  std::vector<char> kept = kept_within(problem, all, limit, choice.is_best);
  if (!choice.is_best) choice.is_best = keep_what_serves_most(problem, all, limit, kept);
  // Sites that links could join might also count as networks that survive apart.
  if (problem.rule.survive && problem.rule.networks > 1) choice.is_best = false;
  for (std::uint32_t i = 0; i < kept.size(); ++i) {
    if (kept[i] == 0 && i < problem.fixed.size()) choice.unused.push_back(i);
    if (kept[i] == 0 && i >= problem.fixed.size()) choice.radius = infinity;
  }
  if (choice.radius < infinity || problem.rule.is_strict()) return choice;
  // A stranded center takes the sites that it links to with it.
  DisjointSets joined(all.size());
  for (const Link link : links_within(problem, all, problem.rule.gateways, limit))
    joined.unite(link.from, link.to);
  std::vector<bool> has_new(all.size());
  for (auto i = static_cast<std::uint32_t>(problem.fixed.size()); i < all.size(); ++i)
    has_new[joined.find(i)] = true;
  std::erase_if(choice.unused, [&](std::uint32_t site) { return has_new[joined.find(site)]; });
  return choice;
}

// Longer links keep more sites, which cover more.
Choice sites_for_least_radius(const Problem& problem, std::span<const Point> new_centers) {
  const std::vector<Point> all = after_fixed(problem, new_centers);
  const Weighing weighing(problem);
  std::map<std::vector<std::uint32_t>, double> known;
  const auto radius_without = [&](const std::vector<std::uint32_t>& unused) {
    const auto [entry, is_new] = known.try_emplace(unused);
    if (!is_new) return entry->second;
    const std::vector<Point> in_use = without(all, unused);
    const double link = least_link(problem, in_use, without(problem.rule, unused));
    const double cover = problem.demand.is_all_once()
                             ? widest_gap(problem, in_use, Delaunay(in_use)).distance
                             : Service(problem, weighing, in_use).needed_radius();
    return entry->second = std::max(cover, link / problem.link_ratio);
  };
  Choice best = {.radius = radius_without({})};
  if (problem.fixed.size() == (problem.rule.rooted ? problem.rule.gateways : 0) ||
      best.radius == infinity)
    return best;
  least_passing(0, best.radius, [&](double radius) {
    const Choice choice = sites_within(problem, new_centers, problem.link_ratio * radius);
    best.is_best = best.is_best && choice.is_best;
    const double needed = choice.radius == infinity ? infinity : radius_without(choice.unused);
    if (needed > radius) return infinity;
    best = {choice.unused, best.is_best, needed};
    return needed;
  });
  // Whatever else can be kept at that radius is.
  const Choice most =
      sites_within(problem, new_centers, problem.link_ratio * best.radius * (1 + 4 * epsilon));
  if (most.radius < infinity &&
      radius_without(most.unused) <= best.radius * (1 + relative_slack / 10))
    best.unused = most.unused;
  return best;
}

}  // namespace cdcp::detail
