// Which of the separate networks among candidates to use, where the rule allows only so many.
#pragma once

#include <algorithm>
#include <numeric>
#include <set>
#include <vector>

#include "certify/blocks.hpp"
#include "certify/keeping.hpp"
#include "geometry/point_grid.hpp"
#include "methods/anneal/supply.hpp"
#include "methods/anneal/witnesses.hpp"

namespace cdcp::detail {

// Groups of sites, of which a layout may use rule.networks that do not touch.
class GroupChoice {
 public:
  GroupChoice(const Problem& problem, std::span<const Point> sites, double link)
      : problem_(problem), sites_(sites) {
    const Lists links = lists_of(sites.size(), links_within(problem, sites, 0, link));
    std::vector<std::uint32_t> nodes(sites.size());
    std::iota(nodes.begin(), nodes.end(), 0U);
    Blocks blocks(sites.size());
    blocks.find(links, nodes, std::vector<char>(sites.size(), 1), !problem.rule.survive);
    blocks.for_each_block([&](std::uint32_t root, std::span<const std::uint32_t> members) {
      roots_.push_back(root);
      groups_.emplace_back(members.begin(), members.end());
    });
  }

  [[nodiscard]] bool is_free() const {
    return groups_.size() <= problem_.rule.networks &&
           std::adjacent_find(roots_.begin(), roots_.end()) == roots_.end();
  }

  // Every way to fill the networks, as the sites that it keeps; nothing if there are more than
  // `most`.
  [[nodiscard]] std::vector<std::vector<char>> all_choices(double most) const {
    const std::size_t count =
        std::min(problem_.rule.networks, std::set(roots_.begin(), roots_.end()).size());
    double ways = 1;
    for (std::size_t i = 0; i < count; ++i)
      ways *= static_cast<double>(groups_.size() - i) / static_cast<double>(i + 1);
    std::vector<std::vector<char>> choices;
    if (ways > most) return choices;
    std::vector<char> is_taken(groups_.size());
    std::fill_n(is_taken.begin(), count, 1);
    do {
      std::vector<char> kept(sites_.size());
      std::set<std::uint32_t> roots;
      for (std::size_t group = 0; group < groups_.size(); ++group) {
        if (is_taken[group] == 0) continue;
        roots.insert(roots_[group]);
        for (const std::uint32_t site : groups_[group]) kept[site] = 1;
      }
      if (roots.size() == count) choices.push_back(std::move(kept));
    } while (std::prev_permutation(is_taken.begin(), is_taken.end()));
    return choices;
  }

  // Each group that holds the site, as the sites that it keeps.
  [[nodiscard]] std::vector<std::vector<char>> all_with(std::uint32_t site) const {
    std::vector<std::vector<char>> choices;
    for (const std::vector<std::uint32_t>& group : groups_) {
      if (std::find(group.begin(), group.end(), site) == group.end()) continue;
      choices.emplace_back(sites_.size());
      for (const std::uint32_t member : group) choices.back()[member] = 1;
    }
    return choices;
  }

  // Greedily by the weight that each adds, from each of the few best as the first.
  std::vector<char> choose(const Witnesses& witnesses, double radius) {
    list_served(witnesses, radius);
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t group = 0; group < groups_.size(); ++group)
      ranked.emplace_back(gain(group, witnesses, std::vector<std::uint32_t>()), group);
    std::sort(ranked.begin(), ranked.end(), std::greater<>());
    std::pair<double, std::vector<std::size_t>> best = {-1, {}};
    const std::size_t starts = problem_.rule.networks == 1 || groups_.size() > 200 ? 1 : 16;
    for (std::size_t first = 0; first < std::min(starts, ranked.size()); ++first) {
      auto queue = ranked;
      queue[first].first = infinity;
      best = std::max(best, take_in_turn(std::move(queue), witnesses));
    }
    std::vector<char> kept(sites_.size());
    for (const std::size_t group : best.second) {
      for (const std::uint32_t site : groups_[group]) kept[site] = 1;
    }
    return kept;
  }

 private:
  // A witness is listed once for each site of the group that covers it, up to its need.
  void list_served(const Witnesses& witnesses, double radius) {
    const Metric metric = searched_cover_metric(problem_);
    const PointGrid grid(witnesses.places, radius * metric.stretch);
    served_.resize(groups_.size());
    std::vector<std::uint32_t> times(witnesses.places.size());
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      for (const std::uint32_t site : groups_[group]) {
        grid.for_each_near(sites_[site], [&](std::uint32_t w) {
          if (times[w] == problem_.demand.need ||
              !metric.within(sites_[site], witnesses.places[w], radius))
            return;
          ++times[w];
          served_[group].push_back(w);
        });
      }
      for (const std::uint32_t w : served_[group]) times[w] = 0;
      std::sort(served_[group].begin(), served_[group].end());
    }
  }

  // A place that is still short of its need counts for a little, and so does one of no weight.
  [[nodiscard]] double gain(std::size_t group, const Witnesses& witnesses,
                            const std::vector<std::uint32_t>& times) const {
    const std::vector<std::uint32_t>& served = served_[group];
    const std::uint32_t need = problem_.demand.need;
    double sum = 0;
    for (std::size_t i = 0, repeats = 0; i < served.size(); ++i) {
      repeats = i > 0 && served[i] == served[i - 1] ? repeats + 1 : 1;
      const std::size_t now = repeats + (times.empty() ? 0 : times[served[i]]);
      if (now <= need) sum += witnesses.weights[served[i]] * (now == need ? 1 : 1e-6);
    }
    return sum;
  }

  [[nodiscard]] std::pair<double, std::vector<std::size_t>> take_in_turn(
      std::vector<std::pair<double, std::size_t>> queue, const Witnesses& witnesses) const {
    std::pair<double, std::vector<std::size_t>> taken;
    std::vector<std::uint32_t> times(witnesses.places.size());
    std::set<std::uint32_t> roots;
    std::make_heap(queue.begin(), queue.end());
    while (!queue.empty() && taken.second.size() < problem_.rule.networks) {
      std::pop_heap(queue.begin(), queue.end());
      const auto [stale, group] = queue.back();
      const double fresh = queue.back().first = gain(group, witnesses, times);
      if (fresh < stale && stale < infinity) {
        std::push_heap(queue.begin(), queue.end());
        continue;
      }
      queue.pop_back();
      if (!roots.insert(roots_[group]).second) continue;
      taken.first += fresh;
      taken.second.push_back(group);
      for (const std::uint32_t w : served_[group]) ++times[w];
    }
    return taken;
  }

  const Problem& problem_;
  std::span<const Point> sites_;
  Lists groups_;
  std::vector<std::uint32_t> roots_;  // the same for groups that links join
  Lists served_;
};

}  // namespace cdcp::detail
