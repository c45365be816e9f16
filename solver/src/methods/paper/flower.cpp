#include "methods/paper/flower.hpp"

#include <algorithm>
#include <numbers>

#include "geometry/disjoint_sets.hpp"
#include "geometry/vec.hpp"

namespace cdcp::detail {
namespace {

using std::numbers::pi;

constexpr int min_petals = 3;
constexpr int max_petals = 12;

// The part of a convex cell that is at least as near to `own` as to `other`.
Ring clip(const Ring& cell, Point own, Point other) {
  const auto excess = [&](Point p) { return dot(p - 0.5 * (own + other), other - own); };
  Ring kept;
  for_each_side(cell, [&](Point a, Point b) {
    if (excess(a) <= 0) kept.push_back(a);
    if ((excess(a) <= 0) != (excess(b) <= 0)) {
      kept.push_back(between(a, b, excess(a) / (excess(a) - excess(b))));
    }
  });
  return kept;
}

// How much of the box [−½, ½] × [−½, top] the disks cover, from its left side.
double covered_width(const std::vector<Point>& petals, double radius, double top) {
  const double limit2 = square(radius + flower_tolerance);
  double first_gap = 0.5;
  for (const Point petal : petals) {
    Ring cell = {{-0.5, -0.5}, {0.5, -0.5}, {0.5, top}, {-0.5, top}};
    for (const Point other : petals) {
      if (norm(other - petal) > flower_tolerance) cell = clip(cell, petal, other);
    }
    // What a disk leaves of its cell starts at a corner, or where the circle cuts a side.
    const auto look_from = [&](Point out, Point other) {
      if (norm2(out - petal) <= limit2) return;
      first_gap = std::min(first_gap, out.x);
      const Point foot = nearest_on_segment(petal, out, other);
      if (norm2(foot - petal) > limit2) return;
      const Point along = unit(out - other);
      const double ahead = dot(foot - petal, along);
      const double reach = std::sqrt(square(ahead) + limit2 - norm2(foot - petal)) - ahead;
      first_gap = std::min(first_gap, foot.x + reach * along.x);
    };
    for_each_side(cell, [&](Point a, Point b) {
      look_from(a, b);
      look_from(b, a);
    });
  }
  return first_gap + 0.5;
}

bool is_connected(const std::vector<Point>& petals, double radius) {
  DisjointSets sets(petals.size());
  for (std::uint32_t i = 0; i < petals.size(); ++i) {
    for (std::uint32_t j = 0; j < i; ++j) {
      if (norm(petals[i] - petals[j]) <= radius + flower_tolerance) sets.unite(i, j);
    }
  }
  return sets.count() == 1;
}

// How far the outline of a flower of unit radius is from its middle, `angle` away from a petal.
double outline_reach(double distance, double angle) {
  return distance * std::cos(angle) + std::sqrt(1 - square(distance * std::sin(angle)));
}

// The largest square in a flower of unit radius touches its outline at a notch or at a corner.
double largest_square(int k, double distance) {
  const double step = 2 * pi / k;
  double half = infinity;
  const auto touch = [&](double angle) {
    const Point p = outline_reach(distance, std::remainder(angle, step)) * direction(angle);
    half = std::min(half, std::max(std::abs(p.x), std::abs(p.y)));
  };
  for (int i = 0; i < k; ++i) touch((i + 0.5) * step);
  for (int i = 0; i < 4; ++i) touch((i + 0.5) * pi / 2);
  return 2 * half;
}

// Goes through the petals below the axis, lowest first, and drops each that a stack can spare.
std::vector<Point> without_redundant(const std::vector<Point>& petals, double radius, double rise) {
  std::vector<Point> order = petals;
  std::stable_sort(order.begin(), order.end(), [](Point a, Point b) { return a.y < b.y; });
  std::vector<Point> kept = petals;
  for (const Point petal : order) {
    if (petal.y > -flower_tolerance) break;
    std::vector<Point> fewer = kept;
    std::erase(fewer, petal);
    std::vector<Point> stack = petals;
    for (const Point p : fewer) stack.push_back({p.x, p.y + rise});
    if (covered_width(stack, radius, 0.5 + rise) == 1 && is_connected(stack, radius)) kept = fewer;
  }
  return kept;
}

Flower grow(int k) {
  const double spread = k >= 6 ? 1 : 0.5 / std::sin(pi / k);  // d / r
  const double radius = 1 / largest_square(k, spread);
  const double distance = spread * radius;
  const double notch = outline_reach(spread, pi / k) * radius;  // u
  Flower flower = {
      radius, std::min(1.0, distance + (k % 2 == 0 ? distance + radius : notch)), 0, {}};

  // From left to right, in mirrored pairs.
  std::vector<Point> petals;
  std::vector<std::size_t> pair_ends;
  for (int i = k / 2; i >= 0; --i) {
    const Point p = distance * direction(2 * pi * i / k);
    const bool on_axis = i == 0 || 2 * i == k;
    petals.push_back({p.x, on_axis ? 0 : p.y});
    if (!on_axis) petals.push_back({p.x, -p.y});
    pair_ends.push_back(petals.size());
    flower.rise = std::max(flower.rise, 2 * p.y);
  }
  pair_ends.pop_back();

  double widest = flower_tolerance;
  for (const std::size_t end : pair_ends) {
    const std::vector<Point> first(petals.begin(), petals.begin() + static_cast<long>(end));
    const double width = covered_width(first, radius, 0.5);
    if (width < widest + std::sqrt(flower_tolerance)) continue;
    widest = width;
    std::vector<Point> upper = first;
    std::erase_if(upper, [&](Point p) { return p.y + flower.rise / 2 < flower_tolerance; });
    flower.prefixes.push_back({width, first, upper});
  }
  flower.prefixes.push_back({1, petals, without_redundant(petals, radius, flower.rise)});
  return flower;
}

}  // namespace

std::span<const Flower> flowers() {
  static const std::vector<Flower> table = [] {
    std::vector<Flower> all;
    for (int k = min_petals; k <= max_petals; ++k) all.push_back(grow(k));
    return all;
  }();
  return table;
}

}  // namespace cdcp::detail
