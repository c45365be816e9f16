#include "methods/loops/loops.hpp"

#include <algorithm>

#include "certify/gaps.hpp"
#include "certify/lower_bound.hpp"
#include "methods/loops/layers.hpp"
#include "methods/loops/relays.hpp"
#include "methods/loops/spokes.hpp"
#include "methods/loops/tuning.hpp"
#include "methods/search/tuning.hpp"
#include "methods/strips/settle.hpp"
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

// In thin arms a lattice wastes much, and an answer that need not survive is the better start. Its
// count is sought between one that leaves too little for the relays and one that surely does not.
Placement closed(const Problem& problem, double limit) {
  Problem open = pattern_problem(problem, problem.shape, problem.k);
  open.demand = problem.demand;
  const auto k = static_cast<double>(problem.k);
  Point fits = {k / 2, k / 2};  // a count, and what it comes to with relays
  Point fails = {k + 1, infinity};
  Placement best = {limit};
  double count = 0.75 * k;
  for (int attempt = 0; attempt < loop_tuning::closing_tries; ++attempt) {
    open.k = static_cast<std::size_t>(count);
    if (open.k < problem.demand.need) break;
    Placement layout = open.asks_for_trees() ? strips(open) : loop_layout(open);
    if (!open.asks_for_trees() && open.k <= max_measured) {
      Placement settled =
          Settler(open).settle(layout.centers, layout.radius, tuning::settling_steps);
      if (settled.radius < layout.radius) layout = std::move(settled);
    }
    layout.links = join_by_relays(problem, layout.radius, layout.centers);
    const Point tried = {count, static_cast<double>(layout.centers.size())};
    (tried.y <= k ? fits : fails) = tried;
    if (tried.y > k && layout.radius >= best.radius) break;
    if (tried.y <= k && layout.radius < best.radius) best = std::move(layout);
    count = std::floor(tried.x * (k - std::sqrt(std::max(tried.y - k, 0.0))) / tried.y);
    if (count <= fits.x || count >= fails.x) count = std::floor((fits.x + fails.x) / 2);
    if (count <= fits.x) break;
  }
  return best;
}

bool covers_all_from_within(const Problem& problem) {
  return problem.demand.share == 1 && problem.ground.holds_region() &&
         problem.shape.kind() != Region::Kind::points && problem.shape.size() > 0;
}

}  // namespace

bool suits_loops(const Problem& problem) {
  return !problem.asks_for_trees() && problem.rule.max_hops == no_gateway &&
         covers_all_from_within(problem);
}

bool suits_spokes(const Problem& problem) {
  return problem.rule.max_hops != no_gateway && problem.rule.gateways > 0 &&
         covers_all_from_within(problem);
}

Placement loop_layout(const Problem& problem) {
  Placement rival = copied(problem);
  const double low = lower_bound(pattern_problem(problem, problem.shape, problem.k)).radius;
  Placement layout = stacked(problem, low, rival.radius);
  if (problem.rule.survive && problem.shape.convex() == nullptr) {
    Placement other = closed(problem, std::min(rival.radius, layout.radius));
    if (!other.centers.empty()) layout = std::move(other);
  }
  if (!layout.centers.empty()) {
    add_spares(problem, layout.links, layout.centers);
    layout = measure(problem, std::move(layout.centers));
    if (layout.radius <= rival.radius && problem.fixed.empty()) return layout;
  }
  rival = measure(problem, std::move(rival.centers));
  return std::move(layout.radius < rival.radius ? layout : rival);
}

// The radius grows in ever longer steps until the spokes fit, and is then bisected.
Placement spoke_layout(const Problem& problem) {
  Problem wired = problem;
  wired.fixed = problem.fixed.first(problem.rule.gateways);
  const Shape& shape = problem.shape;
  const double bound = lower_bound(pattern_problem(problem, shape, problem.k)).radius;
  const double limit =
      4 * extent(box_of(wired.fixed, box_of(shape.hull()))) / std::min(problem.link_ratio, 1.0);
  const Simplified outline = lattice_outline(shape, bound);
  const StackFit fit = best_stack(wired, outline, bound, limit);
  if (fit.radius == limit) return {};
  const double farthest = widest_gap(shape, Delaunay(wired.fixed)).distance;
  double low = std::max(fit.radius, farthest / (problem.rule.max_hops * problem.link_ratio + 1));
  double high = infinity;
  Layers layers(wired, outline, fit.along);
  std::vector<Point> best;
  for (double step = loop_tuning::first_spoke_step;
       low < limit && high > low * (1 + loop_tuning::spoke_precision); step *= 2) {
    const double radius = high < infinity ? std::sqrt(low * high) : low * (1 + step);
    std::vector<Point> centers = layers.lay(fit.stack, radius).centers;
    const bool fits = add_spokes(wired, radius, centers);
    (fits ? high : low) = radius;
    if (fits) best = std::move(centers);
  }
  if (best.empty()) return {};
  add_spares(problem, {}, best);
  return measure(problem, std::move(best));
}

}  // namespace cdcp::detail
