// The strip pattern of Bai, Kumar, Xuan, Yun and Lai (2006): rows of disks α apart, every other row
// shifted by α/2, and rows as far apart as still covers. Each disk's cell is a hexagon.
#pragma once

#include <cstdint>
#include <vector>

#include "geometry/simplify.hpp"
#include "methods/repair.hpp"

namespace cdcp::detail {

// α / r of the pattern that covers the most area with a disk.
double best_spacing(double link_ratio);

struct Pattern {
  double spacing;  // α / r
  // With no shift, the cells' left sides and lower shoulders touch the region's bounding box.
  // The lattice moves left by shift.x cells and down by shift.y rows.
  Point shift;
};

// The disks of a pattern whose cells meet the region, with rows in one direction.
class Lattice {
 public:
  // `outline` stands in for the region, and cells are widened by its error.
  Lattice(const Problem& problem, const Simplified& outline, Point along);

  // Whether at most `budget` disks are needed, bridges between rows included if the shape is
  // convex.
  [[nodiscard]] bool fits(const Pattern& pattern, double radius, std::size_t budget);

  // How many cells meet the region, and in how many unbroken pieces of rows.
  struct Census {
    double cells;
    double runs;
  };
  [[nodiscard]] Census census(const Pattern& pattern, double radius);

  // Bisects for a radius that fits, given that `high` does.
  [[nodiscard]] double shrink(const Pattern& pattern, double low, double high, std::size_t budget,
                              double precision);

  // Not yet projected. Only in a convex shape are the rows bridged and linked.
  [[nodiscard]] Placement lay(const Pattern& pattern, double radius);

  // Only the disks whose cells meet the outline, and their neighbours. The others are in `rows`,
  // between two of those. Not for a convex shape.
  [[nodiscard]] Placement lay_shore(const Pattern& pattern, double radius,
                                    std::vector<Inland::Row>& rows);
  // Whether p is in the cell of a disk that lay_shore() left to the rows.
  [[nodiscard]] bool is_inland(Point p) const;

 private:
  // Cells first … last of a row.
  struct Run {
    std::int64_t row;
    std::int64_t first;
    std::int64_t last;
  };
  struct Crossing {
    std::int64_t row;
    double x;
    int winding;
  };
  struct Bridge {
    std::int64_t from;  // cells of the lower and the upper run
    std::int64_t to;
    std::int64_t relays;
  };

  void place(const Pattern& pattern, double radius);
  [[nodiscard]] Point center(std::int64_t row, std::int64_t cell) const;
  [[nodiscard]] Run run_between(std::int64_t row, double left, double right) const;
  template <class Visit>
  void for_each_reach(Point a, Point b, Visit visit) const;
  void find_convex_runs();
  static void append(std::vector<Run>& runs, const Run& run);
  static void merge(std::vector<Run>& runs);
  void find_shore_runs();
  void add_inner_runs();
  void find_inland_runs(std::vector<Run> shore);
  [[nodiscard]] Point turned_back(Point p) const { return p.x * along_ + p.y * left_of(along_); }
  void find_runs();
  [[nodiscard]] Bridge bridge(const Run& lower, const Run& upper) const;

  const Problem& problem_;
  Point along_;
  std::vector<Ring> rings_;  // turned so that rows are level
  Box box_ = empty_box;
  double margin_;

  double radius_ = 0;
  double spacing_ = 0;   // α
  double shoulder_ = 0;  // the height of a cell's upright sides above its center
  double rise_ = 0;      // β
  Point origin_;
  std::vector<Run> runs_;
  std::vector<Run> inland_;
  std::vector<Crossing> crossings_;
  std::vector<Point> reaches_;  // for each row, the least and the greatest x
};

}  // namespace cdcp::detail
