#include "methods/strips/growth.hpp"

#include <algorithm>
#include <utility>

#include "certify/lower_bound.hpp"
#include "methods/repair.hpp"
#include "methods/search/tuning.hpp"
#include "methods/strips/lattice.hpp"
#include "methods/strips/lloyd.hpp"
#include "methods/strips/settle.hpp"
#include "methods/strips/strips.hpp"

namespace cdcp::detail {
namespace {

using namespace tuning;

// At most k centers of a repaired lattice, for a layout to beat `radius`. Perhaps none.
Placement fresh_lattice(const Problem& problem, double radius) {
  const Simplified outline = lattice_outline(problem.shape, radius);
  Lattice lattice(problem, outline, problem.shape.calipers().rectangles[0].along);
  const Pattern pattern = {best_spacing(problem.link_ratio), {0.25, 0}};
  Placement fresh;
  for (double trial = fresh_radius.low * radius; trial < fresh_radius.high * radius;
       trial *= fresh_radius_step) {
    if (!lattice.fits(pattern, trial, problem.k)) continue;
    fresh = {trial, repair_lattice(problem.with_count(4 * problem.k), lattice.lay(pattern, trial))};
    if (fresh.centers.size() <= problem.k) break;
  }
  fresh.centers.resize(std::min(fresh.centers.size(), problem.k));
  return fresh;
}

}  // namespace

bool can_grow(const Problem& problem) {
  const Shape& shape = problem.shape;
  if (problem.k > max_grown) return false;
  return shape.vertex_count() <= max_grown_sides ||
         simplify(shape.outline().rings, grown_tolerance * shape.size()).side_count() <=
             max_grown_sides;
}

Placement grow(const Problem& problem) {
  Settler settler(problem);
  const EnclosingCircle disk = best_single_disk(problem.shape);
  Placement best = {disk.radius, {disk.center}};
  // A descent that ends a little higher may yet be on its way down, so the next goes on from it.
  Placement latest = best;
  std::size_t next_fresh = few_grown;
  int stalls = 0;
  for (std::size_t k = 2; k <= problem.k; ++k) {
    const Problem step = problem.with_count(k);
    const double before = best.radius;
    repair(step, growing_aim * latest.radius, latest.centers);
    fill(step, latest.centers);
    // Among a few disks, each new one rearranges all the others.
    const bool few = k <= few_grown;
    if (few) latest = lloyd(step, measure(step, std::move(latest.centers)));
    latest = settler.settle(std::move(latest.centers), best.radius,
                            few ? settling_steps : growing_steps);
    stalls = latest.radius > before * (1 - stalled_gain / static_cast<double>(k)) ? stalls + 1 : 0;
    if (few || k == next_fresh || stalls == max_stalls) {
      next_fresh = static_cast<std::size_t>(std::ceil(fresh_growth * static_cast<double>(k)));
      stalls = 0;
      Placement fresh = fresh_lattice(step, std::min(latest.radius, best.radius));
      if (!fresh.centers.empty()) {
        fill(step, fresh.centers);
        fresh = settler.settle(std::move(fresh.centers), best.radius, settling_steps);
        if (fresh.radius < latest.radius) latest = std::move(fresh);
      }
    }
    if (latest.radius > best.radius)
      best = fill_and_measure(step, std::move(best.centers), best.radius);
    if (latest.radius <= best.radius) best = latest;
    if (latest.radius > best.radius * (1 + growing_setback)) latest = best;
  }
  return best;
}

}  // namespace cdcp::detail
