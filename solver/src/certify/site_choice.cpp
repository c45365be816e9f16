#include "certify/site_choice.hpp"

#include <algorithm>
#include <utility>

#include "certify/gaps.hpp"
#include "certify/least_count.hpp"
#include "geometry/spanning_tree.hpp"

namespace cdcp::detail {
namespace {

std::vector<Point> fixed_and_new(const Problem& problem, std::span<const Point> new_centers) {
  std::vector<Point> all(problem.fixed().begin(), problem.fixed().end());
  for (const Point p : new_centers) all.push_back(snap(p));
  return all;
}

}  // namespace

std::vector<Point> without(std::span<const Point> items, std::span<const std::uint32_t> indices) {
  std::vector<Point> rest;
  auto next = indices.begin();
  for (std::uint32_t i = 0; i < items.size(); ++i) {
    if (next != indices.end() && *next == i) {
      ++next;
    } else {
      rest.push_back(items[i]);
    }
  }
  return rest;
}

Constraints without(const Constraints& constraints, std::span<const std::uint32_t> unused) {
  return {without(constraints.fixed, unused), without(constraints.rule, unused),
          constraints.ground};
}

LinkRule without(LinkRule rule, std::span<const std::uint32_t> unused) {
  std::vector<std::uint32_t> gone(unused.begin(), unused.end());
  std::sort(gone.begin(), gone.end());
  const auto end = std::unique(gone.begin(), gone.end());
  rule.gateways -=
      static_cast<std::size_t>(std::lower_bound(gone.begin(), end, rule.gateways) - gone.begin());
  return rule;
}

SiteChoice::SiteChoice(const Problem& problem, std::span<const Point> new_centers,
                       const LinkLength& length)
    : problem_(problem),
      centers_(fixed_and_new(problem, new_centers)),
      mesh_(centers_, problem.threads) {
  const LinkLength straight = [&](Link link) {
    return norm(centers_[link.from] - centers_[link.to]);
  };
  const LinkLength& measured = length ? length : straight;
  links_ = without_wired(minimum_spanning_tree(mesh_), centers_.size(),
                         problem.link_rule().gateways, measured);
  for (const Link link : links_) lengths_.push_back(measured(link));
}

std::size_t SiteChoice::links_within(double limit) const {
  return static_cast<std::size_t>(std::upper_bound(lengths_.begin(), lengths_.end(), limit) -
                                  lengths_.begin());
}

std::size_t SiteChoice::links_that_new_centers_need() const {
  const LinkRule rule = problem_.link_rule();
  DisjointSets sets = wired_sets(centers_.size(), rule.gateways);
  std::vector<bool> has_new(problem_.fixed().size(), false);
  has_new.resize(centers_.size(), true);
  std::size_t used = 0;
  for (std::size_t networks = centers_.size() - problem_.fixed().size();
       networks > rule.networks;) {
    const Link link = links_[used++];
    const bool from = has_new[sets.find(link.from)];
    const bool to = has_new[sets.find(link.to)];
    sets.unite(link.from, link.to);
    has_new[sets.find(link.from)] = from || to;
    if (from && to) --networks;
  }
  return used;
}

std::vector<std::uint32_t> SiteChoice::unused_with(std::size_t links) const {
  const LinkRule rule = problem_.link_rule();
  const auto fixed = static_cast<std::uint32_t>(problem_.fixed().size());
  DisjointSets sets = wired_sets(centers_.size(), rule.gateways);
  for (const Link link : std::span(links_).first(links)) sets.unite(link.from, link.to);
  if (sets.count() <= rule.networks) return {};

  std::vector<bool> used(centers_.size());
  std::size_t networks = 0;
  for (std::uint32_t i = fixed; i < centers_.size(); ++i) {
    if (!used[sets.find(i)]) ++networks;
    used[sets.find(i)] = true;
  }
  if (networks < rule.networks) {
    std::vector<std::size_t> corners(centers_.size());  // of the cells of each network
    for (const Gap& gap : gaps_wider_than(0, problem_.shape, mesh_))
      ++corners[sets.find(gap.center)];
    for (const Ring& ring : problem_.shape.outline().rings) {
      ++corners[sets.find(mesh_.index(mesh_.nearest(ring[0], 0)))];
    }
    std::vector<std::uint32_t> others;
    for (std::uint32_t i = 0; i < fixed; ++i) {
      if (sets.find(i) == i && !used[i]) others.push_back(i);
    }
    std::stable_sort(others.begin(), others.end(),
                     [&](std::uint32_t a, std::uint32_t b) { return corners[a] > corners[b]; });
    for (const std::uint32_t i : std::span(others).first(rule.networks - networks)) used[i] = true;
  }
  std::vector<std::uint32_t> unused;
  for (std::uint32_t i = 0; i < fixed; ++i) {
    if (!used[sets.find(i)]) unused.push_back(i);
  }
  return unused;
}

std::vector<std::uint32_t> SiteChoice::unused_within(double limit) const {
  return unused_with(links_within(limit));
}

double SiteChoice::cover_radius_without(std::span<const std::uint32_t> unused) const {
  return widest_gap(problem_.shape, Delaunay(without(centers_, unused), problem_.threads)).distance;
}

double SiteChoice::radius_with_all() const {
  const std::size_t spared = problem_.link_rule().networks - 1;
  const double link = spared < lengths_.size() ? lengths_[lengths_.size() - 1 - spared] : 0;
  return std::max(widest_gap(problem_.shape, mesh_).distance, link / problem_.link_ratio);
}

// Longer links take in more sites, which cover more. The answer is where the two needs cross.
SiteChoice::Least SiteChoice::least_radius() const {
  const double ratio = problem_.link_ratio;
  const double with_all = widest_gap(problem_.shape, mesh_).distance;
  const auto with = [&](std::size_t links) {
    std::vector<std::uint32_t> unused = unused_with(links);
    const double cover = unused.empty() ? with_all : cover_radius_without(unused);
    return Least{std::max(cover, links > 0 ? lengths_[links - 1] / ratio : 0), std::move(unused)};
  };
  const auto needs_no_more = [&](const Least& least, std::size_t links) {
    return links == lengths_.size() || least.radius < lengths_[links] / ratio;
  };
  const std::size_t first = std::max(links_that_new_centers_need(), links_within(ratio * with_all));
  if (Least least = with(first); needs_no_more(least, first)) return least;
  return with(least_count(first + 1, lengths_.size(),
                          [&](std::size_t links) { return needs_no_more(with(links), links); }));
}

}  // namespace cdcp::detail
