#include "methods/search/terrain.hpp"

#include <set>
#include <utility>

namespace cdcp::detail {
namespace {

std::vector<Ring> in_units(std::vector<Ring> rings, double unit) {
  for (Ring& ring : rings) ring = scaled(std::move(ring), 1 / unit);
  return rings;
}

}  // namespace

Terrain::Terrain(const Problem& problem, std::vector<Ring> rings, double unit)
    : rings_(in_units(std::move(rings), unit)),
      unit_(unit),
      projection_is_safe_(problem.projection_is_safe()),
      tree_(rings_) {
  for (const Ring& ring : rings_) box_ = box_of(ring, box_);
  arena_ = box_;
  if (problem.is_constrained()) add_constraints(*problem.constraints);
  const Point size = box_.max - box_.min;
  const auto wanted =
      static_cast<double>(4 * (problem.disk_count() + std::min<std::size_t>(side_count(), 500)));
  cell_size_ = std::max(std::sqrt(size.x * size.y / wanted), extent(box_) / wanted);
  scale_ = 1 / cell_size_;
  // An odd offset keeps the middles of cells off the sides of tidy shapes.
  origin_ = box_.min - cell_size_ * Point{0.2718281828, 0.3141592653};
  columns_ = static_cast<int>(size.x * scale_) + 2;
  rows_ = static_cast<int>(size.y * scale_) + 2;
  const Point half = {cell_size_ / 2, cell_size_ / 2};
  for (int row = 0; row < rows_; ++row) {
    for (int column = 0; column < columns_; ++column) {
      const Point mid = cell_middle(column, row);
      const auto first = static_cast<std::uint32_t>(cell_sides_.size());
      tree_.query({mid - half, mid + half}, [&](const SideTree::Side& side) {
        if (distance2_to_segment(mid, side.from, side.to) > norm2(half)) return;
        cell_sides_.push_back(static_cast<std::uint32_t>(&side - tree_.sides().data()));
      });
      // With no side in this cell or the last, nothing has changed between them.
      const bool same = column > 0 && cells_.back().first_side == cell_sides_.size();
      cells_.push_back({same ? cells_.back().winding : tree_.winding(mid), first});
    }
  }
  cells_.push_back({0, static_cast<std::uint32_t>(cell_sides_.size())});
}

void Terrain::add_constraints(const Constraints& constraints) {
  ground_ = constraints.ground.get();
  rule_.networks = constraints.rule.networks;
  std::set<std::pair<double, double>> seen;
  for (std::size_t i = 0; i < constraints.fixed.size(); ++i) {
    const Point p = (1 / unit_) * constraints.fixed[i];
    if (!seen.emplace(p.x, p.y).second) continue;
    fixed_.push_back(p);
    if (i < constraints.rule.gateways) ++rule_.gateways;
  }
  arena_ = box_of(fixed_, arena_);
  // A center farther out than about a radius covers nothing.
  extend(arena_, box_.min - Point{1, 1});
  extend(arena_, box_.max + Point{1, 1});
}

Ground::Location Terrain::locate(Point p) const {
  const Point local = unit_ * p;
  const Ground::Location found = ground_->locate(local);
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
  const SideTree::Side& side = *tree_.nearest_side(p).side;
  return nearest_on_segment(p, side.from, side.to);
}

}  // namespace cdcp::detail
