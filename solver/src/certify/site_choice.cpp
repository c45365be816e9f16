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

// Chooses which networks to add to those in use, for the least covering radius. A better choice
// must hold a site that is nearer to the widest gap, so it branches on the networks that have one.
class NetworkSearch {
 public:
  using Used = std::vector<bool>;  // by network

  NetworkSearch(const Problem& problem, std::span<const Point> centers,
                std::span<const std::uint32_t> network, std::size_t max_work)
      : shape_(problem.shape),
        centers_(centers),
        network_(network),
        trials_(max_work / (centers.size() + shape_.vertex_count())) {}

  // Adds as many networks as `guess` has. It is the best choice unless the trials run out. A radius
  // that is `enough` prunes far more than the guess does, so the search starts from it.
  Used best(Used used, std::span<const std::uint32_t> guess, double enough) && {
    best_ = used;
    for (const std::uint32_t added : guess) best_[added] = true;
    if (trials_ <= guess.size()) return best_;
    const Gap gap = widest_gap_with(best_);
    const auto finds_less_than = [&](double radius) {
      radius_ = radius;
      trials_left_ = trials_;
      if (!networks_near(gap.place, best_).empty()) extend(used, used, guess.size());
      return radius_ < radius;
    };
    if (enough == 0 || enough >= gap.distance || !finds_less_than(enough))
      finds_less_than(gap.distance);
    for (const std::uint32_t added : guess) {
      if (spare_ == 0 || best_[added]) continue;
      best_[added] = true;
      --spare_;
    }
    return best_;
  }

 private:
  [[nodiscard]] Gap widest_gap_with(const Used& used) const {
    std::vector<Point> in_use;
    for (std::size_t i = 0; i < centers_.size(); ++i) {
      if (used[network_[i]]) in_use.push_back(centers_[i]);
    }
    return in_use.empty() ? Gap{shape_.hull()[0], infinity} : widest_gap(shape_, Delaunay(in_use));
  }

  // Those not `taken` that have a site within the best radius so far, nearest first.
  [[nodiscard]] std::vector<std::uint32_t> networks_near(Point place, Used taken) const {
    std::vector<std::pair<double, std::uint32_t>> near;
    for (std::size_t i = 0; i < centers_.size(); ++i) {
      const double distance = norm(centers_[i] - place);
      if (distance < radius_) near.emplace_back(distance, network_[i]);
    }
    std::sort(near.begin(), near.end());
    std::vector<std::uint32_t> networks;
    for (const auto& entry : near) {
      if (!taken[entry.second]) networks.push_back(entry.second);
      taken[entry.second] = true;
    }
    return networks;
  }

  // `tried` has the networks in use, and those with which every choice has been seen.
  void extend(Used& used, Used tried, std::size_t room) {
    if (trials_left_ == 0) return;
    --trials_left_;
    const Gap gap = widest_gap_with(used);
    if (gap.distance < radius_) {
      radius_ = gap.distance;
      best_ = used;
      spare_ = room;
    }
    if (room == 0) return;
    for (const std::uint32_t added : networks_near(gap.place, tried)) {
      used[added] = true;
      tried[added] = true;
      extend(used, tried, room - 1);
      used[added] = false;
    }
  }

  const Shape& shape_;
  std::span<const Point> centers_;
  std::span<const std::uint32_t> network_;  // of each center
  std::size_t trials_;
  std::size_t trials_left_ = 0;
  Used best_;
  double radius_ = infinity;
  std::size_t spare_ = 0;  // networks that best_ has room for
};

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
                       const LinkLength& length, std::size_t max_work)
    : problem_(problem),
      max_work_(max_work),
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

DisjointSets SiteChoice::joined_by(std::size_t links) const {
  DisjointSets sets = wired_sets(centers_.size(), problem_.link_rule().gateways);
  for (const Link link : std::span(links_).first(links)) sets.unite(link.from, link.to);
  return sets;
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

std::vector<std::uint32_t> SiteChoice::unused_with(std::size_t links, double enough) const {
  const LinkRule rule = problem_.link_rule();
  const auto fixed = static_cast<std::uint32_t>(problem_.fixed().size());
  DisjointSets sets = joined_by(links);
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
    std::vector<std::uint32_t> network(centers_.size());
    for (std::uint32_t i = 0; i < centers_.size(); ++i) network[i] = sets.find(i);
    others.resize(rule.networks - networks);
    used = NetworkSearch(problem_, centers_, network, max_work_).best(used, others, enough);
  }
  std::vector<std::uint32_t> unused;
  for (std::uint32_t i = 0; i < fixed; ++i) {
    if (!used[sets.find(i)]) unused.push_back(i);
  }
  return unused;
}

std::vector<std::uint32_t> SiteChoice::unused_within(double limit, double enough) const {
  return unused_with(links_within(limit), enough);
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
