#include "geometry/straits.hpp"

#include <algorithm>

#include "geometry/disjoint_sets.hpp"

namespace cdcp::detail {
namespace {

using Side = SideTree::Side;

struct Crossing {
  double width2 = infinity;
  const Side* shore = nullptr;  // starts from its first vertex
  const Side* far_shore = nullptr;
};

// For each group. Sides that do not meet are closest at a vertex of one or the other.
std::vector<Crossing> shortest_crossings(const SideTree& tree, const SideTree::Groups& groups) {
  std::vector<Crossing> best(groups.of_ring.size());
  const auto look_from = [&](const Side& shore, double limit2) {
    const std::uint32_t own = groups.of_ring[shore.ring];
    const SideTree::Nearest far = tree.nearest_foreign_side(shore.from, own, groups, limit2);
    if (far.side == nullptr) return;
    for (const std::uint32_t end : {own, groups.of_ring[far.side->ring]}) {
      if (far.distance2 < best[end].width2) best[end] = {far.distance2, &shore, far.side};
    }
  };
  // A sample of each ring bounds how far the other vertices need look.
  for (const Side& shore : tree.sides()) {
    if (shore.index % 64 == 0) look_from(shore, infinity);
  }
  double limit2 = 0;
  for (const Crossing& c : best) limit2 = c.shore != nullptr ? std::max(limit2, c.width2) : limit2;
  for (const Side& shore : tree.sides()) look_from(shore, limit2);
  return best;
}

}  // namespace

// Borůvka's method.
std::vector<Strait> find_straits(const SideTree& tree, std::span<const std::uint32_t> island) {
  DisjointSets joined(island.size());
  std::vector<std::uint32_t> names(island.begin(), island.end());
  std::sort(names.begin(), names.end());
  const auto islands = std::unique(names.begin(), names.end()) - names.begin();
  std::vector<Strait> straits;
  while (std::ssize(straits) + 1 < islands) {
    std::vector<std::uint32_t> group;
    for (const std::uint32_t name : island) group.push_back(joined.find(name));
    std::vector<Crossing> best = shortest_crossings(tree, tree.group(std::move(group)));
    std::erase_if(best, [](const Crossing& c) { return c.shore == nullptr; });
    std::stable_sort(best.begin(), best.end(),
                     [](const Crossing& a, const Crossing& b) { return a.width2 < b.width2; });
    for (const Crossing& c : best) {
      if (!joined.unite(island[c.shore->ring], island[c.far_shore->ring])) continue;
      const Point from = c.shore->from;
      straits.push_back({from, nearest_on_segment(from, c.far_shore->from, c.far_shore->to),
                         std::sqrt(c.width2)});
    }
  }
  std::stable_sort(straits.begin(), straits.end(),
                   [](const Strait& a, const Strait& b) { return a.width > b.width; });
  return straits;
}

}  // namespace cdcp::detail
