#include "certify/site_choice.hpp"

#include <algorithm>
#include <optional>

#include "certify/coverage.hpp"
#include "certify/hitting_set.hpp"
#include "certify/least_count.hpp"

namespace cdcp::detail {
namespace {

// Chooses which networks to add to those in use. Each gap that a choice leaves becomes a witness,
// and the next choice must hold a network near every witness.
class NetworkSearch {
 public:
  using Used = std::vector<bool>;  // by network

  NetworkSearch(const Problem& problem, std::span<const Point> centers,
                std::span<const std::uint32_t> network, Used used, std::size_t room)
      : problem_(problem),
        centers_(centers),
        network_(network),
        used_(std::move(used)),
        room_(room) {}

  // Better than `guess` if it can. None covers within less than `low`.
  Used best(Used guess, double low, double enough, double work) {
    double high = radius_of(guess);
    const auto improves = [&](double radius) {
      std::optional<Used> found = cover_within(radius);
      if (!found) return false;
      guess = std::move(*found);
      high = std::min(radius, radius_of(guess));
      return true;
    };
    work_ = work;
    if (enough > 0 && enough < high && enough >= low && !improves(enough)) low = enough;
    while (work_ > 0 && high > low) {
      const bool bold = high > 1.02 * low && high - low > relative_slack;
      const double radius = bold ? (low + high) / 2 : high * (1 - relative_slack / 10);
      if (!improves(radius)) low = bold ? radius : high;
    }
    return guess;
  }

  [[nodiscard]] bool ran_out() const { return work_ <= 0; }

 private:
  std::vector<Point> centers_of(const Used& used) {
    constexpr double point_work = 500;
    work_ -= point_work * static_cast<double>(centers_.size() + problem_.shape.vertex_count());
    std::vector<Point> in_use;
    for (std::size_t i = 0; i < centers_.size(); ++i) {
      if (used[network_[i]]) in_use.push_back(centers_[i]);
    }
    return in_use;
  }

  double radius_of(const Used& used) {
    const std::vector<Point> in_use = centers_of(used);
    return widest_gap(problem_, in_use, Delaunay(in_use)).distance;
  }

  std::optional<Used> cover_within(double radius) {
    Lists lists;
    for (std::size_t listed = 0; work_ > 0;) {
      for (; listed < witnesses_.size() && work_ > 0; ++listed) {
        std::vector<std::uint32_t> near;
        work_ -= 2 * static_cast<double>(centers_.size());
        for (std::size_t i = 0; i < centers_.size(); ++i) {
          if (problem_.metric.within(centers_[i], witnesses_[listed], radius))
            near.push_back(network_[i]);
        }
        if (near.empty()) return std::nullopt;
        if (std::any_of(near.begin(), near.end(), [&](std::uint32_t n) { return used_[n]; }))
          continue;
        std::sort(near.begin(), near.end());
        lists.emplace_back(near.begin(), std::unique(near.begin(), near.end()));
      }
      const std::vector<std::uint32_t> added = hitting_set(lists, centers_.size(), room_, work_);
      if (added.size() > room_) return std::nullopt;
      Used used = used_;
      for (const std::uint32_t network : added) used[network] = true;
      const std::vector<Point> in_use = centers_of(used);
      if (in_use.empty()) return std::nullopt;
      const std::vector<Gap> gaps = widest_of_each_center(uncovered(problem_, in_use, radius));
      if (gaps.empty()) return used;
      for (const Gap& gap : gaps) witnesses_.push_back(gap.place);
    }
    return std::nullopt;
  }

  const Problem& problem_;
  std::span<const Point> centers_;
  std::span<const std::uint32_t> network_;  // of each center
  Used used_;
  std::size_t room_;
  std::vector<Point> witnesses_ = {problem_.shape.hull()[0]};
  double work_ = 0;
};

}  // namespace

std::vector<Point> after_fixed(const Problem& problem, std::span<const Point> new_centers) {
  std::vector<Point> all(problem.fixed.begin(), problem.fixed.end());
  for (const Point p : new_centers) all.push_back(snap(p));
  return all;
}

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

NetworkRule without(NetworkRule rule, std::span<const std::uint32_t> unused) {
  std::vector<std::uint32_t> gone(unused.begin(), unused.end());
  std::sort(gone.begin(), gone.end());
  const auto end = std::unique(gone.begin(), gone.end());
  rule.gateways -=
      static_cast<std::size_t>(std::lower_bound(gone.begin(), end, rule.gateways) - gone.begin());
  return rule;
}

SiteChoice::SiteChoice(const Problem& problem, std::span<const Point> new_centers,
                       const LinkLength& length, double max_work)
    : problem_(problem),
      max_work_(max_work),
      centers_(after_fixed(problem, new_centers)),
      mesh_(centers_, problem.threads) {
  const LinkLength measured = length ? length : lengths_in(problem.metric, centers_);
  links_ = without_wired(candidate_links(mesh_, problem.metric), centers_.size(),
                         problem.rule.gateways, measured);
  for (const Link link : links_) lengths_.push_back(measured(link));
}

std::size_t SiteChoice::links_within(double limit) const {
  return static_cast<std::size_t>(std::upper_bound(lengths_.begin(), lengths_.end(), limit) -
                                  lengths_.begin());
}

DisjointSets SiteChoice::joined_by(std::size_t links) const {
  DisjointSets sets = wired_sets(centers_.size(), problem_.rule.gateways);
  for (const Link link : std::span(links_).first(links)) sets.unite(link.from, link.to);
  return sets;
}

std::size_t SiteChoice::links_that_are_needed() const {
  DisjointSets sets = wired_sets(centers_.size(), problem_.rule.gateways);
  std::vector<bool> in_use;
  for (std::size_t i = 0; i < centers_.size(); ++i) in_use.push_back(must_be_used(i));
  std::size_t used = 0;
  for (auto networks = static_cast<std::size_t>(std::count(in_use.begin(), in_use.end(), true));
       networks > problem_.rule.networks;) {
    const Link link = links_[used++];
    const bool from = in_use[sets.find(link.from)];
    const bool to = in_use[sets.find(link.to)];
    sets.unite(link.from, link.to);
    in_use[sets.find(link.from)] = from || to;
    if (from && to) --networks;
  }
  return used;
}

Choice SiteChoice::with(std::size_t links, double enough) const {
  const std::size_t most = problem_.rule.networks;
  DisjointSets sets = joined_by(links);
  if (sets.count() <= most) return {};
  std::vector<std::uint32_t> network;
  std::vector<bool> used(centers_.size());
  for (std::uint32_t i = 0; i < centers_.size(); ++i) {
    network.push_back(sets.find(i));
    if (must_be_used(i)) used[network[i]] = true;
  }
  Choice choice;
  const auto count = [&] {
    return static_cast<std::size_t>(std::count(used.begin(), used.end(), true));
  };
  if (count() < most) {
    // The first guess, and what fills any room that is left: the networks that serve the most.
    std::vector<std::size_t> corners(centers_.size());
    for (const Gap& gap : gaps_wider_than(0, problem_.shape, mesh_)) ++corners[network[gap.center]];
    for (const Ring& ring : problem_.shape.outline().rings)
      ++corners[network[mesh_.index(mesh_.nearest(ring[0], 0))]];
    std::vector<std::uint32_t> order;
    for (std::uint32_t i = 0; i < centers_.size(); ++i) {
      if (network[i] == i) order.push_back(i);
    }
    std::stable_sort(order.begin(), order.end(),
                     [&](auto a, auto b) { return corners[a] > corners[b]; });
    const auto fill_up = [&] {
      for (std::size_t i = 0, room = most - count(); room > 0; ++i) {
        room -= used[order[i]] ? 0 : 1;
        used[order[i]] = true;
      }
    };
    NetworkSearch search(problem_, centers_, network, used, most - count());
    fill_up();
    used = search.best(used, widest_gap(problem_, centers_, mesh_).distance, enough, max_work_);
    fill_up();
    choice.is_best = !search.ran_out();
  }
  for (std::uint32_t i = 0; i < problem_.fixed.size(); ++i) {
    if (!used[network[i]]) choice.unused.push_back(i);
  }
  return choice;
}

Choice SiteChoice::within(double limit, double enough) const {
  return with(links_within(limit), enough);
}

std::vector<std::uint32_t> SiteChoice::still_unused(std::vector<std::uint32_t> unused,
                                                    double limit) const {
  DisjointSets sets = joined_by(links_within(limit));
  std::vector<bool> used(centers_.size());
  for (std::uint32_t i = 0; i < centers_.size(); ++i) {
    if (!std::binary_search(unused.begin(), unused.end(), i)) used[sets.find(i)] = true;
  }
  std::erase_if(unused, [&](std::uint32_t i) { return used[sets.find(i)]; });
  return unused;
}

// Longer links take in more sites, which cover more. The answer is where the two needs cross.
Choice SiteChoice::least_radius() const {
  const double ratio = problem_.link_ratio;
  const double with_all = widest_gap(problem_, centers_, mesh_).distance;
  bool is_best = true;
  const auto measured = [&](std::size_t links) {
    Choice choice = with(links);
    const std::vector<Point> in_use = without(centers_, choice.unused);
    const double cover =
        choice.unused.empty()
            ? with_all
            : widest_gap(problem_, in_use, Delaunay(in_use, problem_.threads)).distance;
    choice.radius = std::max(cover, links > 0 ? lengths_[links - 1] / ratio : 0);
    choice.is_best = is_best = is_best && choice.is_best;
    return choice;
  };
  const auto needs_no_more = [&](const Choice& choice, std::size_t links) {
    return links == lengths_.size() || choice.radius < lengths_[links] / ratio;
  };
  const std::size_t first = std::max(links_that_are_needed(), links_within(ratio * with_all));
  if (Choice choice = measured(first); needs_no_more(choice, first)) return choice;
  return measured(least_count(first + 1, lengths_.size(), [&](std::size_t links) {
    return needs_no_more(measured(links), links);
  }));
}

}  // namespace cdcp::detail
