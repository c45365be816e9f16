#include "methods/siting/few_points.hpp"

#include <algorithm>
#include <utility>

#include "methods/siting/starts.hpp"

namespace cdcp::detail {
namespace {

constexpr std::size_t max_points = 11;
constexpr std::size_t max_work = 300'000;  // in centers and vertices, over all choices

}  // namespace

std::vector<Placement> all_choices(const Problem& problem, std::size_t most, Run& run) {
  const Ground& ground = *problem.constraints->ground;
  const std::size_t points = ground.edges().size();
  const std::size_t sites = points + problem.fixed().size();
  if (!ground.is_discrete() || points > max_points || problem.link_rule().networks >= sites ||
      (sites + problem.shape.vertex_count()) << points > max_work) {
    return {};
  }
  std::vector<Placement> layouts;
  for (std::size_t choice = problem.fixed().empty() ? 1 : 0; choice >> points == 0; ++choice) {
    std::vector<Point> centers;
    for (std::size_t i = 0; i < points; ++i) {
      if ((choice >> i & 1) != 0) centers.push_back(ground.edges()[i].from);
    }
    if (centers.size() > most) continue;
    if (run.must_stop()) break;
    layouts.push_back(measure_sited(problem, std::move(centers)));
  }
  std::stable_sort(layouts.begin(), layouts.end(), [](const Placement& a, const Placement& b) {
    return a.centers.size() < b.centers.size();
  });
  return layouts;
}

}  // namespace cdcp::detail
