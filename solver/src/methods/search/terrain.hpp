// The problem as a descent sees it: a simplified outline, with a grid that answers "inside" in
// O(1), the fixed centers, and the ground. It is not exact near a side, and need not be.
#pragma once

#include <cstdint>
#include <vector>

#include <optional>
#include "geometry/side_tree.hpp"
#include "geometry/simplify.hpp"
#include "methods/placement.hpp"

namespace cdcp::detail {

// The finest outline that does not cost much more to walk than the cells do to compute.
Simplified rough_outline(const Problem& problem, double radius);

class Terrain {
 public:
  // The rings are in the local frame, and the terrain in multiples of `unit`.
  Terrain(const Problem& problem, std::vector<Ring> rings, double unit);

  [[nodiscard]] const std::vector<Ring>& rings() const { return rings_; }
  [[nodiscard]] const SideTree& sides() const { return tree_; }
  [[nodiscard]] std::size_t side_count() const { return tree_.sides().size(); }
  [[nodiscard]] const Box& box() const { return box_; }
  // Holds the region, the fixed centers, and the places from which a disk reaches the region.
  [[nodiscard]] const Box& arena() const { return arena_; }
  // No two coincide, and rule() counts the gateways that are left.
  [[nodiscard]] const std::vector<Point>& fixed() const { return fixed_; }
  [[nodiscard]] NetworkRule rule() const { return rule_; }
  [[nodiscard]] std::uint32_t need() const { return need_; }
  [[nodiscard]] bool projection_is_safe() const { return projection_is_safe_; }

  // Whether centers stand on ground of their own, which locate() finds, and not in the region.
  [[nodiscard]] bool has_own_ground() const { return ground_.has_value(); }
  [[nodiscard]] Ground::Location locate(Point p) const;

  [[nodiscard]] bool contains(Point p) const {
    const Point at = scale_ * (p - origin_);
    if (!(at.x >= 0 && at.y >= 0 && at.x < columns_ && at.y < rows_)) return false;
    const int column = static_cast<int>(at.x);
    const int row = static_cast<int>(at.y);
    const Cell* cell = cells_.data() + (row * columns_ + column);
    if (cell[0].first_side == cell[1].first_side) return cell->winding > 0;
    return winding_near_sides(p, cell, cell_middle(column, row)) > 0;
  }

  [[nodiscard]] Point nearest_on_outline(Point p) const;

 private:
  struct Cell {
    int winding;               // round its middle
    std::uint32_t first_side;  // its sides run up to the next cell's first
  };

  template <class Visit>
  void for_each_cell_near(const SideTree::Side& side, Visit visit);
  void list_sides();
  void wind_cells();
  [[nodiscard]] Point cell_middle(int column, int row) const {
    return origin_ + cell_size_ * Point{column + 0.5, row + 0.5};
  }
  [[nodiscard]] int winding_near_sides(Point p, const Cell* cell, Point mid) const;

  std::vector<Ring> rings_;
  double unit_;
  bool projection_is_safe_;
  std::optional<Ground> ground_;
  std::vector<Point> fixed_;
  NetworkRule rule_;
  std::uint32_t need_;
  SideTree tree_;
  Box box_ = empty_box;
  Box arena_;
  Point origin_;
  double cell_size_ = 0;
  double scale_ = 0;
  int columns_ = 0;
  int rows_ = 0;
  std::vector<Cell> cells_;
  std::vector<std::uint32_t> cell_sides_;
};

// The work of one evaluation with k centers, roughly.
inline double step_work(std::size_t k, const Terrain& terrain) {
  return square(terrain.need()) *
         static_cast<double>(2 * (k + terrain.fixed().size()) + 8 + terrain.side_count()) / 2;
}

}  // namespace cdcp::detail
