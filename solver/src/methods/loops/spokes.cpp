#include "methods/loops/spokes.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "certify/blocks.hpp"
#include "certify/survival.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp::detail {
namespace {

class Spokes {
 public:
  // The gateways are the first of `all`.
  Spokes(const Problem& problem, double radius, std::vector<Point> all)
      : problem_(problem),
        reach_(problem.link_ratio * radius * (1 + relative_slack / 5)),
        all_(std::move(all)),
        projector_(problem),
        nodes_(all_.size()) {
    list_ways();
    find_routes();
  }

  // The farthest center comes first, since its spoke serves the most others.
  bool lay(std::size_t room, std::vector<Point>& relays) {
    const std::uint32_t most = problem_.rule.max_hops;
    if (by_distance_.size() < all_.size()) return false;
    for (std::uint32_t gateway = 0; gateway < problem_.rule.gateways; ++gateway) lower(gateway, 0);
    spread();
    for (auto end = by_distance_.rbegin(); end != by_distance_.rend(); ++end) {
      // Half of the hops that it has to spare are left for the centers round it.
      if (nodes_[*end].hops > most)
        lay_to(*end, (most + nodes_[*end].distance / reach_) / 2, relays);
      if (nodes_[*end].hops > most) lay_to(*end, 0, relays);
      if (nodes_[*end].hops > most || relays.size() > room) return false;
    }
    return true;
  }

 private:
  struct Node {
    double distance = infinity;  // from the gateways, by ways
    std::uint32_t parent = no_gateway;
    std::uint32_t hops = no_gateway;  // at most
  };

  // The links, and the longer stretches on which relays can stand.
  void list_ways() {
    std::vector<double> clear;
    for (const Point p : all_) {
      clear.push_back(
          projector_.contains(p) ? std::sqrt(problem_.shape.sides().nearest_side(p).distance2) : 0);
    }
    std::vector<Link> ways;
    for (const auto& [length, link] : sparse_links(all_, problem_.rule.gateways, {})) {
      if (length <= std::max(reach_, clear[link.from] + clear[link.to]) ||
          (length <= 2 * reach_ &&
           projector_.contains(between(all_[link.from], all_[link.to], 0.5))))
        ways.push_back(link);
    }
    ways_ = lists_of(all_.size(), ways);
  }

  // Dijkstra's method.
  void find_routes() {
    using Entry = std::pair<double, std::uint32_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (std::uint32_t i = 0; i < problem_.rule.gateways; ++i)
      queue.emplace(nodes_[i].distance = 0, i);
    while (!queue.empty()) {
      const auto [distance, node] = queue.top();
      queue.pop();
      if (distance > nodes_[node].distance) continue;
      by_distance_.push_back(node);
      for (const std::uint32_t other : ways_[node]) {
        const double further = distance + norm(all_[other] - all_[node]);
        if (further >= nodes_[other].distance) continue;
        nodes_[other] = {further, node};
        queue.emplace(further, other);
      }
    }
  }

  [[nodiscard]] bool is_linked(Point a, Point b) const { return norm2(a - b) <= square(reach_); }

  void lower(std::uint32_t node, std::uint32_t hops) {
    if (hops < nodes_[node].hops) lowered_.emplace(nodes_[node].hops = hops, node);
  }

  void link_round(Point place, std::uint32_t hops, std::uint32_t near) {
    if (is_linked(place, all_[near])) lower(near, hops + 1);
    for (const std::uint32_t other : ways_[near]) {
      if (is_linked(place, all_[other])) lower(other, hops + 1);
    }
  }

  // Past the limit a count is of no use, and is not passed on.
  void spread() {
    while (!lowered_.empty()) {
      const auto [hops, node] = lowered_.top();
      lowered_.pop();
      if (hops == nodes_[node].hops && hops < problem_.rule.max_hops)
        link_round(all_[node], hops, node);
    }
  }

  // A full link from `at`, where the way from a to b leaves its reach. If that is in the water, it
  // is the middle of the way, or else its start.
  Point next_stop(Point at, Point a, Point b) {
    const Point along = unit(b - a);
    const double full = reach_ * (1 - relative_slack / 10);
    const double ahead = std::sqrt(std::max(square(full) - square(cross(along, at - a)), 0.0));
    for (const Point p : {a + (dot(at - a, along) + ahead) * along, between(a, b, 0.5)}) {
      if (is_linked(at, p) && dot(p - a, along) > 0 && projector_.contains(p)) return snap(p);
    }
    return a;
  }

  // Along the shortest route, from the last center on it that lets the end be within `aim` hops.
  void lay_to(std::uint32_t end, double aim, std::vector<Point>& relays) {
    std::vector<std::uint32_t> route = {end};
    const auto will_do = [&](const Node& node) {
      return node.parent == no_gateway ||
             node.hops + (nodes_[end].distance - node.distance) / reach_ <= aim;
    };
    while (!will_do(nodes_[route.back()])) route.push_back(nodes_[route.back()].parent);
    Point at = all_[route.back()];
    std::uint32_t hops = nodes_[route.back()].hops;
    for (std::size_t i = route.size() - 1; i-- > 0;) {
      while (!is_linked(at, all_[route[i]]) && hops < problem_.rule.max_hops) {
        at = next_stop(at, all_[route[i + 1]], all_[route[i]]);
        if (at != all_[route[i + 1]]) relays.push_back(at);
        link_round(at, ++hops, route[i + 1]);
      }
      link_round(at, hops, route[i]);
    }
    spread();
  }

  const Problem& problem_;
  double reach_;
  std::vector<Point> all_;
  Projector projector_;
  std::vector<Node> nodes_;
  Lists ways_;
  std::vector<std::uint32_t> by_distance_;
  using Count = std::pair<std::uint32_t, std::uint32_t>;
  std::priority_queue<Count, std::vector<Count>, std::greater<>> lowered_;
};

}  // namespace

bool add_spokes(const Problem& problem, double radius, std::vector<Point>& centers) {
  if (centers.empty() || centers.size() > problem.k) return false;
  const std::span<const Point> gateways = problem.fixed.first(problem.rule.gateways);
  std::vector<Point> all(gateways.begin(), gateways.end());
  all.insert(all.end(), centers.begin(), centers.end());
  std::vector<Point> relays;
  if (!Spokes(problem, radius, std::move(all)).lay(problem.k - centers.size(), relays))
    return false;
  centers.insert(centers.end(), relays.begin(), relays.end());
  return true;
}

}  // namespace cdcp::detail
