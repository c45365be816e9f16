// A Koch curve whose bumps have random heights and point in or out at random.
//
// A bump lower than Koch's √3/6 keeps all later detail of a side within the rhombus that meets the
// side's ends at 30°, and those rhombi never overlap: the ring is simple at every n. The longest
// side is refined first, so the vertices at one n are among those at any larger n.
#include <cmath>
#include <queue>

#include "makers.hpp"

namespace cdcp::generators {

Parts coast(std::size_t n, Random& random) {
  constexpr std::size_t capes = 10;
  std::vector<Point> points;
  std::vector<std::size_t> next;
  for (std::size_t i = 0; i < capes; ++i) {
    // Radii this close leave every angle, inside and out, well above the 60° of two rhombi.
    const double radius = i % 3 == 1 ? random.uniform(0.24, 0.3) : random.uniform(0.33, 0.5);
    points.push_back(polar({}, radius, real(i) / capes));
    next.push_back((i + 1) % capes);
  }

  std::priority_queue<std::pair<double, std::size_t>> sides;  // squared length, first vertex
  const auto enqueue = [&](std::size_t from) {
    const double x = points[next[from]].x - points[from].x;
    const double y = points[next[from]].y - points[from].y;
    sides.emplace(x * x + y * y, from);
  };
  const auto insert = [&](std::size_t after, Point point) {
    points.push_back(point);
    next.push_back(next[after]);
    return next[after] = points.size() - 1;
  };
  for (std::size_t i = 0; i < capes; ++i) enqueue(i);

  while (points.size() < n) {
    const std::size_t from = sides.top().second;
    sides.pop();
    const Point a = points[from];
    const Point b = points[next[from]];
    const double sign = random.chance(0.5) ? 1 : -1;
    const double height = sign * random.uniform(0.06, 0.24);
    const Point middle = between(a, b, 0.5);
    const std::size_t foot = insert(from, between(a, b, 1.0 / 3));
    if (points.size() < n) insert(foot, between(a, b, 2.0 / 3));
    if (points.size() == n) break;
    insert(foot, {middle.x - height * (b.y - a.y), middle.y + height * (b.x - a.x)});
    for (std::size_t i = 0, at = from; i < 4; ++i, at = next[at]) enqueue(at);
  }

  Ring ring;
  for (std::size_t at = 0; ring.size() < n; at = next[at]) ring.push_back(points[at]);
  return one_part(std::move(ring));
}

}  // namespace cdcp::generators
