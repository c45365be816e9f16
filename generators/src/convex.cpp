// The convex families.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <tuple>

#include "cdcp_generators/transforms.hpp"
#include "makers.hpp"

namespace cdcp::generators {
namespace {

// Lays steps that sum to zero end to end in the order of their angles, from the corner (0, 0) of
// the bounding box. Callers pass multiples of one power of two, so no sum is rounded.
Ring ring_of_steps(std::vector<Point> steps) {
  const auto angle = [](Point step) {
    const double slope = step.x == 0 ? HUGE_VAL : step.y / step.x;
    return std::tuple(step.x < 0 || (step.x == 0 && step.y < 0), slope, step.x);
  };
  std::sort(steps.begin(), steps.end(), [&](Point a, Point b) { return angle(a) < angle(b); });
  Ring ring;
  Point at;
  Point least;
  for (const Point step : steps) {
    ring.push_back(at);
    least = {std::min(least.x, at.x), std::min(least.y, at.y)};
    at = {at.x + step.x, at.y + step.y};
  }
  for (Point& vertex : ring) vertex = {vertex.x - least.x, vertex.y - least.y};
  return ring;
}

// The n steps of a walk from the least of n random numbers up to the greatest and back down.
std::vector<double> there_and_back(std::size_t n, Random& random) {
  std::vector<double> stops(n);
  for (double& stop : stops) stop = random.unit();
  std::sort(stops.begin(), stops.end());
  std::vector<double> steps;
  double up = stops.front();
  double down = stops.front();
  for (std::size_t i = 1; i + 1 < n; ++i) {
    if (random.chance(0.5)) {
      steps.push_back(stops[i] - std::exchange(up, stops[i]));
    } else {
      steps.push_back(std::exchange(down, stops[i]) - stops[i]);
    }
  }
  steps.push_back(stops.back() - up);
  steps.push_back(down - stops.back());
  return steps;
}

}  // namespace

Ring convex_hull(std::vector<Point> points) {
  std::sort(points.begin(), points.end(),
            [](Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() < 3) return points;
  const auto turns_left = [](Point a, Point b, Point c) {
    return (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
  };
  Ring hull;
  for (int half = 0; half < 2; ++half) {
    const std::size_t base = hull.size();
    for (const Point point : points) {
      while (hull.size() >= base + 2 && !turns_left(hull[hull.size() - 2], hull.back(), point)) {
        hull.pop_back();
      }
      hull.push_back(point);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  return hull;
}

// After Valtr, "Probability that n random points are in convex position" (1995).
Parts valtr(std::size_t n, Random& random) {
  const std::vector<double> across = there_and_back(n, random);
  std::vector<double> upward = there_and_back(n, random);
  random.shuffle(upward);
  std::vector<Point> steps;
  for (std::size_t i = 0; i < n; ++i) steps.push_back({across[i], upward[i]});
  return one_part(ring_of_steps(std::move(steps)));
}

// One point in each of n equal sectors, away from its ends: independent angles would come so close
// at n = 10⁶ that rounding would flatten their corners.
Parts ellipse(std::size_t n, Random& random) {
  const double aspect = random.log_uniform(1, 4);
  Ring ring;
  for (std::size_t i = 0; i < n; ++i) {
    ring.push_back(polar({}, 0.5, (real(i) + random.uniform(0.1, 0.9)) / real(n)));
  }
  return squeezed(one_part(std::move(ring)), aspect);
}

Parts cloud(std::size_t n, Random& random) {
  const std::size_t kind = random.below(3);
  const auto coordinate = [&] {
    double sum = random.unit();
    if (kind != 2) return sum;
    for (int i = 1; i < 4; ++i) sum += random.unit();
    return sum / 4;
  };
  std::vector<Point> points;
  while (points.size() < n) {
    const Point point{coordinate(), coordinate()};
    const bool in_disk = point.x * (1 - point.x) + point.y * (1 - point.y) >= 0.25;
    if (kind != 1 || in_disk) points.push_back(point);
  }
  return one_part(convex_hull(std::move(points)));
}

Parts regular(std::size_t n, Random& random) {
  const double start = random.chance(0.5) ? 0 : 0.5;
  Ring ring;
  for (std::size_t i = 0; i < n; ++i) ring.push_back(polar({}, 0.5, (real(i) + start) / real(n)));
  return one_part(std::move(ring));
}

Parts triangle(std::size_t /*n*/, Random& random) {
  const double apexes[] = {0, 0.5, random.uniform(1, 2), random.unit()};
  return one_part({{0, 0}, {1, 0}, {random.pick(apexes), random.log_uniform(0.05, 1.5)}});
}

Parts box(std::size_t /*n*/, Random& random) {
  const double heights[] = {1, 1 / real(random.log_count(2, 10)), random.uniform(0.3, 1),
                            random.log_uniform(0.02, 1)};
  const double height = random.pick(heights);
  return one_part({{0, 0}, {1, 0}, {1, height}, {0, height}});
}

Parts sliver(std::size_t n, Random& random) {
  // A power of two keeps every corner.
  const double aspect = std::ldexp(1.0, 7 + static_cast<int>(random.below(23)));
  return squeezed(n <= 100 ? valtr(n, random) : ellipse(n, random), aspect);
}

// n − 1 short steps in different directions, and the one that closes the ring.
Parts lattice(std::size_t n, Random& random) {
  const auto reach = static_cast<long>(std::sqrt(real(n))) + 1;
  const auto coordinate = [&] { return static_cast<long>(random.below(2 * reach + 1)) - reach; };
  while (true) {
    std::set<std::pair<long, long>> directions;
    std::vector<Point> steps;
    long sum_x = 0;
    long sum_y = 0;
    const auto add = [&](long x, long y) {
      const long common = std::gcd(x, y);
      if (common == 0 || !directions.insert({x / common, y / common}).second) return false;
      steps.push_back({static_cast<double>(x), static_cast<double>(y)});
      sum_x += x;
      sum_y += y;
      return true;
    };
    while (steps.size() + 1 < n) {
      const long x = coordinate();
      add(x, coordinate());
    }
    if (add(-sum_x, -sum_y)) return one_part(ring_of_steps(std::move(steps)));
  }
}

}  // namespace cdcp::generators
