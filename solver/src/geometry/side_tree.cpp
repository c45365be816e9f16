#include "geometry/side_tree.hpp"

#include <algorithm>
#include <utility>

namespace cdcp::detail {

SideTree::SideTree(std::span<const Ring> rings) {
  for (std::uint32_t ring = 0; ring < rings.size(); ++ring) {
    std::uint32_t index = 0;
    for_each_side(rings[ring], [&](Point a, Point b) { sides_.push_back({a, b, ring, index++}); });
  }
  build(0, static_cast<std::uint32_t>(sides_.size()));
}

SideTree::SideTree(std::vector<Side> sides) : sides_(std::move(sides)) {
  build(0, static_cast<std::uint32_t>(sides_.size()));
}

void SideTree::build(std::uint32_t begin, std::uint32_t end) {
  constexpr std::uint32_t leaf_size = 6;
  Box box = empty_box;
  Box midpoints = empty_box;  // doubled
  Point longest;
  for (std::uint32_t i = begin; i < end; ++i) {
    const Point step = sides_[i].to - sides_[i].from;
    if (norm2(step) > norm2(longest)) longest = step;
    extend(box, sides_[i].from);
    extend(box, sides_[i].to);
    extend(midpoints, sides_[i].from + sides_[i].to);
  }
  Band band = {left_of(unit(longest))};
  constexpr double rounding = 8 * construction_error;  // local coordinates stay below 8
  for (std::uint32_t i = begin; i < end; ++i) {
    for (const Point p : {sides_[i].from, sides_[i].to}) {
      band.low = std::min(band.low, dot(p, band.across) - rounding);
      band.high = std::max(band.high, dot(p, band.across) + rounding);
    }
  }
  const std::size_t at = nodes_.size();
  nodes_.push_back({box, band, begin, end, 0});
  if (end - begin <= leaf_size) return;
  const Point spread = midpoints.max - midpoints.min;
  const auto axis = spread.x >= spread.y ? &Point::x : &Point::y;
  const std::uint32_t half = begin + (end - begin) / 2;
  std::nth_element(sides_.begin() + begin, sides_.begin() + half, sides_.begin() + end,
                   [&](const Side& a, const Side& b) {
                     return a.from.*axis + a.to.*axis < b.from.*axis + b.to.*axis;
                   });
  build(begin, half);
  nodes_[at].second = static_cast<std::uint32_t>(nodes_.size());
  build(half, end);
}

int SideTree::winding(Point p) const {
  int winding = 0;
  cast_ray(p, [&](const Side& side) { winding += side.winding(p); });
  return winding;
}

SideTree::Nearest SideTree::nearest_side(Point p) const {
  Nearest best;
  best_first([&](const Box& box) { return distance2_to_box(p, box); },
             [&] { return best.distance2; },
             [&](const Side& side) {
               const double distance2 = distance2_to_segment(p, side.from, side.to);
               if (distance2 < best.distance2) best = {&side, distance2};
             });
  return best;
}

SideTree::Groups SideTree::group(std::vector<std::uint32_t> of_ring) const {
  constexpr std::uint32_t mixed = ~0U;
  std::vector<std::uint32_t> of_node(nodes_.size());
  for (std::size_t at = nodes_.size(); at-- > 0;) {
    const Node& node = nodes_[at];
    if (node.second != 0) {
      of_node[at] = of_node[at + 1] == of_node[node.second] ? of_node[at + 1] : mixed;
      continue;
    }
    of_node[at] = of_ring[sides_[node.begin].ring];
    for (std::uint32_t i = node.begin; i < node.end; ++i) {
      if (of_ring[sides_[i].ring] != of_node[at]) of_node[at] = mixed;
    }
  }
  return {std::move(of_ring), std::move(of_node)};
}

SideTree::Nearest SideTree::nearest_foreign_side(const Side& side, const Groups& groups,
                                                 double limit2) const {
  const std::uint32_t own = groups.of_ring[side.ring];
  const Box box = side.box();
  Nearest best = {nullptr, limit2};
  const auto cost = [&](std::uint32_t node) {
    const Box& other = nodes_[node].box;
    if (groups.of_node[node] == own) return infinity;
    return distance2_to_box({0, 0}, {other.min - box.max, other.max - box.min});
  };
  const auto visit = [&](const Side& other) {
    if (groups.of_ring[other.ring] == own) return;
    const double distance2 = std::min({distance2_to_segment(side.from, other.from, other.to),
                                       distance2_to_segment(side.to, other.from, other.to),
                                       distance2_to_segment(other.from, side.from, side.to),
                                       distance2_to_segment(other.to, side.from, side.to)});
    if (distance2 < best.distance2) best = {&other, distance2};
  };
  search(
      0, cost, [&] { return best.distance2; }, visit);
  return best;
}

}  // namespace cdcp::detail
