// Finds the points within a fixed reach of a place. Only the cells that hold a point take memory,
// so points may be spread over any distance. They may repeat, and the reach may be 0.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "geometry/vec.hpp"

namespace cdcp::detail {

class PointGrid {
 public:
  PointGrid(std::span<const Point> points, double reach);

  [[nodiscard]] bool is_near(Point a, Point b) const { return norm2(a - b) <= square(reach_); }

  // Calls visit(index) for each point within the reach of p, and returns how many it looked at.
  template <class Visit>
  std::size_t for_each_near(Point p, Visit visit) const {
    std::size_t looked = 0;
    for (std::int64_t row = row_of(p.y - reach_); row <= row_of(p.y + reach_); ++row) {
      auto at = std::partition_point(entries_.begin(), entries_.end(), [&](const Entry& e) {
        return e.row < row || (e.row == row && e.point.x < p.x - reach_);
      });
      for (; at != entries_.end() && at->row == row && at->point.x <= p.x + reach_;
           ++at, ++looked) {
        if (is_near(at->point, p)) visit(at->index);
      }
    }
    return looked;
  }

 private:
  struct Entry {
    std::int64_t row;
    Point point;
    std::uint32_t index;
  };

  [[nodiscard]] std::int64_t row_of(double y) const;

  double reach_;
  std::vector<Entry> entries_;  // by row, and then by x
};

// The first point in each square of a grid, in rows. With no spacing it only drops repeats.
std::vector<Point> one_per_cell(std::span<const Point> points, double spacing);

// Cells of a grid, by their indices, and the eight round each: each once, in rows.
std::vector<Point> with_cells_around(std::vector<Point> cells);

// Fills `merged` with the first point of each cell, in their order. Returns how many of those are
// among the first `leading` points.
std::size_t merge_repeats(std::span<const Point> points, std::size_t leading,
                          std::vector<Point>& merged, double spacing = 0);

}  // namespace cdcp::detail
