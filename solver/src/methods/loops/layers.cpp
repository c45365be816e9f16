#include "methods/loops/layers.hpp"

#include <algorithm>
#include <numbers>

#include "methods/loops/relays.hpp"
#include "methods/strips/strips.hpp"

namespace cdcp::detail {
namespace {

Problem unlinked_layer(const Problem& problem) {
  Problem layer(problem.shape, 2 * problem.k + 16, max_link_ratio, problem.threads);
  layer.rule.networks = any_networks;
  return layer;
}

}  // namespace

bool allows_honeycomb(const Problem& problem) {
  return problem.demand.need > 1 && (problem.link_ratio >= 1 || !problem.needs_links());
}

double layer_spacing(const Problem& problem, bool is_honeycomb) {
  return is_honeycomb || !problem.needs_links()
             ? std::numbers::sqrt3
             : best_spacing(problem.demand.need * problem.link_ratio);
}

Layers::Layers(const Problem& problem, const Simplified& outline, Point along)
    : problem_(problem), unlinked_(unlinked_layer(problem)), lattice_(unlinked_, outline, along) {}

Pattern Layers::layer(const Stack& stack, std::uint32_t index) const {
  // A radius across the rows is a third of a row and half a cell, since every other row is shifted.
  Point shift =
      stack.pattern.shift +
      index * (stack.is_honeycomb ? Point{0.5, 1.0 / 3} : Point{1.0 / problem_.demand.need, 0});
  if (shift.y >= 1) shift += {0.5, -1};
  return {stack.pattern.spacing, shift};
}

double Layers::count(const Stack& stack, double radius) {
  const double need = problem_.demand.need;
  const double spacing = stack.pattern.spacing;
  const double across =
      std::hypot(1 + std::sqrt(1 - square(spacing) / 4), need == 1 ? spacing / 2 : 0);
  const double relays = stack.is_honeycomb || !problem_.needs_links()
                            ? 0
                            : std::ceil(across / problem_.link_ratio * (1 - 1e-13)) - 1;
  double count = 0;
  for (std::uint32_t i = 0; i < problem_.demand.need; ++i) {
    const Lattice::Census census = lattice_.census(layer(stack, i), radius);
    count += census.cells + (census.runs - 1) * relays * (problem_.rule.survive ? 2 : 1) / need;
  }
  return count;
}

double Layers::shrink(const Stack& stack, double low, double high, double budget,
                      double precision) {
  while (high > low * (1 + precision)) {
    const double mid = std::sqrt(low * high);
    (count(stack, mid) <= budget ? high : low) = mid;
  }
  return high;
}

Placement Layers::lay(const Stack& stack, double radius) {
  Problem linked = unlinked_;
  linked.link_ratio = problem_.link_ratio;
  linked.rule.networks = problem_.rule.networks;
  Placement layout = {radius};
  for (std::uint32_t i = 0; i < problem_.demand.need; ++i) {
    Placement one = lattice_.lay(layer(stack, i), radius);
    land_lattice(i == 0 ? linked : unlinked_, one);
    if (!unlinked_.projection_is_safe()) repair(unlinked_, radius, one.centers);
    layout.centers.insert(layout.centers.end(), one.centers.begin(), one.centers.end());
  }
  if (!layout.centers.empty()) layout.links = join_by_relays(problem_, radius, layout.centers);
  return layout;
}

}  // namespace cdcp::detail
