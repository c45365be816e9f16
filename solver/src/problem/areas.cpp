#include "problem/areas.hpp"

#include <algorithm>
#include <numbers>

namespace cdcp::detail {

Areas::Areas(const std::vector<std::vector<Ring>>& polygons) {
  std::vector<SideTree::Side> diagonals;
  for (const std::vector<Ring>& rings : polygons) {
    Box box = empty_box;
    for (const Ring& ring : rings) box = box_of(ring, box);
    diagonals.push_back({box.min, box.max, static_cast<std::uint32_t>(polygons_.size()), 0});
    polygons_.emplace_back(rings);
  }
  if (!diagonals.empty()) boxes_.emplace(std::move(diagonals));
}

const SideTree* Areas::burying(Point p, double depth) const {
  return find({p, p}, 0, [&](const SideTree& polygon) {
    return polygon.winding(p) > 0 && polygon.nearest_side(p).distance2 > square(depth);
  });
}

bool Areas::surround(Point p) const {
  const double near = blur_at(p);
  constexpr int directions = 8;
  for (int i = 0; i < directions; ++i) {
    // Askew, so as not to run along the sides of tidy shapes.
    if (!contains(p + near * direction(0.3 + 2 * std::numbers::pi * i / directions))) return false;
    if (i == 0 && burying(p, 2 * near) != nullptr) return true;
  }
  // A wedge between two sides that meet at p may be free, however narrow, as long as rounding
  // cannot explain its width a short way off.
  const double reach = 1e4 * near;
  std::vector<double> angles;
  find({p, p}, near, [&](const SideTree& polygon) {
    polygon.query(box_round(p, near), [&](const SideTree::Side& side) {
      if (distance2_to_segment(p, side.from, side.to) > square(near)) return;
      for (const Point end : {side.from, side.to}) {
        if (norm(end - p) > reach) angles.push_back(std::atan2(end.y - p.y, end.x - p.x));
      }
    });
    return false;
  });
  std::sort(angles.begin(), angles.end());
  if (!angles.empty()) angles.push_back(angles[0] + 2 * std::numbers::pi);
  for (std::size_t i = 1; i < angles.size(); ++i) {
    const double half = (angles[i] - angles[i - 1]) / 2;
    if (half * reach > 2 * near && !contains(p + reach * direction(angles[i] - half))) return false;
  }
  return true;
}

}  // namespace cdcp::detail
