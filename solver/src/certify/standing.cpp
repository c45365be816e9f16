#include "certify/standing.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <functional>
#include <tuple>
#include <utility>
#include "certify/blocks.hpp"
#include "certify/keeping.hpp"

namespace cdcp::detail {
namespace {

using Members = std::vector<std::uint32_t>;

// The blocks of one network that hold all its new centers, and a lone gateway. A layout keeps at
// most one.
struct Alternatives {
  std::vector<Members> blocks;
  std::size_t added = 0;
  const Members* taken = nullptr;
};

std::vector<Alternatives> alternatives_among(const Problem& problem, std::span<const Point> all,
                                             double limit) {
  const Lists links = lists_of(all.size(), links_within(problem, all, 0, limit));
  Members nodes(all.size());
  std::iota(nodes.begin(), nodes.end(), 0U);
  const auto count_added = [&](std::span<const std::uint32_t> members) {
    return static_cast<std::size_t>(std::count_if(
        members.begin(), members.end(),
        [&](std::uint32_t i) { return i >= problem.fixed.size() || i < problem.rule.gateways; }));
  };
  std::map<std::uint32_t, Alternatives> networks;
  Blocks blocks(all.size());
  blocks.find(links, nodes, std::vector<char>(all.size(), 1), true);
  blocks.for_each_block([&](std::uint32_t root, std::span<const std::uint32_t> members) {
    networks[root].added = count_added(members);
  });
  blocks.find(links, nodes, std::vector<char>(all.size(), 1), !problem.rule.survive);
  blocks.for_each_block([&](std::uint32_t root, std::span<const std::uint32_t> members) {
    if (count_added(members) == networks[root].added)
      networks[root].blocks.emplace_back(members.begin(), members.end());
  });
  std::vector<Alternatives> found;
  found.reserve(networks.size());
  for (auto& [root, network] : networks) found.push_back(std::move(network));
  return found;
}

// The share, how narrow the widest gap is, and the number of sites.
using Worth = std::tuple<double, double, std::size_t>;

// Gives a block to each network that has new centers, and to `room` others.
class Selection {
 public:
  Selection(std::vector<Alternatives>& networks, std::function<Worth()> worth)
      : networks_(networks), worth_(std::move(worth)) {}

  // False, and nothing changes, if there are more than so many ways.
  bool try_all(std::size_t room, double most_ways) {
    std::vector<double> ways(room + 1);  // by the number of other networks
    ways[0] = 1;
    for (const Alternatives& network : networks_) {
      const auto blocks = static_cast<double>(network.blocks.size());
      for (std::size_t i = room + 1; i-- > 0;) {
        if (network.added > 0) ways[i] *= blocks;
        if (network.added == 0 && i > 0) ways[i] += ways[i - 1] * blocks;
      }
    }
    if (std::accumulate(ways.begin(), ways.end(), 0.0) > most_ways) return false;
    try_from(0, room);
    for (std::size_t i = 0; i < networks_.size(); ++i) networks_[i].taken = best_[i];
    return true;
  }

  void take_one_by_one(std::size_t room) {
    for (Alternatives& network : networks_) {
      if (std::exchange(network.taken, nullptr) != nullptr) take_best_of({&network, 1});
    }
    for (; room > 0; --room) take_best_of(networks_);
  }

 private:
  void try_from(std::size_t first, std::size_t room) {
    if (first == networks_.size()) {
      const Worth worth = worth_();
      if (!best_.empty() && worth <= most_) return;
      most_ = worth;
      best_.clear();
      for (const Alternatives& network : networks_) best_.push_back(network.taken);
      return;
    }
    Alternatives& network = networks_[first];
    const std::size_t cost = network.added > 0 ? 0 : 1;
    for (std::size_t i = 0; cost <= room && i < network.blocks.size(); ++i) {
      network.taken = &network.blocks[i];
      try_from(first + 1, room - cost);
    }
    network.taken = nullptr;
    if (network.added == 0) try_from(first + 1, room);
  }

  // Of those that have no block yet.
  void take_best_of(std::span<Alternatives> among) {
    std::pair<Alternatives*, const Members*> best = {nullptr, nullptr};
    for (Alternatives& network : among) {
      if (network.taken != nullptr) continue;
      for (const Members& block : network.blocks) {
        network.taken = &block;
        if (const Worth worth = worth_(); best.first == nullptr || worth > most_) {
          most_ = worth;
          best = {&network, &block};
        }
      }
      network.taken = nullptr;
    }
    if (best.first != nullptr) best.first->taken = best.second;
  }

  std::vector<Alternatives>& networks_;
  std::function<Worth()> worth_;
  Worth most_;
  std::vector<const Members*> best_;
};

}  // namespace

bool keep_what_serves_most(const Problem& problem, std::span<const Point> all, double limit,
                           std::vector<char>& kept) {
  constexpr double most_work = 3e5;  // centers and vertices, over all the measures
  if (problem.rule.gateways > 1 || problem.rule.max_hops != no_gateway) return false;
  std::vector<Alternatives> networks = alternatives_among(problem, all, limit);
  std::size_t room = problem.rule.networks;
  std::size_t choices = 0;
  for (Alternatives& network : networks) {
    if (network.blocks.empty() || (network.added > 0 && room == 0)) return true;  // none is valid
    choices += network.blocks.size();
    if (network.added == 0) continue;
    network.taken = network.blocks.data();
    --room;
  }
  room = std::min(room, networks.size());
  if (static_cast<double>(choices * (room + 1) * (problem.shape.vertex_count() + all.size())) >
      most_work)
    return false;
  const Weighing weighing(problem);
  const auto service = [&] {
    std::vector<Point> centers;
    for (const Alternatives& network : networks) {
      for (std::size_t i = 0; network.taken != nullptr && i < network.taken->size(); ++i)
        centers.push_back(all[(*network.taken)[i]]);
    }
    const Service served(problem, weighing, centers);
    return Worth(served.share(limit / problem.link_ratio), -served.widest().distance,
                 centers.size());
  };
  const double measures =
      most_work / static_cast<double>(problem.shape.vertex_count() + all.size());
  Selection selection(networks, service);
  const bool is_best = selection.try_all(room, std::min(measures, 1000.0));
  if (!is_best) selection.take_one_by_one(room);
  std::fill(kept.begin(), kept.end(), 0);
  for (const Alternatives& network : networks) {
    for (std::size_t i = 0; network.taken != nullptr && i < network.taken->size(); ++i)
      kept[(*network.taken)[i]] = 1;
  }
  return is_best;
}

}  // namespace cdcp::detail
