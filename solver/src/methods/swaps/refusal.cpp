#include "methods/swaps/refusal.hpp"

#include <fmt/format.h>

#include <cmath>
#include <string>

#include "certify/reach.hpp"

namespace cdcp::detail {
namespace {

constexpr double precision = 0.002;  // of the radius that is suggested

double radius_that_covers(const Problem& problem, const Sampler& sampler, double low, Run& run) {
  const auto covers = [&](double radius) {
    std::vector<Point> gaps;
    return SetCover(problem, sampler, radius, {}, gaps).any_cover().has_value();
  };
  return radius_that_works(problem, low, covers, run);
}

}  // namespace

double radius_that_works(const Problem& problem, double low,
                         const std::function<bool(double)>& is_enough, Run& run) {
  const Frame& frame = problem.shape.frame();
  const auto works = [&](double asked) { return is_enough(goal_for(problem, {asked}).radius); };
  const double least = frame.to_world(problem.shape.size()) * precision * precision;
  low = std::max({low, least, std::numeric_limits<double>::min()});
  double high = rounded_up(low);
  for (double growth = precision; !works(high); growth = std::min(8 * growth, 3.0)) {
    low = high;
    if (run.must_stop()) growth = 3;
    high = rounded_up(high * (1 + growth));
  }
  while (high > low * (1 + 2 * precision) && !run.must_stop()) {
    const double mid = rounded_up(std::sqrt(low) * std::sqrt(high));
    (works(mid) ? high : low) = mid;
  }
  return high;
}

void refuse_if_out_of_reach(const Problem& problem, const Sampler& sampler, const Goal& goal,
                            Run& run) {
  const Reach reach = farthest_from_sites(problem, goal.radius);
  if (reach.distance <= goal.radius) return;
  const double distance = problem.shape.frame().to_world(reach.distance);
  // At the distance itself, a line that runs beside the ground needs endlessly many centers.
  const double room = problem.ground.is_discrete() ? 0 : precision / 4 * distance;
  const double works = radius_that_covers(problem, sampler, distance + room + goal.margin, run);
  throw unreachable(
      problem, reach.place, {works},
      fmt::format("a radius of {} is too small, and {:.9g} would do: the nearest place where a "
                  "center may stand is {:.6g} from the ground to cover",
                  goal.asked.text, works, distance));
}

void refuse_obstacle(const Problem& problem, const Sampler& sampler, const Goal& goal,
                     const SetCover::Obstacle& obstacle, Run& run) {
  InputError::Remedy remedy = {radius_that_covers(problem, sampler, goal.asked.radius, run)};
  if (obstacle.networks > 0 && !problem.rule.rooted) remedy.networks = any_networks;
  throw unreachable(
      problem, obstacle.place, remedy,
      fmt::format(
          "no layout was found with a radius of {}, and {:.9g} would do{}: {}", goal.asked.text,
          *remedy.radius, remedy.networks ? ", as would more networks (--networks any)" : "",
          obstacle.networks == 0 ? "no allowed site is in reach of the ground"
          : problem.rule.rooted  ? "no links lead from a gateway to the sites that serve the ground"
                                 : "links cannot reach the sites that serve the ground"));
}

}  // namespace cdcp::detail
