#include "certify/widened_bound.hpp"

#include <numbers>

#include "geometry/widened_area.hpp"

namespace cdcp::detail {
namespace {

using std::numbers::pi;

// A rung claims no radius above this many times its δ. Finer rungs, which cost the most, can then
// be left out without the bound ever growing with k.
constexpr double max_radius_per_widening = 4;
constexpr int halvings = 40;

// The area of a disk of radius 1 outside another at this distance.
double lune(double distance) {
  if (distance >= 2) return pi;
  const double x = distance / 2;
  return 2 * (std::asin(x) + x * std::sqrt((1 - x) * (1 + x)));
}

// The most area that a layout of this radius covers once its disks have grown by `widening`.
// Besides their links, the disks that cover one island are chained by steps of two radii.
double capacity(const Problem& problem, double radius, double widening) {
  const double grown = radius + widening;
  const auto disks = static_cast<double>(problem.disk_count());
  const auto trees = static_cast<double>(problem.tree_count());
  const auto islands = static_cast<double>(problem.shape.straits().size() + 1);
  const double linked = (disks - trees) * lune(problem.link_ratio * (radius / grown));
  // Of `chains` groups of disks, only one to an island can be far from the others.
  const auto chained = [&](double chains) {
    return chains <= islands ? chains * pi
                             : islands * pi + (chains - islands) * lune(2 * radius / grown);
  };
  return square(grown) * (problem.link_ratio <= 2 ? chained(trees) + linked
                                                  : std::min(trees * pi + linked, chained(disks)));
}

// The radii tried do not depend on k, so that rounding cannot make the bound grow with it.
double radius_to_cover(const Problem& problem, double area, double widening, double floor) {
  double radius = 0;
  double step = max_radius_per_widening * widening;
  for (int i = 0; i < halvings; ++i) {
    step /= 2;
    if (radius + step <= floor || capacity(problem, radius + step, widening) < area) radius += step;
  }
  return radius;
}

}  // namespace

WidenedBound widened_bound(const Problem& problem, double floor) {
  WidenedBound best;
  // In a convex region, area less capacity is convex in δ, so the best δ is 0 or infinite.
  if (problem.shape.convex() != nullptr || problem.disk_count() == 0) return best;
  const WidenedArea& areas = problem.shape.widened();
  for (std::size_t rung = 0; rung < areas.rung_count(); ++rung) {
    const double widening = areas.widening(rung);
    if (max_radius_per_widening * widening <= floor) break;
    const double to_beat = capacity(problem, floor, widening);
    if (areas.at_most(rung) <= to_beat) continue;
    const double area = areas.at_least(rung);
    if (area <= to_beat) continue;
    const double radius = radius_to_cover(problem, area, widening, floor);
    if (radius <= floor) continue;
    best = {radius, widening};
    floor = radius;
  }
  return best;
}

double widened_at(const Problem& problem, double widening) {
  const WidenedArea& areas = problem.shape.widened();
  for (std::size_t rung = 0; rung < areas.rung_count(); ++rung) {
    if (std::abs(areas.widening(rung) - widening) <= 1e-6 * areas.widening(rung))
      return radius_to_cover(problem, areas.at_least(rung), areas.widening(rung), 0);
  }
  return 0;
}

}  // namespace cdcp::detail
