#include "methods/search/patch.hpp"

#include "methods/search/tuning.hpp"

namespace cdcp::detail {

Zone::Zone(std::span<const Point> points, double reach) : scale_(tuning::zone_cells / reach) {
  const Box box = box_of(points);
  constexpr int half = tuning::zone_cells;
  origin_ = box.min - ((half + 1) / scale_) * Point{1, 1};
  columns_ = static_cast<int>((box.max.x - origin_.x) * scale_) + half + 2;
  rows_ = static_cast<int>((box.max.y - origin_.y) * scale_) + half + 2;
  cells_.resize(static_cast<std::size_t>(columns_) * rows_);
  for (const Point p : points) {
    const Point at = scale_ * (p - origin_);
    const auto x = static_cast<int>(at.x);
    const auto y = static_cast<int>(at.y);
    for (int row = y - half; row <= y + half; ++row) {
      for (int column = x - half; column <= x + half; ++column) {
        if (norm2(Point{column + 0.5, row + 0.5} - at) <= half * half)
          cells_[row * columns_ + column] = true;
      }
    }
  }
}

}  // namespace cdcp::detail
