// Polygons that may overlap, indexed so that a query looks only at those that are near it.
#pragma once

#include <vector>

#include <optional>
#include "geometry/side_tree.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp::detail {

class Areas {
 public:
  // Each is the rings of a polygon: the outer one counter-clockwise, and holes clockwise.
  explicit Areas(const std::vector<std::vector<Ring>>& polygons);

  [[nodiscard]] const std::vector<SideTree>& polygons() const { return polygons_; }

  // The first polygon whose box comes within `margin` of `box`, and that passes. Null if none does.
  template <class Passes>
  const SideTree* find(const Box& box, double margin, Passes passes) const {
    const Box wide = grown(box, margin);
    const SideTree* found = nullptr;
    if (!boxes_) return found;
    boxes_->best_first([&](const Box& node) { return overlap(node, wide) ? 0 : 2; },
                       [&] { return found == nullptr ? 1 : 0; },
                       [&](const SideTree::Side& diagonal) {
                         if (found == nullptr && overlap({diagonal.from, diagonal.to}, wide) &&
                             passes(polygons_[diagonal.ring]))
                           found = &polygons_[diagonal.ring];
                       });
    return found;
  }

  // On a side, the answer may be either.
  [[nodiscard]] bool contains(Point p) const {
    return find({p, p}, 0, [&](const SideTree& polygon) { return polygon.winding(p) > 0; }) !=
           nullptr;
  }
  // A polygon that holds p, and all within `depth` of it. Null if none does.
  [[nodiscard]] const SideTree* burying(Point p, double depth) const;
  // Whether they lie all round p, as they do on a side that two of them share.
  [[nodiscard]] bool surround(Point p) const;

 private:
  std::vector<SideTree> polygons_;
  std::optional<SideTree> boxes_;  // by their diagonals
};

// What rounding may explain at p.
inline double blur_at(Point p) {
  return construction_error * std::max({std::abs(p.x), std::abs(p.y), 1.0});
}

}  // namespace cdcp::detail
