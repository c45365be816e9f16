#include "certify/standing.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <tuple>
#include <utility>
#include "certify/blocks.hpp"
#include "certify/keeping.hpp"

namespace cdcp::detail {
namespace {

using Members = std::vector<std::uint32_t>;

// The blocks of one network that hold all its new centers. A layout keeps at most one.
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
    return static_cast<std::size_t>(
        std::count_if(members.begin(), members.end(),
                      [&](std::uint32_t i) { return i >= problem.fixed.size(); }));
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

}  // namespace

bool keep_what_serves_most(const Problem& problem, std::span<const Point> all, double limit,
                           std::vector<char>& kept) {
  constexpr double most_work = 3e5;  // centers and vertices, over all the measures
  if (problem.rule.gateways > 0) return false;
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
    return std::tuple(served.share(limit / problem.link_ratio), -served.widest().distance,
                      centers.size());
  };
  // Gives the best of their blocks to one of those networks that have none.
  std::size_t decisions = 0;
  const auto decide = [&](std::span<Alternatives> among) {
    std::vector<std::pair<Alternatives*, const Members*>> options;
    for (Alternatives& network : among) {
      for (std::size_t i = 0; network.taken == nullptr && i < network.blocks.size(); ++i)
        options.emplace_back(&network, &network.blocks[i]);
    }
    if (options.empty()) return;
    auto best = options[0];
    decltype(service()) most = {-1, 0, 0};
    for (std::size_t i = 0; options.size() > 1 && i < options.size(); ++i) {
      options[i].first->taken = options[i].second;
      if (const auto served = service(); served > most) {
        most = served;
        best = options[i];
      }
      options[i].first->taken = nullptr;
    }
    best.first->taken = best.second;
    decisions += options.size() > 1 ? 1 : 0;
  };
  for (Alternatives& network : networks) {
    if (std::exchange(network.taken, nullptr) != nullptr) decide({&network, 1});
  }
  for (; room > 0; --room) decide(networks);
  std::fill(kept.begin(), kept.end(), 0);
  for (const Alternatives& network : networks) {
    for (std::size_t i = 0; network.taken != nullptr && i < network.taken->size(); ++i)
      kept[(*network.taken)[i]] = 1;
  }
  return decisions <= 1;
}

}  // namespace cdcp::detail
