#include "methods/siting/siting.hpp"

#include <algorithm>
#include <utility>

#include "certify/lower_bound.hpp"
#include "geometry/tolerance.hpp"
#include "methods/siting/few_points.hpp"
#include "methods/siting/refine.hpp"
#include "methods/siting/refusal.hpp"
#include "methods/siting/set_cover.hpp"
#include "methods/siting/starts.hpp"
#include "methods/siting/tuning.hpp"

namespace cdcp::detail {

using namespace siting_tuning;

namespace {

const Ground& ground_of(const Problem& problem) { return *problem.constraints->ground; }

// Whether centers can move by small steps: on lines, in areas, or among very many points.
bool descents_help(const Problem& problem) {
  const std::size_t points = ground_of(problem).edges().size();
  return !ground_of(problem).is_discrete() ||
         (points > dense_count &&
          static_cast<double>(points) > dense_per_center * static_cast<double>(problem.k));
}

// Each step among so many points to cover costs more than the work that it counts.
bool is_dense_cloud(const Problem& problem) {
  return problem.shape.kind() == Region::Kind::points &&
         problem.shape.vertex_count() > 10 * dense_count;
}

double descent_work(const Problem& problem, double effort) {
  return effort * full_descent_work *
         std::min(1.0, static_cast<double>(problem.disk_count()) / full_count);
}

double swap_work(const Problem& problem, double effort) {
  if (!ground_of(problem).is_discrete()) {
    return effort * sampled_share * full_swap_work *
           std::min(1.0, static_cast<double>(problem.disk_count()) / full_count);
  }
  const auto sites = static_cast<double>(ground_of(problem).edges().size());
  return effort * std::min(full_swap_work, swap_work_per_site * sites) *
         (is_dense_cloud(problem) ? dense_swap_share : 1);
}

class SitedSolver {
 public:
  SitedSolver(const Problem& problem, double target, Run& run)
      : problem_(problem), target_(target), run_(run) {}

  // What `strips` gives.
  void start() {
    Random random(0);
    std::vector<Point> centers = lattice_start(problem_);
    project(problem_, centers);
    add_towards_gaps(problem_, centers);
    best_ = measure_sited(problem_, std::move(centers));
    if (ground_of(problem_).is_discrete() && !problem_.fixed().empty())
      offer(measure_sited(problem_, std::vector<Point>()));
    const double work = descent_work(problem_, strips_effort);
    if (descents_help(problem_) && !is_over())
      best_ = descend_sited(problem_, std::move(best_), work / 2, run_);
    if (shrink(strips_effort, random) && descents_help(problem_)) {
      best_ = descend_sited(problem_, std::move(best_), work / 2, run_);
    }
  }

  void improve(double effort) {
    improving_ = true;
    Random random(run_.options().seed);
    const double work = descent_work(problem_, effort);
    if (ground_of(problem_).is_discrete()) {
      const double share = is_dense_cloud(problem_) ? dense_points_share : dense_share;
      if (descents_help(problem_) && !is_over())
        best_ = descend_sited(problem_, std::move(best_), share * work, run_);
      shrink(effort, random);
      if (!is_over()) {
        for (Placement& layout : all_choices(problem_, problem_.k, run_)) offer(std::move(layout));
      }
    } else {
      shrink(effort, random);
      if (!is_over()) best_ = hop_sited(problem_, std::move(best_), work, target_, random, run_);
    }
    run_.charge(effort);
    run_.report({1, problem_.k, problem_.shape.frame().to_world(best_.radius)});
  }

  [[nodiscard]] Placement best() && { return with_all_centers(problem_, std::move(best_)); }

 private:
  bool is_over() { return best_.radius <= target_ || run_.must_stop(); }

  bool offer(Placement layout) {
    if (!(layout.radius < best_.radius)) return false;
    best_ = std::move(layout);
    return true;
  }

  // Nothing if that takes too many samples, which is no reason to refuse: a layout is in hand.
  std::optional<SetCover> sampled_at(double radius, const Sampler& sampler) {
    try {
      return std::optional<SetCover>(std::in_place, problem_, sampler, radius, best_.centers,
                                     gaps_);
    } catch (const InputError& error) {
      if (error.kind() != InputError::Kind::limit) throw;
      return std::nullopt;
    }
  }

  // Covers at ever smaller radii: in bold steps while those are easy, and then in the smallest.
  // False if the radius stayed.
  bool shrink(double effort, Random& random) {
    if (is_over()) return false;
    const Sampler sampler(problem_, effort);
    const double work = swap_work(problem_, effort);
    const double before = best_.radius;
    const bool discrete = ground_of(problem_).is_discrete();
    double spent = 0;
    // Even the least effort must find its way across awkward ground, so success earns another step.
    int credit = free_shrinks;
    for (double step = first_shrink; (spent < work || credit > 0) && !is_over();) {
      const bool bold = step >= least_bold_shrink;
      if (!bold && !discrete) break;
      const double radius = best_.radius * (1 - (bold ? step : relative_slack));
      std::optional<SetCover> sampled = sampled_at(radius, sampler);
      if (!sampled) break;
      SetCover& cover = *sampled;
      const double allowed = bold ? 3 * cover.work() + bold_share * work : work - spent;
      std::optional<Placement> layout = cover.cover_with(problem_.k, allowed, random, run_);
      spent += cover.work();
      const bool found = layout && offer(measure_sited(problem_, std::move(*layout)));
      if (!found && !bold) break;
      credit =
          found && bold && (spent < free_cloud_work || !is_dense_cloud(problem_)) ? credit - 1 : 0;
      step = found ? std::min(step * (bold ? 1.5 : 1), max_shrink) : step / 3;
      if (discrete && improving_)
        run_.report({std::min(spent / work, 1.0), problem_.k,
                     problem_.shape.frame().to_world(best_.radius)});
    }
    return best_.radius < before;
  }

  Problem problem_;
  double target_;
  Run& run_;
  std::vector<Point> gaps_;
  Placement best_;
  bool improving_ = false;  // progress counts from here
};

}  // namespace

Placement place_sited(const Problem& problem, const Budget& budget, Run& run) {
  if (problem.k == 0) return measure_sited(problem, std::vector<Point>());
  const double optimal = lower_bound(problem).radius * (1 + 1e-7);
  SitedSolver solver(problem, std::max(budget.target, optimal), run);
  solver.start();
  if (method_info(run.options().method).uses_effort) solver.improve(budget.effort);
  return std::move(solver).best();
}

Placement cover_sited(const Problem& problem, const Goal& goal, Run& run) {
  if (!problem.fixed().empty()) {
    if (Placement none = measure_sited(problem, std::vector<Point>()); none.radius <= goal.radius)
      return none;
  }
  const Sampler sampler(problem, strips_effort);
  refuse_if_out_of_reach(problem, sampler, goal);
  std::vector<Point> gaps;
  SetCover cover(problem, sampler, goal.radius, {}, gaps);
  std::optional<Placement> first = cover.any_cover();
  if (!first) refuse_obstacle(problem, sampler, goal, *cover.obstacle());

  Placement best = std::move(*first);
  const auto reduce = [&](double work, Random random) {
    const double start = cover.work();
    while (best.centers.size() > problem.k) {
      // Far above the fewest, checking after every single site would take all the work.
      const std::size_t k =
          std::max(problem.k, best.centers.size() - 1 - best.centers.size() / 500);
      std::optional<Placement> fewer = cover.cover_with(k, start + work, random, run);
      if (!fewer) return;
      best = std::move(*fewer);
      run.report({std::min((cover.work() - start) / work, 1.0), best.centers.size(), goal.asked});
    }
  };
  const Problem sized = problem.with_count(best.centers.size());
  run.enter_stage(0, 0);
  reduce(std::max(swap_work(sized, strips_effort), 2 * cover.work()), Random(0));
  run.enter_stage(0, ground_of(problem).is_discrete() ? 1 : 0);
  const Options& options = run.options();
  if (!method_info(options.method).uses_effort) return measure_sited(problem, std::move(best));
  reduce(swap_work(sized, options.effort), Random(options.seed));
  if (best.centers.size() > problem.k) {
    for (Placement& layout : all_choices(problem, best.centers.size() - 1, run)) {
      if (layout.radius <= goal.radius) return std::move(layout);
    }
  }
  return measure_sited(problem, std::move(best));
}

}  // namespace cdcp::detail
