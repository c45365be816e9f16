// The cells of a square grid that meet a shape, as runs along each row. Cell (0, 0) has its middle
// at `origin`. A cell counts if the shape comes within a millionth of its width along both axes,
// which is far more than rounding as long as the cells are at least `least_cell` wide.
#pragma once

#include <cstdint>
#include <vector>

#include "geometry/shape.hpp"

namespace cdcp::detail {

inline constexpr double least_cell = 1e-7;

struct CellRun {
  std::int32_t first;
  std::int32_t last;
};

struct CellRuns {
  std::int32_t first_row;
  std::vector<std::vector<CellRun>> rows;  // each ascending, with gaps between its runs
};

// In O(n + (outline_length() + size) / cell), logarithms aside.
CellRuns cell_runs(const Shape& shape, Point origin, double cell);

}  // namespace cdcp::detail
