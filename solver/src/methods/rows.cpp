#include "methods/rows.hpp"

#include <algorithm>
#include <array>
#include <utility>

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
  return {radius, count, per_row, spacing, band / 2};
}

Rows size_zigzag(double length, double height, std::size_t k, double link_ratio) {
  const double spacing = length / static_cast<double>(k - 1);
  const double link = std::sqrt(square(spacing) + square(height / 3));
  return {link / std::min(link_ratio, 1.0), 1, k, spacing, 0, height / 6};
}

// One direction of a comb: stops in the middle of a side, as evenly spread as links allow.
struct CombSide {
  double length;
  double stops;
  double reach;  // the longest step, in radii

  [[nodiscard]] double even() const { return length / stops; }
  // How far a point of the side can be from the nearest stop.
  [[nodiscard]] double margin(double radius) const {
    return std::max(even(), length - (stops - 1) * reach * radius) / 2;
  }
};

bool comb_covers(const CombSide& x, const CombSide& y, double radius) {
  return square(x.margin(radius)) + square(y.margin(radius)) <= square(radius);
}

// Sets the least radius that covers, and the steps.
void size_comb(const CombSide& x, const CombSide& y, Rows& rows) {
  const bool taut_x = comb_covers(x, y, x.even() / x.reach);
  const bool taut_y = comb_covers(x, y, y.even() / y.reach);
  // Near that radius the two margins are start − radius × slope.
  const Point start = 0.5 * Point{taut_x ? x.length : x.even(), taut_y ? y.length : y.even()};
  const Point slope =
      0.5 * Point{taut_x ? (x.stops - 1) * x.reach : 0, taut_y ? (y.stops - 1) * y.reach : 0};
  rows.radius =
      norm2(start) / (dot(start, slope) + std::sqrt(norm2(start) - square(cross(start, slope))));
  rows.spacing = taut_x ? x.reach * rows.radius : x.even();
  rows.rise = taut_y ? y.reach * rows.radius : y.even();
}

// Replaces `best` by each better comb of at least 2 × 2 disks that is of the same kind as `rows`.
void try_combs(double length, double height, std::size_t k, double link_ratio, Rows rows,
               Rows& best) {
  if (rows.upright) std::swap(length, height);
  const std::size_t relays = rows.relayed ? 1 : 0;
  const std::size_t room = k + relays;  // as if the last row had a relay too
  for (rows.count = 2; rows.count * (2 + relays) <= room; ++rows.count) {
    rows.per_row = room / rows.count - relays;
    rows.count = room / (rows.per_row + relays);
    const CombSide x = {length, static_cast<double>(rows.per_row), link_ratio};
    const CombSide y = {height, static_cast<double>(rows.count),
                        static_cast<double>(1 + relays) * link_ratio};
    if (x.margin(best.radius) > best.radius) return;  // and later rows are shorter still
    if (!comb_covers(x, y, best.radius)) continue;
    size_comb(x, y, rows);
    if (rows.radius < best.radius) best = rows;
  }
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

Rows plan_comb(double length, double height, std::size_t k, double link_ratio, double limit) {
  Rows best = {limit};
  for (const Rows& row :
       {size_rows(length, height, 1, k, link_ratio), size_zigzag(length, height, k, link_ratio)}) {
    if (row.radius < best.radius) best = row;
  }
  // With no relays, upright rows are the same grid.
  for (const Rows& kind : {Rows{.relayed = true}, Rows{.relayed = true, .upright = true}, Rows{}})
    try_combs(length, height, k, link_ratio, kind, best);
  return best;
}

Placement lay_rows(const Rectangle& rectangle, const Rows& rows, std::size_t k) {
  const Rectangle box = rows.upright
                            ? Rectangle{rectangle.at(rectangle.length, 0), left_of(rectangle.along),
                                        rectangle.height, rectangle.length}
                            : rectangle;
  Placement layout = {rows.radius, large_vector<Point>(k), large_vector<Link>(k)};
  std::vector<Point>& centers = layout.centers;
  const auto per_row = static_cast<std::uint32_t>(rows.per_row);
  const double half = (per_row - 1) / 2.0;
  std::uint32_t index = 0;
  for (std::uint32_t row = 0; row < rows.count; ++row) {
    const double y = box.height / 2 + (row - static_cast<double>(rows.count - 1) / 2) * rows.rise;
    const std::array mid = {box.at(box.length / 2, y - rows.sway),
                            box.at(box.length / 2, y + rows.sway)};
    std::uint32_t last = index - per_row;  // the first disk of the row below
    if (row > 0 && rows.relayed) {
      centers.push_back(centers[last] + (rows.rise / 2) * left_of(box.along));
      layout.links.push_back({last, index});
      last = index++;
    }
    for (std::uint32_t i = 0; i < per_row; ++i, last = index++) {
      centers.push_back(mid[i % 2] + ((i - half) * rows.spacing) * box.along);
      if (index > 0) layout.links.push_back({last, index});
    }
  }
  return layout;
}

}  // namespace cdcp::detail
