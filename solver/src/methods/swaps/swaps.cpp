#include "methods/swaps/swaps.hpp"

#include <algorithm>

#include "methods/search/tuning.hpp"
#include "methods/swaps/refusal.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {
namespace {

using namespace swap_tuning;

double swap_work(const Problem& problem, double effort) {
  if (!problem.ground.is_discrete()) {
    return effort * sampled_share * full_swap_work *
           std::min(1.0, static_cast<double>(problem.disk_count()) / tuning::full_work_count);
  }
  const auto sites = static_cast<double>(problem.ground.edges().size());
  return effort * std::min(full_swap_work, swap_work_per_site * sites) *
         (is_dense_cloud(problem) ? dense_swap_share : 1);
}

// Nothing if that takes too many samples, which is no reason to refuse: a layout is in hand.
std::optional<SetCover> sampled_at(const Problem& problem, double radius, const Sampler& sampler,
                                   const Placement& seed, std::vector<Point>& gaps) {
  try {
    return std::optional<SetCover>(std::in_place, problem, sampler, radius, seed.centers, gaps);
  } catch (const InputError& error) {
    if (error.kind() != InputError::Kind::limit) throw;
    return std::nullopt;
  }
}

// Takes centers away, down to `least`, for about `work`. Calls found(share of the work) for each.
template <class Found>
void reduce(SetCover& cover, Placement& best, std::size_t least, double work, Random random,
            Run& run, Found found) {
  const double start = cover.work();
  while (best.centers.size() > least) {
    // Far above the fewest, checking after every single site would take all the work.
    const std::size_t k = std::max(least, best.centers.size() - 1 - best.centers.size() / 500);
    std::optional<Placement> fewer = cover.cover_with(k, start + work, random, run);
    if (!fewer) return;
    best = std::move(*fewer);
    found(std::min((cover.work() - start) / work, 1.0));
  }
}

}  // namespace

bool is_dense_cloud(const Problem& problem) {
  return problem.shape.kind() == Region::Kind::points &&
         problem.shape.vertex_count() > 10 * dense_count;
}

// In bold steps while those are easy, and then in the smallest.
Placement shrink(const Problem& problem, Placement layout, const Budget& budget,
                 std::vector<Point>& gaps, Random random, Run& run) {
  const Sampler sampler(problem, budget.effort);
  const double work = swap_work(problem, budget.effort);
  const bool discrete = problem.ground.is_discrete();
  double spent = 0;
  // Even the least effort must find its way across awkward ground, so success earns another step.
  int credit = free_shrinks;
  for (double step = first_shrink;
       (spent < work || credit > 0) && layout.radius > budget.target && !run.must_stop();) {
    const bool bold = step >= least_bold_shrink;
    if (!bold && !discrete) break;
    std::optional<SetCover> cover = sampled_at(
        problem, layout.radius * (1 - (bold ? step : relative_slack)), sampler, layout, gaps);
    if (!cover) break;
    const double allowed = bold ? 3 * cover->work() + bold_share * work : work - spent;
    std::optional<Placement> smaller = cover->cover_with(problem.k, allowed, random, run);
    spent += cover->work();
    if (smaller) smaller = measure(problem, std::move(*smaller));
    const bool found = smaller && smaller->radius < layout.radius;
    if (found) layout = std::move(*smaller);
    if (!found && !bold) break;
    credit =
        found && bold && (spent < free_cloud_work || !is_dense_cloud(problem)) ? credit - 1 : 0;
    step = found ? std::min(step * (bold ? 1.5 : 1), max_shrink) : step / 3;
    run.report({discrete ? std::min(spent / work, 1.0) : 0, problem.k,
                problem.shape.frame().to_world(layout.radius)});
  }
  return layout;
}

Placement drop_surplus(const Problem& problem, Placement layout, double effort,
                       std::vector<Point>& gaps, Run& run) {
  const double radius = layout.radius * (1 + 64 * epsilon);
  const Sampler sampler(problem, effort);
  std::optional<SetCover> cover = sampled_at(problem, radius, sampler, layout, gaps);
  if (!cover) return layout;
  Placement fewer = layout;
  reduce(*cover, fewer, problem.fixed.empty() ? 1 : 0,
         std::max(swap_work(problem, effort), 2 * cover->work()), Random(0), run,
         [](double /*done*/) {});
  if (fewer.centers.size() == layout.centers.size()) return layout;
  fewer = measure(problem, std::move(fewer));
  return std::move(fewer.radius <= radius * (1 + 64 * epsilon) ? fewer : layout);
}

Placement cover_at(const Problem& problem, const Goal& goal, Run& run) {
  if (!problem.fixed.empty()) {
    if (Placement none = measure(problem, std::vector<Point>()); none.radius <= goal.radius)
      return none;
  }
  const Problem any_count = problem.with_count(max_disks);
  const Sampler sampler(any_count, strips_effort);
  refuse_if_out_of_reach(any_count, sampler, goal, run);
  std::vector<Point> gaps;
  SetCover cover(any_count, sampler, goal.radius, {}, gaps);
  std::optional<Placement> first = cover.any_cover();
  if (!first) refuse_obstacle(any_count, sampler, goal, cover.obstacle().value(), run);
  Placement best = std::move(*first);
  const auto report = [&](double done) {
    run.report({done, best.centers.size(), goal.asked.radius});
  };
  const Problem sized = problem.with_count(best.centers.size());
  run.enter_stage(0, 0);
  reduce(cover, best, problem.k, std::max(swap_work(sized, strips_effort), 2 * cover.work()),
         Random(0), run, report);
  run.enter_stage(0, problem.ground.is_discrete() ? 1 : 0);
  if (const Options& options = run.options(); method_info(options.method).uses_effort)
    reduce(cover, best, problem.k, swap_work(sized, options.effort), Random(options.seed), run,
           report);
  return measure(problem, std::move(best));
}

}  // namespace cdcp::detail
