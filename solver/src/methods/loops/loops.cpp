#include "methods/loops/loops.hpp"

#include <algorithm>

#include "certify/lower_bound.hpp"
#include "methods/loops/layers.hpp"
#include "methods/loops/relays.hpp"
#include "methods/loops/tuning.hpp"
#include "methods/strips/strips.hpp"

namespace cdcp::detail {
namespace {

struct StackFit {
  double radius;
  Point along = {};
  Stack stack = {};
};

// The stack whose count is within problem.k at the least radius. That is `limit` if there is none.
StackFit best_stack(const Problem& problem, const Simplified& outline, double low, double limit) {
  using loop_tuning::fit_precision;
  const auto budget = static_cast<double>(problem.k);
  const bool is_honeycomb = allows_honeycomb(problem);
  const int rises = problem.shape.convex() != nullptr ? 6 : 3;
  StackFit best = {limit};
  for (const Point along : main_directions(problem.shape, outline)) {
    Layers layers(problem, outline, along);
    for (int y = 0; y < rises; ++y) {
      for (const double x : {0.0, 0.25, 0.5}) {
        const Stack stack = {is_honeycomb,
                             {layer_spacing(problem, is_honeycomb), {x, 1.0 * y / rises}}};
        const double better = best.radius * (1 - 10 * fit_precision);
        if (better < low || layers.count(stack, better) > budget) continue;
        best = {layers.shrink(stack, low, better, budget, fit_precision), along, stack};
      }
    }
  }
  return best;
}

// What repairs and relays take is only known afterwards, so this tries a few reserves. The layout
// is not measured, and has no centers unless it promises a radius below `limit`.
Placement stacked(const Problem& problem, double low, double limit) {
  const Simplified outline = lattice_outline(problem.shape, low);
  const StackFit fit = best_stack(problem, outline, low, limit);
  if (fit.radius == limit) return {};
  const auto k = static_cast<double>(problem.k);
  Layers layers(problem, outline, fit.along);
  Placement best;
  double radius = fit.radius;
  for (int attempt = 0;
       attempt < loop_tuning::fitting_tries && radius < std::min(best.radius, limit); ++attempt) {
    Placement layout = layers.lay(fit.stack, radius);
    const auto needed = static_cast<double>(layout.centers.size());
    const double counted = layers.count(fit.stack, radius);
    if (needed == 0) break;
    if (needed <= k) best = std::move(layout);
    if (needed <= k && needed >= k * (1 - loop_tuning::max_unused)) break;
    // Repairs vary from one lattice to the next by about their square root.
    const double caution = needed <= k ? 0 : std::sqrt(std::abs(needed - counted)) * attempt;
    const double before = radius;
    radius = layers.shrink(fit.stack, low, limit, counted * (k - caution) / needed,
                           loop_tuning::fit_precision);
    if (radius == before) break;
  }
  return best;
}

// Copies of a plain answer, at the same places. Whichever center fails, a whole answer is left.
Placement copied(const Problem& problem) {
  const std::size_t copies = std::max<std::size_t>(problem.demand.need, 2);
  const std::size_t count = std::max<std::size_t>(problem.k / copies, 1);
  Placement layout = strips(pattern_problem(problem, problem.shape, count));
  for (Point& center : layout.centers) center = snap(center);
  for (std::size_t i = 0; layout.centers.size() < problem.k; ++i)
    layout.centers.push_back(layout.centers[i]);
  return layout;
}

}  // namespace

bool suits_loops(const Problem& problem) {
  return !problem.asks_for_trees() && problem.demand.share == 1 &&
         problem.rule.max_hops == no_gateway && problem.with_trees().suits_patterns() &&
         problem.shape.size() > 0;
}

Placement loop_layout(const Problem& problem) {
  Placement rival = copied(problem);
  const double low = lower_bound(problem.with_trees()).radius;
  Placement layout = stacked(problem, low, rival.radius);
  if (!layout.centers.empty()) {
    add_spares(problem, layout.links, layout.centers);
    layout = measure(problem, std::move(layout.centers));
    if (layout.radius <= rival.radius) return layout;
  }
  rival = measure(problem, std::move(rival.centers));
  return std::move(layout.radius < rival.radius ? layout : rival);
}

}  // namespace cdcp::detail
