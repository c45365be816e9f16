#include "geometry/point_grid.hpp"

#include <cmath>
#include <utility>

namespace cdcp::detail {

PointGrid::PointGrid(std::span<const Point> points, double reach) : reach_(reach) {
  entries_.reserve(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) {
    entries_.push_back({row_of(points[i].y), points[i], i});
  }
  std::sort(entries_.begin(), entries_.end(), [](const Entry& a, const Entry& b) {
    return std::tie(a.row, a.point.x, a.index) < std::tie(b.row, b.point.x, b.index);
  });
}

std::int64_t PointGrid::row_of(double y) const {
  constexpr double least_height = 0x1p-40;  // of a row, so that a region's rows are all in range
  constexpr double last_row = 0x1p50;
  const double row = std::floor(y / std::max(reach_, least_height));
  return static_cast<std::int64_t>(std::clamp(row, -last_row, last_row));
}

namespace {

std::vector<std::size_t> first_of_cells(std::span<const Point> points, double spacing) {
  std::vector<std::pair<Point, std::size_t>> cells;
  cells.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point p = {points[i].y, points[i].x};
    cells.emplace_back(
        spacing > 0 ? Point{std::floor(p.x / spacing), std::floor(p.y / spacing)} : p, i);
  }
  std::sort(cells.begin(), cells.end(), [](const auto& a, const auto& b) {
    return a.first == b.first ? a.second < b.second : xy_less(a.first, b.first);
  });
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i == 0 || cells[i].first != cells[i - 1].first) kept.push_back(cells[i].second);
  }
  return kept;
}

}  // namespace

std::vector<Point> one_per_cell(std::span<const Point> points, double spacing) {
  std::vector<Point> kept;
  for (const std::size_t i : first_of_cells(points, spacing)) kept.push_back(points[i]);
  return kept;
}

std::vector<Point> with_cells_around(std::vector<Point> cells) {
  for (const Point step : {Point{1, 0}, Point{0, 1}}) {
    for (const Point cell : one_per_cell(cells, 0))
      cells.insert(cells.end(), {cell - step, cell + step});
  }
  return one_per_cell(cells, 0);
}

std::size_t merge_repeats(std::span<const Point> points, std::size_t leading,
                          std::vector<Point>& merged, double spacing) {
  std::vector<std::size_t> kept = first_of_cells(points, spacing);
  std::sort(kept.begin(), kept.end());
  for (const std::size_t i : kept) merged.push_back(points[i]);
  return static_cast<std::size_t>(std::lower_bound(kept.begin(), kept.end(), leading) -
                                  kept.begin());
}

}  // namespace cdcp::detail
