#include "methods/rows.hpp"

#include "support/large_vector.hpp"

namespace cdcp::detail {
namespace {

Rows size_rows(double length, double height, std::size_t count, std::size_t per_row,
               double link_ratio) {
  const double band = 2 * height / static_cast<double>(count + 1);  // h
  const double even = length / static_cast<double>(per_row);
  double radius = std::sqrt(square(even) + square(band)) / 2;
  double spacing = even;
  if (per_row > 1 && even > link_ratio * radius) {
    // A centred chain with taut links: L = (m − 1)ρr + 2√(r² − h²/4).
    const double taut = static_cast<double>(per_row - 1) * link_ratio;
    radius = (square(length) + square(band)) /
             (length * taut + std::sqrt(4 * square(length) - (square(taut) - 4) * square(band)));
    spacing = link_ratio * radius;
  }
  if (count > 1) radius = std::max(radius, band / 2 / link_ratio);
  return {radius, count, per_row, spacing};
}

}  // namespace

Rows plan_rows(double length, double height, std::size_t k, double link_ratio) {
  Rows best = size_rows(length, height, 1, k, link_ratio);
  for (std::size_t count = 2; count <= k; ++count) {
    // Of all the counts that leave this many disks to a row, the largest is the best.
    const std::size_t per_row = k / count;
    count = k / per_row;
    const Rows rows = size_rows(length, height, count, per_row, link_ratio);
    if (rows.radius < best.radius) best = rows;
  }
  return best;
}

Placement lay_rows(const Rectangle& rectangle, const Rows& rows, std::size_t k) {
  Placement layout = {rows.radius, large_vector<Point>(k), large_vector<Link>(k)};
  const auto per_row = static_cast<std::uint32_t>(rows.per_row);
  const double half = (per_row - 1) / 2.0;
  std::uint32_t index = 0;
  for (std::uint32_t row = 0; row < rows.count; ++row) {
    const double y = (row + 1) * rectangle.height / static_cast<double>(rows.count + 1);
    const Point mid = rectangle.at(rectangle.length / 2, y);
    for (std::uint32_t i = 0; i < per_row; ++i, ++index) {
      layout.centers.push_back(mid + ((i - half) * rows.spacing) * rectangle.along);
      if (index > 0) layout.links.push_back({i > 0 ? index - 1 : index - per_row, index});
    }
  }
  return layout;
}

}  // namespace cdcp::detail
