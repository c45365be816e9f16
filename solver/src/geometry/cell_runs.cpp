#include "geometry/cell_runs.hpp"

#include <algorithm>
#include <utility>

namespace cdcp::detail {
namespace {

constexpr double half = 0.5 + 1e-6;

// The cells along one axis that meet an interval.
CellRun cells_over(double a, double b) {
  return {static_cast<std::int32_t>(std::ceil(std::min(a, b) - half)),
          static_cast<std::int32_t>(std::floor(std::max(a, b) + half))};
}

void merge(std::vector<CellRun>& runs) {
  std::sort(runs.begin(), runs.end(), [](CellRun a, CellRun b) { return a.first < b.first; });
  std::size_t kept = 0;
  for (const CellRun run : runs) {
    if (kept > 0 && run.first <= runs[kept - 1].last + 1) {
      runs[kept - 1].last = std::max(runs[kept - 1].last, run.last);
    } else {
      runs[kept++] = run;
    }
  }
  runs.resize(kept);
}

}  // namespace

// A cell meets the shape if it meets a side, or if the line through its middle runs inside.
CellRuns cell_runs(const Shape& shape, Point origin, double cell) {
  const auto on_grid = [&](Point p) { return (1 / cell) * (p - origin); };
  const Box box = box_of(shape.hull());
  const CellRun span = cells_over(on_grid(box.min).y, on_grid(box.max).y);
  CellRuns cells = {span.first, {}};
  cells.rows.resize(span.last - span.first + 1);
  std::vector<std::vector<std::pair<double, int>>> crossings(cells.rows.size());
  for (const Ring& ring : shape.outline().rings) {
    for_each_side(ring, [&](Point from, Point to) {
      Point a = on_grid(from);
      Point b = on_grid(to);
      const int winding = a.y > b.y ? 1 : -1;
      if (a.y > b.y) std::swap(a, b);
      const auto x_at = [&](double y) { return between(a, b, (y - a.y) / (b.y - a.y)).x; };
      const CellRun rows = cells_over(a.y, b.y);
      for (std::int32_t row = rows.first; row <= rows.last; ++row) {
        const double low = row - half;
        const double high = row + half;
        const double enters = low <= a.y ? a.x : low >= b.y ? b.x : x_at(low);
        const double leaves = high >= b.y ? b.x : high <= a.y ? a.x : x_at(high);
        cells.rows.at(row - span.first).push_back(cells_over(enters, leaves));
        if (a.y <= row && row < b.y) crossings[row - span.first].emplace_back(x_at(row), winding);
      }
    });
  }
  for (std::size_t row = 0; row < cells.rows.size(); ++row) {
    std::vector<std::pair<double, int>>& line = crossings[row];
    std::sort(line.begin(), line.end());
    int winding = 0;
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
      winding += line[i].second;
      if (winding > 0) cells.rows[row].push_back(cells_over(line[i].first, line[i + 1].first));
    }
    merge(cells.rows[row]);
  }
  return cells;
}

}  // namespace cdcp::detail
