#include "methods/siting/refusal.hpp"

#include <fmt/format.h>

#include <cmath>
#include <string>

#include "certify/reach.hpp"

namespace cdcp::detail {
namespace {

constexpr double precision = 0.002;  // of the radius that is suggested

// In the user's terms. `low` is the least that might do.
double radius_that_works(const Problem& problem, const Sampler& sampler, const Goal& goal,
                         double low) {
  const Frame& frame = problem.shape.frame();
  const auto works = [&](double asked) {
    std::vector<Point> gaps;
    const double radius = goal_for(problem, asked, goal.margin).radius;
    return SetCover(problem, sampler, radius, {}, gaps).any_cover().has_value();
  };
  const double least = frame.to_world(problem.shape.size()) * precision * precision;
  low = std::max({low, least, std::numeric_limits<double>::min()});
  double high = rounded_up(low);
  for (double growth = precision; !works(high); growth = std::min(8 * growth, 3.0)) {
    low = high;
    high = rounded_up(high * (1 + growth));
  }
  while (high > low * (1 + 2 * precision)) {
    const double mid = rounded_up(std::sqrt(low) * std::sqrt(high));
    (works(mid) ? high : low) = mid;
  }
  return high;
}

[[noreturn]] void refuse(const Problem& problem, const std::string& cause, Point place) {
  throw InputError(InputError::Kind::unreachable, cause, problem.shape.frame().to_world(place));
}

}  // namespace

void refuse_if_out_of_reach(const Problem& problem, const Sampler& sampler, const Goal& goal) {
  const Reach reach = farthest_from_sites(problem, goal.radius);
  if (reach.distance <= goal.radius) return;
  const double distance = problem.shape.frame().to_world(reach.distance);
  // At the distance itself, a line that runs beside the ground needs endlessly many centers.
  const double room = problem.constraints->ground->is_discrete() ? 0 : precision / 4 * distance;
  refuse(problem,
         fmt::format(
             "a radius of {:.9g} is too small, and {:.9g} would do: the nearest place where a "
             "center may stand is {:.6g} from the ground to cover",
             goal.asked, radius_that_works(problem, sampler, goal, distance + room + goal.margin),
             distance),
         reach.place);
}

void refuse_obstacle(const Problem& problem, const Sampler& sampler, const Goal& goal,
                     const SetCover::Obstacle& obstacle) {
  const double works = radius_that_works(problem, sampler, goal, goal.asked);
  const std::string cause = obstacle.networks == 0
                                ? std::string("no allowed site is in reach of the ground")
                                : "links cannot reach the sites that serve the ground";
  const std::string remedy =
      obstacle.networks == 0 ? "" : ", as would more networks (--networks any)";
  refuse(problem,
         fmt::format("no layout was found with a radius of {:.9g}, and {:.9g} would do{}: {}",
                     goal.asked, works, remedy, cause),
         obstacle.place);
}

}  // namespace cdcp::detail
