#include "geometry/straits.hpp"

#include <algorithm>
#include <utility>

#include "geometry/disjoint_sets.hpp"
#include "geometry/spanning_tree.hpp"

namespace cdcp::detail {
namespace {

using Side = SideTree::Side;

struct Crossing {
  double width2 = infinity;
  const Side* shore = nullptr;
  const Side* far_shore = nullptr;
};

// For each group.
std::vector<Crossing> shortest_crossings(const SideTree& tree, const SideTree::Groups& groups) {
  std::vector<Crossing> best(groups.of_ring.size());
  for (const Side& shore : tree.sides()) {
    Crossing& own = best[groups.of_ring[shore.ring]];
    const SideTree::Nearest far = tree.nearest_foreign_side(shore, groups, own.width2);
    if (far.side != nullptr) own = {far.distance2, &shore, far.side};
  }
  return best;
}

// Sides that do not meet are closest at an end of one or the other.
Strait ends_of(const Crossing& crossing) {
  Strait best = {{}, {}, infinity};
  for (const Side* shore : {crossing.shore, crossing.far_shore}) {
    const Side* other = shore == crossing.shore ? crossing.far_shore : crossing.shore;
    for (const Point end : {shore->from, shore->to}) {
      const double width = std::sqrt(distance2_to_segment(end, other->from, other->to));
      if (width < best.width) best = {end, nearest_on_segment(end, other->from, other->to), width};
    }
  }
  return best;
}

std::vector<Strait> widest_first(std::vector<Strait> straits) {
  std::stable_sort(straits.begin(), straits.end(),
                   [](const Strait& a, const Strait& b) { return a.width > b.width; });
  return straits;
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
      if (joined.unite(island[c.shore->ring], island[c.far_shore->ring]))
        straits.push_back(ends_of(c));
    }
  }
  return widest_first(std::move(straits));
}

std::vector<Strait> straits_between(std::span<const Point> points) {
  std::vector<Strait> straits;
  for (const Link link : minimum_spanning_tree(Delaunay(points))) {
    const double width = norm(points[link.from] - points[link.to]);
    if (width > 0) straits.push_back({points[link.from], points[link.to], width});
  }
  return widest_first(std::move(straits));
}

}  // namespace cdcp::detail
