#include "network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cdcp::oracle::sited {

Graph::Graph(std::size_t count, std::size_t wired)
    : neighbours_(count), failed_(count), wired_(std::min(wired, count)) {
  for (std::uint32_t a = 0; a < wired_; ++a) {
    for (std::uint32_t b = 0; b < a; ++b) link(a, b);
  }
}

Graph::Graph(const Task& task, Centers centers, std::size_t wired, double reach)
    : Graph(centers.size(), wired) {
  for (auto a = static_cast<std::uint32_t>(wired_); a < centers.size(); ++a) {
    for (std::uint32_t b = 0; b < a; ++b) {
      if (task.apart(centers[a], centers[b]) <= reach) link(a, b);
    }
  }
}

void Graph::link(std::uint32_t a, std::uint32_t b) {
  neighbours_[a].push_back(b);
  neighbours_[b].push_back(a);
}

Indices Graph::hops_to(Indices ends) const {
  Indices hops(neighbours_.size(), no_gateway);
  std::erase_if(ends, [&](std::uint32_t site) { return failed_[site]; });
  for (const std::uint32_t site : ends) hops[site] = 0;
  for (std::size_t at = 0; at < ends.size(); ++at) {
    for (const std::uint32_t next : neighbours_[ends[at]]) {
      if (failed_[next] || hops[next] != no_gateway) continue;
      hops[next] = hops[ends[at]] + 1;
      ends.push_back(next);
    }
  }
  return hops;
}

Indices Graph::hops() const {
  Indices gateways(wired_);
  std::iota(gateways.begin(), gateways.end(), 0);
  return hops_to(gateways);
}

bool Graph::is_within(std::optional<std::uint32_t> max_hops) const {
  if (!max_hops) return true;
  const Indices found = hops();
  return std::all_of(found.begin(), found.end(), [&](auto count) { return count <= *max_hops; });
}

std::vector<Indices> Graph::pieces() const {
  std::vector<Indices> found;
  std::vector<bool> seen = failed_;
  for (std::uint32_t first = 0; first < seen.size(); ++first) {
    if (seen[first]) continue;
    seen[first] = true;
    Indices& piece = found.emplace_back(1, first);
    for (std::size_t at = 0; at < piece.size(); ++at) {
      for (const std::uint32_t next : neighbours_[piece[at]]) {
        if (!seen[next]) piece.push_back(next);
        seen[next] = true;
      }
    }
  }
  return found;
}

Indices Graph::cut_sites() const {
  const std::size_t before = pieces().size();
  Graph rest = *this;
  Indices cut;
  for (std::uint32_t site = 0; site < failed_.size(); ++site) {
    if (failed_[site]) continue;
    rest.fail(site);
    if (rest.pieces().size() > before) cut.push_back(site);
    rest.mend(site);
  }
  return cut;
}

// By Prim's method.
std::vector<double> link_lengths(const Task& task, Centers centers, std::size_t wired) {
  std::vector<double> nearest(centers.size(), HUGE_VAL);
  std::vector<std::size_t> left(centers.size());
  std::iota(left.rbegin(), left.rend(), 0);
  std::fill_n(nearest.begin(), std::min(std::max<std::size_t>(wired, 1), centers.size()), -1);
  std::vector<double> lengths;
  while (!left.empty()) {
    const auto next = std::min_element(left.begin(), left.end(),
                                       [&](auto a, auto b) { return nearest[a] < nearest[b]; });
    const std::size_t added = *next;
    left.erase(next);
    if (nearest[added] >= 0) lengths.push_back(nearest[added]);
    for (const std::size_t i : left)
      nearest[i] = std::min(nearest[i], task.apart(centers[added], centers[i]));
  }
  std::sort(lengths.begin(), lengths.end());
  return lengths;
}

// More links within the same networks never hurt. So it is enough to try `reach`, and each length
// just short of one that joins two networks.
bool is_acceptable(const Task& task, Centers centers, std::size_t wired, double reach,
                   double clear) {
  const auto holds = [&](const Graph& graph) {
    return graph.pieces().size() <= task.networks() && graph.is_within(task.siting.max_hops) &&
           (task.siting.survive == 0 || graph.cut_sites().empty());
  };
  const auto holds_at = [&](double length) { return holds(Graph(task, centers, wired, length)); };
  const auto holds_with_some_ties = [&](double length) {
    constexpr std::size_t most_ties = 8;
    const double below = length - task.slack(length);
    const double above = std::min(reach, length + task.slack(length));
    std::vector<Link> ties;
    for (auto a = static_cast<std::uint32_t>(wired); a < centers.size(); ++a) {
      for (std::uint32_t b = 0; b < a; ++b) {
        const double apart = task.apart(centers[a], centers[b]);
        if (apart > below && apart <= above) ties.push_back({a, b});
      }
    }
    for (unsigned some = 1; ties.size() <= most_ties && some < 1U << ties.size(); ++some) {
      Graph graph(task, centers, wired, below);
      for (std::size_t i = 0; i < ties.size(); ++i) {
        if ((some >> i & 1U) != 0) graph.link(ties[i].from, ties[i].to);
      }
      if (holds(graph)) return true;
    }
    return false;
  };
  if (holds_at(reach)) return true;
  if (task.siting.survive == 0 || task.networks() == 1) return false;
  const std::vector<double> joining = link_lengths(task, centers, wired);
  for (std::size_t spared = 1; spared < task.networks() && spared <= joining.size(); ++spared) {
    const double shorter = std::nextafter(joining[joining.size() - spared] - clear, -1);
    if (shorter >= 0 && shorter < reach && holds_at(shorter)) return true;
    if (clear == 0 && holds_with_some_ties(joining[joining.size() - spared])) return true;
  }
  return false;
}

}  // namespace cdcp::oracle::sited
