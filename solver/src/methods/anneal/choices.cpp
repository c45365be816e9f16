#include "methods/anneal/choices.hpp"

#include <algorithm>

#include "geometry/point_grid.hpp"
#include "methods/anneal/supply.hpp"
#include "methods/anneal/tuning.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {

void for_each_small_choice(const Problem& problem, std::size_t most, double effort, Run& run,
                           const std::function<bool(const std::vector<Point>&)>& visit) {
  if (!problem.ground.is_discrete() || problem.ground.edges().size() > anneal_tuning::max_tried)
    return;
  std::vector<Point> points;
  for (const SideTree::Side& side : problem.ground.edges()) points.push_back(snap(side.from));
  points = one_per_cell(points, 0);
  double work = swap_tuning::max_trial_work * effort;
  for (std::size_t size = 1; size <= std::min(most, points.size()); ++size) {
    std::vector<char> is_chosen(points.size());
    std::fill_n(is_chosen.begin(), size, 1);
    do {
      std::vector<Point> centers;
      for (std::size_t i = 0; i < points.size(); ++i) {
        if (is_chosen[i] != 0) centers.push_back(points[i]);
      }
      work -= service_work(problem, size + problem.fixed.size());
      if (work < 0 || run.must_stop() || !visit(centers)) return;
    } while (std::prev_permutation(is_chosen.begin(), is_chosen.end()));
  }
}

}  // namespace cdcp::detail
