#include "methods/driver.hpp"

#include "certify/lower_bound.hpp"
#include "methods/loops/loops.hpp"
#include "methods/search/population.hpp"
#include "methods/search/tuning.hpp"
#include "methods/stand_in.hpp"
#include "methods/starts.hpp"
#include "methods/strips/strips.hpp"
#include "methods/swaps/swaps.hpp"
#include "methods/swaps/tuning.hpp"
#include "support/assertion.hpp"

namespace cdcp::detail {
namespace {

using namespace tuning;
using namespace swap_tuning;

class Driver {
 public:
  Driver(const Problem& problem, double target, Run& run)
      : problem_(problem), target_(target), run_(run) {}

  void start() {
    if (suits_loops(problem_)) {
      best_ = loop_layout(problem_);
      slide(starting_work());
      return;
    }
    double unbent = 0;
    best_ = pattern_layout(problem_, unbent);
    if (is_discrete() && !problem_.fixed.empty()) offer(measure(problem_, std::vector<Point>()));
    if (problem_.shape.kind() == Region::Kind::points && !is_discrete() &&
        (problem_.needs_links() || problem_.k == 1))
      offer(along_tree(problem_));
    // Set covering finds its way round what a pattern cannot see, and is no match for it elsewhere.
    const bool large = problem_.k > max_measured;
    swaps_help_ = problem_.suits_patterns()
                      ? problem_.rule.networks > 1 && problem_.k > 1 && !large
                      : is_discrete() || !large || best_.radius > biting * unbent;
    if (problem_.suits_patterns() && !swaps_help_) return;
    const double work = starting_work();
    slide(work / 2);
    run_.mute(true);
    if (swap(strips_effort, Random(0))) slide(work / 2);
    run_.mute(false);
  }

  void improve(double effort) {
    const double work = effort * work_per_effort(problem_, run_);
    if (is_discrete()) slide(work * (is_dense_cloud(problem_) ? dense_points_share : dense_share));
    swap(effort, Random(run_.options().seed));
    const auto k = static_cast<double>(problem_.k);
    if (is_discrete()) {
      run_.charge(effort);
    } else if (!is_over() && (k <= always_searched || work >= least_steps * k)) {
      best_ = hop_between_basins(problem_, std::move(best_), {effort, target_}, run_);
    }
    run_.report({1, problem_.k, problem_.shape.frame().to_world(best_.radius)});
  }

  // A radius that more sites cannot lower leaves the whole effort for doing with fewer.
  [[nodiscard]] Placement finish(double effort) && {
    if (!is_discrete()) return with_all_centers(problem_, std::move(best_));
    effort = std::max(strips_effort, best_.radius <= target_ ? effort : effort * surplus_share);
    return run_.must_stop() ? std::move(best_)
                            : drop_surplus(problem_, std::move(best_), effort, gaps_, run_);
  }

  [[nodiscard]] const Placement& best() const { return best_; }

 private:
  [[nodiscard]] bool is_discrete() const { return problem_.ground.is_discrete(); }
  [[nodiscard]] double starting_work() const {
    return strips_effort * full_work *
           std::min(1.0, static_cast<double>(problem_.disk_count()) / full_work_count);
  }
  bool is_over() { return best_.radius <= target_ || run_.must_stop(); }

  void offer(Placement layout) {
    if (layout.radius < best_.radius) best_ = std::move(layout);
  }

  // Centers can move by small steps on lines, in areas, and among very many points.
  void slide(double work) {
    const std::size_t points = is_discrete() ? problem_.ground.edges().size() : 0;
    const bool dense =
        points > dense_count &&
        static_cast<double>(points) > dense_per_center * static_cast<double>(problem_.k);
    if ((!is_discrete() || dense) && !is_over())
      best_ = descend(problem_, std::move(best_), work, run_);
  }

  // False if the radius stayed.
  bool swap(double effort, Random random) {
    const double before = best_.radius;
    if (swaps_help_ && !is_over())
      best_ = shrink(problem_, std::move(best_), {effort, target_}, gaps_, random, run_);
    CDCP_ASSERT(best_.centers.size() <= problem_.k && best_.radius <= before);
    return best_.radius < before;
  }

  const Problem& problem_;
  double target_;
  Run& run_;
  bool swaps_help_ = false;
  std::vector<Point> gaps_;
  Placement best_;
};

// Searches the stand-in of a crowded outline, and measures against the region itself.
Placement search_stand_in(const Problem& problem, const Shape& stand_in, const Budget& budget,
                          Run& run) {
  Problem plain(stand_in, problem.k, problem.link_ratio, problem.threads);
  plain.rule = problem.rule;
  Driver driver(plain,
                stand_in.frame().to_local(
                    problem.shape.frame().to_world(budget.target * (1 - stand_in_error))),
                run);
  driver.start();
  Placement first = bring_back(problem, stand_in, driver.best());
  if (first.radius <= budget.target || budget.effort == 0) return first;
  driver.improve(budget.effort);
  Placement found = bring_back(problem, stand_in, driver.best());
  return std::move(found.radius < first.radius ? found : first);
}

}  // namespace

Placement search(const Problem& problem, const Budget& budget, Run& run) {
  if (problem.k == 0) return measure(problem, std::vector<Point>());
  const double low = lower_bound(problem).radius;
  // No search is needed this close to the lower bound.
  const Budget bounded = {
      budget.effort, std::max(budget.target, low * (1 + optimal_within) / problem.metric.stretch)};
  if (const std::unique_ptr<const Shape> stand_in =
          problem.k > 1 ? stand_in_for(problem, low) : nullptr)
    return search_stand_in(problem, *stand_in, bounded, run);
  Driver driver(problem, bounded.target, run);
  driver.start();
  if (budget.effort > 0 && (problem.k > 1 || !problem.suits_patterns()))
    driver.improve(budget.effort);
  return std::move(driver).finish(budget.effort);
}

}  // namespace cdcp::detail
