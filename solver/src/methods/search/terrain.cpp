#include "methods/search/terrain.hpp"

#include <utility>

#include "geometry/point_grid.hpp"
#include "methods/search/tuning.hpp"

namespace cdcp::detail {
namespace {

// A cell lists the sides that come this many cells from its middle, along both axes.
constexpr double listed_reach = 0.625;

std::vector<Ring> in_units(std::vector<Ring> rings, double unit) {
  for (Ring& ring : rings) ring = scaled(std::move(ring), 1 / unit);
  return rings;
}

}  // namespace

Simplified rough_outline(const Problem& problem, double radius) {
  using namespace tuning;
  for (double tolerance = outline_tolerance.low;; tolerance *= 2) {
    Simplified outline = simplify(problem.shape.outline().rings, tolerance * radius);
    if (outline.side_count() <= sides_per_center * problem.disk_count() + free_sides ||
        tolerance > outline_tolerance.high)
      return outline;
  }
}

Terrain::Terrain(const Problem& problem, std::vector<Ring> rings, double unit)
    : rings_(in_units(std::move(rings), unit)),
      unit_(unit),
      projection_is_safe_(problem.with_trees().projection_is_safe()),
      rule_(problem.rule),
      need_(problem.demand.need),
      tree_(rings_) {
  for (const Ring& ring : rings_) box_ = box_of(ring, box_);
  arena_ = box_;
  if (!problem.ground.is_region()) ground_.emplace(problem.ground);
  // Sites that crowd together would cost a cell each, and add nothing that a descent could use.
  const double crowded = problem.fixed.size() > tuning::max_apart
                             ? tuning::crowded_sites * std::min(problem.link_ratio, 1.0) * unit
                             : 0;
  rule_.gateways = merge_repeats(problem.fixed, rule_.gateways, fixed_, crowded);
  fixed_ = scaled(std::move(fixed_), 1 / unit);
  // A center farther out than about a radius covers nothing.
  if (!problem.suits_patterns()) arena_ = box_of(fixed_, grown(box_, 1));
  const Point size = box_.max - box_.min;
  const auto wanted = static_cast<double>(problem.k + fixed_.size() +
                                          std::min(side_count(), tuning::gridded_sides));
  const auto size_for = [&](double cells) {
    return std::max(std::sqrt(size.x * size.y / cells), extent(box_) / cells);
  };
  // Small cells are mostly clear of sides, but a long outline would be listed in too many of them.
  const double most = std::min(tuning::grid_cells.high * wanted, tuning::max_grid_cells);
  cell_size_ =
      std::min(std::max({size_for(most), perimeter(rings_) / most, tuning::least_grid_cell}),
               size_for(tuning::grid_cells.low * wanted));
  if (cell_size_ == 0) cell_size_ = 1;  // beside a huge radius, the rough outline is one point
  scale_ = 1 / cell_size_;
  // An odd offset keeps the middles of cells off the sides of tidy shapes.
  origin_ = box_.min - cell_size_ * Point{0.2718281828, 0.3141592653};
  columns_ = static_cast<int>(size.x * scale_) + 2;
  rows_ = static_cast<int>(size.y * scale_) + 2;
  cells_.resize(static_cast<std::size_t>(rows_) * columns_ + 1);
  list_sides();
  wind_cells();
}

// Calls visit(cell) for the cells that must list the side.
template <class Visit>
void Terrain::for_each_cell_near(const SideTree::Side& side, Visit visit) {
  const Point a = scale_ * (side.from - origin_);
  const Point b = scale_ * (side.to - origin_);
  const auto index = [](double at, int count) {
    return std::clamp(static_cast<int>(at), 0, count - 1);
  };
  const double per_height = 1 / (a.y == b.y ? 1e-100 : b.y - a.y);
  const double beyond = listed_reach - 0.5;
  const int last_row = index(std::max(a.y, b.y) + beyond, rows_);
  for (int row = index(std::min(a.y, b.y) - beyond, rows_); row <= last_row; ++row) {
    const auto x_at = [&](double y) {
      return a.x + std::clamp((y - a.y) * per_height, 0.0, 1.0) * (b.x - a.x);
    };
    const double low = x_at(row - beyond);
    const double high = x_at(row + 1 + beyond);
    const int last = index(std::max(low, high) + beyond, columns_);
    for (int column = index(std::min(low, high) - beyond, columns_); column <= last; ++column) {
      visit(cells_[row * columns_ + column]);
    }
  }
}

void Terrain::list_sides() {
  const std::span<const SideTree::Side> sides = tree_.sides();
  for (const SideTree::Side& side : sides) {
    for_each_cell_near(side, [](Cell& cell) { ++cell.first_side; });
  }
  std::uint32_t count = 0;
  for (Cell& cell : cells_) cell.first_side = count += cell.first_side;
  cell_sides_.resize(count);
  for (std::uint32_t i = 0; i < sides.size(); ++i) {
    for_each_cell_near(sides[i], [&](Cell& cell) { cell_sides_[--cell.first_side] = i; });
  }
}

// Each side adds to the winding of the cells on its left, so those are summed from the right.
void Terrain::wind_cells() {
  for (const SideTree::Side& side : tree_.sides()) {
    const Point a = scale_ * (side.from - origin_);
    const Point b = scale_ * (side.to - origin_);
    const int last_row = std::min(static_cast<int>(std::max(a.y, b.y)), rows_ - 1);
    for (int row = static_cast<int>(std::min(a.y, b.y)); row <= last_row; ++row) {
      const double y = row + 0.5;
      if ((a.y <= y) == (b.y <= y)) continue;
      const double x = between(a, b, (y - a.y) / (b.y - a.y)).x - 0.5;
      if (x > 0) cells_[row * columns_ + static_cast<int>(x)].winding += a.y <= y ? 1 : -1;
    }
  }
  for (int row = 0; row < rows_; ++row) {
    Cell* cell = cells_.data() + static_cast<std::ptrdiff_t>(row) * columns_;
    for (int column = columns_ - 1; column > 0; --column)
      cell[column - 1].winding += cell[column].winding;
  }
}

Ground::Location Terrain::locate(Point p) const {
  const Point local = unit_ * p;
  const Ground::Location found = ground_.value().locate(local);
  return {found.nearest == local ? p : (1 / unit_) * found.nearest, found.clearance / unit_};
}

int Terrain::winding_near_sides(Point p, const Cell* cell, Point mid) const {
  int winding = cell->winding;
  for (std::uint32_t i = cell[0].first_side; i < cell[1].first_side; ++i) {
    const SideTree::Side& side = tree_.sides()[cell_sides_[i]];
    const bool p_left = cross(side.to - side.from, p - side.from) > 0;
    const bool mid_left = cross(side.to - side.from, mid - side.from) > 0;
    const bool spans = (cross(p - mid, side.from - mid) > 0) != (cross(p - mid, side.to - mid) > 0);
    winding += spans ? static_cast<int>(p_left) - static_cast<int>(mid_left) : 0;
  }
  return winding;
}

Point Terrain::nearest_on_outline(Point p) const {
  // A stray is seldom far from a side, and its own cell then knows the nearest.
  const Point at = scale_ * (p - origin_);
  if (at.x >= 0 && at.y >= 0 && at.x < columns_ && at.y < rows_) {
    const int column = static_cast<int>(at.x);
    const int row = static_cast<int>(at.y);
    const double off = std::max(std::abs(at.x - column - 0.5), std::abs(at.y - row - 0.5));
    const double known2 = square((listed_reach - off) * cell_size_);
    const Cell* cell = cells_.data() + (row * columns_ + column);
    double least2 = known2;
    Point best;
    for (std::uint32_t i = cell[0].first_side; i < cell[1].first_side; ++i) {
      const SideTree::Side& side = tree_.sides()[cell_sides_[i]];
      const Point q = nearest_on_segment(p, side.from, side.to);
      if (norm2(q - p) >= least2) continue;
      least2 = norm2(q - p);
      best = q;
    }
    if (least2 < known2) return best;
  }
  const SideTree::Side& side = *tree_.nearest_side(p).side;
  return nearest_on_segment(p, side.from, side.to);
}

}  // namespace cdcp::detail
