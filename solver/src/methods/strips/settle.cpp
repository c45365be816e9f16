#include "methods/strips/settle.hpp"

#include <utility>

#include "methods/repair.hpp"
#include "methods/search/moves.hpp"
#include "methods/search/tuning.hpp"

namespace cdcp::detail {

using namespace tuning;

Placement Settler::settle(std::vector<Point> centers, double radius, double steps) {
  const Problem problem = problem_.with_count(centers.size());
  if (!(radius > 0)) return measure(problem, std::move(centers));
  if (radius < unit_ / 2 || radius > 2 * unit_) {
    unit_ = radius;
    terrain_.emplace(problem, rough_outline(problem, unit_).rings, unit_);
  }
  const double size = radius / unit_;
  Candidate layout = {scaled(centers, 1 / unit_), start_radius * size};
  Random random(centers.size());
  jiggle(layout.centers, random);
  Descent descent(*terrain_, problem.k, problem.link_ratio, run_);
  const double work = steps * step_work(problem.k, *terrain_);
  double pressure = settling_pressure * size;
  for (int stage = 1; stage <= settling_stages; ++stage, pressure /= pressure_drop) {
    descent.descend(layout, {pressure, pressure, 1}, work * stage / settling_stages);
    if (layout.radius == infinity) return measure(problem, std::move(centers));
    layout.radius = descent.radius();
  }
  return fill_and_measure(problem, scaled(std::move(layout.centers), unit_), radius);
}

}  // namespace cdcp::detail
