#include "geometry/convex_polygon.hpp"

#include <algorithm>

#include "geometry/tolerance.hpp"

namespace cdcp::detail {
namespace {

// Numbered as a hull meets them, from its least (x, y).
std::size_t quadrant(Point step) {
  if (step.x > 0) return step.y < 0 ? 0 : 1;
  return step.y > 0 ? 2 : 3;
}

}  // namespace

ConvexPolygon::ConvexPolygon(std::span<const Point> hull) {
  sides_.reserve(hull.size());
  Point previous = hull[0] - hull.back();
  for_each_side(hull, [&](Point a, Point b) {
    if (dot(previous, b - a) < 0) sharp_.push_back(static_cast<std::uint32_t>(sides_.size()));
    sides_.push_back({a, b, b - a, previous, a == b ? 0 : 1 / norm2(b - a)});
    previous = b - a;
    ++quarters_[quadrant(b - a) + 1];
  });
  for (std::size_t q = 1; q < quarters_.size(); ++q) quarters_[q] += quarters_[q - 1];
  if (hull.size() > 2) fill_columns(hull);
}

void ConvexPolygon::fill_columns(std::span<const Point> hull) {
  const Box box = box_of(hull);
  const double margin = 4 * construction_error * extent(box);
  // The columns keep clear of the ends, where a side may be upright but for rounding.
  const double width = (box.max.x - box.min.x - 2 * margin) / column_count;
  if (width <= margin) return;
  left_ = box.min.x + margin;
  columns_per_unit_ = 1 / width;
  std::size_t lower = 0;
  std::size_t upper = sides_.size() - 1;
  // The heights inside at x, less what rounding x or y could cost. Calls go from left to right.
  const auto span_at = [&](double x) {
    while (sides_[lower].to.x < x) ++lower;
    while (sides_[upper].from.x < x) --upper;
    const auto height = [&](const Side& side, double inward) {
      const double slope = side.step.y / side.step.x;
      return side.from.y + slope * (x - side.from.x) + inward * margin * (1 + std::abs(slope));
    };
    return Span{height(sides_[lower], 1), height(sides_[upper], -1)};
  };
  Span before = span_at(left_);
  for (int i = 1; i <= column_count; ++i) {
    const Span after = span_at(std::min(left_ + i * width, box.max.x - margin));
    columns_[static_cast<std::size_t>(i - 1)] = {std::max(before.low, after.low),
                                                 std::min(before.high, after.high)};
    before = after;
  }
}

Point ConvexPolygon::search(Point p, std::uint32_t& hint) const {
  const auto count = static_cast<std::uint32_t>(sides_.size());
  const auto is_past = [&](const Side& side) { return dot(p - side.to, side.step) >= 0; };
  Point foot;
  const auto found = [&](std::uint32_t i) {
    if (!owns(sides_[i], p, foot)) return false;
    hint = i;
    return true;
  };
  constexpr int short_walk = 3;
  const std::uint32_t step = is_past(sides_[hint]) ? 1 : count - 1;
  std::uint32_t at = hint;
  for (int i = 0; i < short_walk; ++i) {
    at = at + step < count ? at + step : at + step - count;
    if (found(at)) return foot;
  }
  // Within the quarter that holds the nearest point, p is past the sides before it and no others.
  for (std::size_t q = 0; q < 4; ++q) {
    const auto first = std::partition_point(sides_.begin() + quarters_[q],
                                            sides_.begin() + quarters_[q + 1], is_past);
    if (found(first == sides_.end() ? 0 : static_cast<std::uint32_t>(first - sides_.begin()))) {
      return foot;
    }
  }
  return nearest_if_unowned(p, hint);
}

// A point that no side owns is inside, unless it is square to the tip of a needle, where rounding
// can leave a crack between the two sides' claims.
Point ConvexPolygon::nearest_if_unowned(Point p, std::uint32_t& hint) const {
  for (const std::uint32_t i : sharp_) {
    const Side& side = sides_[i];
    const Point offset = p - side.from;
    const auto lags = [&](Point step) {
      const double along = dot(offset, step);
      return along <= 0 ||
             square(along) <= square(construction_error) * norm2(offset) * norm2(step);
    };
    if (lags(side.step) && lags(-1 * side.previous)) {
      hint = i;
      return side.from;
    }
  }
  return p;
}

void ConvexPolygon::project(std::span<Point> points) const {
  // Layouts come row by row, so one test of a bounding box passes most runs of points.
  constexpr std::size_t run_length = 32;
  std::uint32_t hint = 0;
  for (std::size_t i = 0; i < points.size(); i += run_length) {
    const std::span<Point> run = points.subspan(i, std::min(run_length, points.size() - i));
    const Box box = box_of(run);
    if (surely_contains(box.min) && surely_contains(box.max) &&
        surely_contains({box.min.x, box.max.y}) && surely_contains({box.max.x, box.min.y})) {
      continue;
    }
    for (Point& p : run) p = nearest(p, hint);
  }
}

Point ConvexPolygon::nearest_by_scan(Point p) const {
  Point foot;
  for (const Side& side : sides_) {
    if (owns(side, p, foot)) return foot;
  }
  std::uint32_t unused = 0;
  return nearest_if_unowned(p, unused);
}

double ConvexPolygon::distance(Point p, std::uint32_t& hint) const {
  if (nearest(p, hint) == p) return 0;
  return std::sqrt(distance2_to_segment(p, sides_[hint].from, sides_[hint].to));
}

}  // namespace cdcp::detail
