#include "geometry/samples.hpp"

#include <algorithm>
#include <cstdint>
#include <tuple>

namespace cdcp::detail {

double outline_length(const Shape& shape) { return shape.totals().length; }

void add_vertices(const Shape& shape, std::size_t most, std::vector<Point>& points) {
  // An odd stride, so that a star or a saw does not lose all of its tips.
  const std::size_t stride = (shape.vertex_count() + most - 1) / most | 1U;
  std::size_t at = 0;
  for (const Ring& ring : shape.outline().rings) {
    for (; at < ring.size(); at += stride) points.push_back(ring[at]);
    at -= ring.size();
  }
}

void add_side_points(const Shape& shape, double spacing, std::vector<Point>& points) {
  double walked = 0;
  for (const Ring& ring : shape.outline().rings) {
    for_each_side(ring, [&](Point a, Point b) {
      const double length = norm(b - a);
      if (length > spacing) {
        const auto pieces = static_cast<std::size_t>(std::ceil(length / spacing));
        for (std::size_t i = 1; i < pieces; ++i) {
          points.push_back(between(a, b, static_cast<double>(i) / static_cast<double>(pieces)));
        }
      } else if (walked += length; walked > spacing) {
        walked -= spacing;
        points.push_back(between(b, a, std::min(walked / length, 1.0)));
      }
    });
  }
}

void add_inner_points(const Shape& shape, double spacing, std::vector<Point>& points) {
  if (shape.area() == 0) return;
  struct Crossing {
    double y;
    double x;
    int winding;
  };
  const auto index_below = [&](double value) {
    return static_cast<std::int64_t>(std::floor(value / spacing)) - 1;
  };
  const auto line = [&](std::int64_t index) { return static_cast<double>(index) * spacing; };
  std::vector<Crossing> crossings;
  for (const Ring& ring : shape.outline().rings) {
    for_each_side(ring, [&](Point a, Point b) {
      const int winding = a.y > b.y ? 1 : -1;
      if (a.y > b.y) std::swap(a, b);
      for (std::int64_t row = index_below(a.y); line(row) < b.y; ++row) {
        const double y = line(row);
        if (y >= a.y) crossings.push_back({y, between(a, b, (y - a.y) / (b.y - a.y)).x, winding});
      }
    });
  }
  std::sort(crossings.begin(), crossings.end(), [](const Crossing& a, const Crossing& b) {
    return std::tie(a.y, a.x) < std::tie(b.y, b.x);
  });
  // The windings of each row add up to nothing, so no span runs on into the next row.
  int winding = 0;
  for (std::size_t i = 0; i + 1 < crossings.size(); ++i) {
    winding += crossings[i].winding;
    if (winding <= 0) continue;
    const Crossing& from = crossings[i];
    for (std::int64_t column = index_below(from.x); line(column) < crossings[i + 1].x; ++column) {
      if (line(column) > from.x) points.push_back({line(column), from.y});
    }
  }
}

}  // namespace cdcp::detail
