#include "methods/anneal/anneal.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "certify/lower_bound.hpp"
#include "certify/site_choice.hpp"
#include "methods/anneal/choices.hpp"
#include "methods/anneal/covering.hpp"
#include "methods/anneal/in_reach.hpp"
#include "methods/anneal/tuning.hpp"
#include "methods/driver.hpp"
#include "methods/loops/loops.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {
namespace {

bool has_lone_points(const Ground& ground) { return !ground.is_region() || ground.is_discrete(); }

// Copies cost nothing where centers may coincide, and allowed points are taken nearest first.
void fill_up(const Problem& problem, std::vector<Point>& centers, std::size_t count) {
  if (centers.size() >= count || problem.ground.is_empty()) return;
  Projector projector(problem);
  const Point middle = !centers.empty()        ? centers[0]
                       : problem.fixed.empty() ? problem.shape.hull()[0]
                                               : problem.fixed[0];
  std::vector<Point> shared = centers;
  shared.push_back(snap(projector.nearest(middle)));
  if (has_lone_points(problem.ground)) {
    std::erase_if(shared, [&](Point p) { return problem.ground.is_lone_point(p); });
    for (const SideTree::Side& side : problem.ground.edges()) {
      if (shared.empty() && side.from != side.to) shared.push_back(side.from);
    }
  }
  const std::size_t originals = shared.size() - (shared.size() > 1 ? 1 : 0);
  for (std::size_t i = 0; originals > 0 && centers.size() < count; ++i)
    centers.push_back(shared[i % originals]);
  std::vector<Point> points;
  for (const SideTree::Side& side : problem.ground.edges()) points.push_back(snap(side.from));
  std::stable_sort(points.begin(), points.end(),
                   [&](Point a, Point b) { return norm2(a - middle) < norm2(b - middle); });
  for (std::size_t i = 0; i < points.size() && centers.size() < count; ++i) {
    if (std::count(centers.begin(), centers.end(), points[i]) == 0) centers.push_back(points[i]);
  }
}

Placement completed(const Problem& problem, std::vector<Point> centers) {
  const std::size_t for_backup =
      problem.demand.need - std::min<std::size_t>(problem.demand.need, problem.fixed.size());
  fill_up(problem, centers,
          problem.ground.is_discrete() ? std::min(for_backup, problem.k) : problem.k);
  return measure(problem, std::move(centers));
}

// The looser problem's layout, with no allowed point used twice.
Placement from_trees(const Problem& problem, double effort, Run& run) {
  std::vector<Point> centers;
  if (problem.k > 0) centers = search(as_searched(problem.with_trees()), {effort}, run).centers;
  if (has_lone_points(problem.ground)) {
    std::sort(centers.begin(), centers.end(), xy_less);
    const auto is_repeat = [&](Point a, Point b) {
      return a == b && problem.ground.is_lone_point(a);
    };
    centers.erase(std::unique(centers.begin(), centers.end(), is_repeat), centers.end());
  }
  return completed(problem, std::move(centers));
}

class Shrinking {
 public:
  Shrinking(const Problem& problem, Placement first, Run& run)
      : problem_(problem), weighing_(problem), best_(std::move(first)), run_(run) {}

  void offer(Placement layout) {
    if (layout.radius < best_.radius) best_ = std::move(layout);
  }

  // One point may hold the whole share, and steps would close in on it without end.
  void offer_one_point() {
    if (problem_.demand.share == 1 || problem_.ground.is_empty()) return;
    std::optional<std::pair<double, Point>> best;
    for (std::size_t i = 0; i < weighing_.points.size(); ++i) {
      if (!reaches_share(weighing_.point_weights[i], problem_.demand.share, weighing_)) continue;
      const double distance = problem_.ground.distance(weighing_.points[i]);
      if (!best || distance < best->first) best = {distance, weighing_.points[i]};
    }
    if (best) offer(completed(problem_, {snap(Projector(problem_).nearest(best->second))}));
  }

  // In bold steps while those are easy, and then in the smallest.
  void shrink(double effort, double target, Random random) {
    using namespace swap_tuning;
    effort_ = effort;
    spent_ = 0;
    work_ = 1;
    int credit = free_shrinks;
    const bool discrete = problem_.ground.is_discrete();
    for (double step = effort > strips_effort ? first_shrink : max_shrink;
         (spent_ < work_ || credit > 0) && best_.radius > target && !run_.must_stop();) {
      const bool bold = step >= least_bold_shrink;
      if (!bold && !discrete && spent_ > work_ / 2) break;
      if (!bold && !discrete) step = first_shrink / 4;
      const double radius =
          best_.radius * (1 - (step >= least_bold_shrink ? step : relative_slack));
      const bool found =
          attempt(std::max(radius, target * (1 - 1e-7)), step, Random(random.bits()));
      if (!found && !bold && (discrete || effort <= strips_effort)) break;
      // Small steps are not free where each is dear.
      credit -= found && (step >= first_shrink || spent_ < free_cloud_work) ? 1 : free_shrinks / 4;
      if (step < first_shrink && effort < strips_effort) credit = 0;
      step = found ? std::min(step * (bold ? 1.5 : 1), max_shrink) : step / 3;
      if (effort > strips_effort) done_ = std::clamp(spent_ / work_, done_, 1.0);
      run_.report({done_, problem_.k, problem_.shape.frame().to_world(best_.radius)});
    }
  }

  // Among allowed points, only those that the radius needs.
  Placement finish(double effort) && {
    if (!problem_.ground.is_discrete() || run_.must_stop()) return std::move(best_);
    for_each_small_choice(
        problem_, problem_.k, run_.effort(), run_, [&](const std::vector<Point>& centers) {
          if (serve(problem_, weighing_, best_.radius * (1 - relative_slack), centers).meets)
            offer(measure(problem_, centers));
          return true;
        });
    const double radius = best_.radius * (1 + 64 * epsilon);
    const Supply supply = supply_at(problem_, weighing_, radius, best_.centers, {effort, 2});
    if (!supply.suffices) return std::move(best_);
    Covering covering(problem_, weighing_, radius, supply);
    covering.start(best_.centers, 0);
    covering.reduce(0, annealing_work(covering.model(), effort), Random(0), run_);
    if (covering.best().radius == infinity ||
        covering.best().centers.size() >= best_.centers.size())
      return std::move(best_);
    Placement fewer = measure(problem_, covering.best().centers);
    return std::move(fewer.radius <= radius * (1 + 64 * epsilon) ? fewer : best_);
  }

 private:
  [[nodiscard]] Focus focus_at(double radius) const {
    if (problem_.ground.is_discrete()) return {};
    return Sampler(problem_, effort_)
        .focus_on(without(after_fixed(problem_, best_.centers), best_.unused), radius);
  }

  bool attempt(double radius, double step, Random random) {
    Supply supply;
    try {
      supply = supply_at(problem_, weighing_, radius, best_.centers,
                         {effort_, anneal_tuning::quick_reach_rounds, true}, focus_at(radius));
    } catch (const InputError& error) {
      if (error.kind() != InputError::Kind::limit) throw;  // a layout is in hand
    }
    if (!supply.suffices) {
      spent_ += supply.work;
      return false;
    }
    Covering covering(problem_, weighing_, radius, supply);
    work_ = annealing_work(covering.model(), effort_);
    covering.start(step > swap_tuning::first_shrink ? std::span<const Point>() : best_.centers,
                   effort_ / 8);
    const bool bold = step >= swap_tuning::least_bold_shrink;
    covering.reduce(problem_.k, bold ? covering.work() + work_ / 12 : work_ - spent_, random, run_);
    spent_ += covering.work();
    if (covering.best().radius == infinity || covering.best().centers.size() > problem_.k)
      return false;
    Placement layout = completed(problem_, covering.best().centers);
    if (!(layout.radius < best_.radius)) return false;
    best_ = std::move(layout);
    return true;
  }

  const Problem& problem_;
  Weighing weighing_;
  Placement best_;
  Run& run_;
  double effort_ = 0, spent_ = 0, work_ = 0;
  double done_ = 0;  // as it is reported; the work planned changes with the radius
};

// For a share so small that its disks are lost in the region: where fewer and larger ones hold it.
Focus focus_for_count(const Problem& problem, const Weighing& weighing, double radius,
                      double effort, Run& run) {
  if (problem.demand.share * swap_tuning::focus_disks > 1 || problem.ground.is_discrete() ||
      Sampler(problem, effort).focus_on({Point{}}, radius).reach == 0)
    return {};
  const double larger = 3 * radius;
  const Supply supply = supply_at(problem, weighing, larger, {}, {swap_tuning::strips_effort, 1},
                                  focus_for_count(problem, weighing, larger, effort, run));
  if (!supply.suffices || run.must_stop()) return {};
  Covering covering(problem, weighing, larger, supply);
  covering.start({}, 0);
  const Placement& layout = covering.best();
  if (layout.radius == infinity) return {};
  return {without(after_fixed(problem, layout.centers), layout.unused), 1.5 * larger};
}

}  // namespace

Placement anneal_radius(const Problem& problem, const Budget& budget, Run& run) {
  Placement spokes = suits_spokes(problem) && problem.k > 0 ? spoke_layout(problem) : Placement();
  // Among so many centers, samples are too coarse to beat the pattern.
  if (spokes.radius < infinity &&
      problem.k > anneal_tuning::max_annealed / (budget.effort > 0 ? 1 : 9))
    return spokes;
  run.mute(true);
  Placement first = from_trees(problem, 0, run);
  // A limit on hops that does not bind leaves the looser problem, whose own moves are finer.
  const bool is_loose = budget.effort > 0 && problem.demand.is_all_once() &&
                        !problem.rule.survive &&
                        first.radius <= measure(problem.with_trees(), first.centers).radius * 1.5;
  run.mute(false);
  if (spokes.radius < first.radius) first = std::move(spokes);
  if (first.radius == infinity) {
    throw InputError(InputError::Kind::unreachable,
                     fmt::format("a backup of {} takes {} sites, and there can be only {}",
                                 problem.demand.need - 1, problem.demand.need,
                                 first.centers.size() + problem.fixed.size()));
  }
  if (problem.k == 0) return first;
  const double target =
      std::max(budget.target, lower_bound(problem).radius / problem.metric.stretch);
  Shrinking shrinking(problem, std::move(first), run);
  shrinking.offer_one_point();
  run.mute(true);
  shrinking.shrink(swap_tuning::strips_effort, target, Random(0));
  if (is_loose) shrinking.offer(from_trees(problem, budget.effort / 2, run));
  run.mute(false);
  if (budget.effort > 0) shrinking.shrink(budget.effort, target, Random(run.options().seed));
  run.charge(budget.effort);
  Placement best = std::move(shrinking).finish(
      std::max(swap_tuning::strips_effort, budget.effort * swap_tuning::surplus_share));
  if (budget.effort > 0) run.report({1, problem.k, problem.shape.frame().to_world(best.radius)});
  return best;
}

Placement anneal_count(const Problem& problem, const Goal& goal, Run& run) {
  const Weighing weighing(problem);
  if (!problem.fixed.empty()) {
    if (Placement none = measure(problem, std::vector<Point>()); none.radius <= goal.radius)
      return none;
  }
  const Options& options = run.options();
  const bool uses_effort = method_info(options.method).uses_effort;
  const double effort = std::max(run.effort(), swap_tuning::strips_effort);
  Supply supply = supply_at(problem, weighing, goal.radius, {},
                            {effort, anneal_tuning::quick_reach_rounds, true},
                            focus_for_count(problem, weighing, goal.radius, effort, run));
  // These are the samples of in_reach(), and of the radius that a refusal suggests.
  for (const Thoroughness how :
       {Thoroughness{swap_tuning::strips_effort, anneal_tuning::quick_reach_rounds, true},
        Thoroughness{1, anneal_tuning::reach_rounds, true}}) {
    if (!supply.suffices) supply = supply_at(problem, weighing, goal.radius, {}, how);
  }
  const auto by_trial = [&](std::size_t most, double how_hard) {
    std::optional<Placement> found;
    for_each_small_choice(problem, most, how_hard, run, [&](const std::vector<Point>& centers) {
      Served served = serve(problem, weighing, goal.radius, centers);
      if (served.meets) found = std::move(served.layout);
      return !found;
    });
    return found;
  };
  const auto measured = [&](Placement layout) {
    Placement again = measure(problem, layout.centers);
    return std::move(again.radius <= goal.radius ? again : layout);
  };
  if (!supply.suffices) {
    // A supply has one block of each network, and a layout may use two that it keeps apart.
    if (problem.rule.survive && problem.rule.networks > 1) {
      if (auto apart = by_trial(max_sites, effort)) return measured(std::move(*apart));
    }
    refuse_supply(problem, weighing, goal, supply, run);
  }
  Covering covering(problem, weighing, goal.radius, supply);
  covering.start({}, swap_tuning::strips_effort);
  if (covering.best().radius == infinity) refuse_supply(problem, weighing, goal, supply, run);
  std::size_t fewest = max_disks;
  const auto report = [&](double done) {
    fewest = std::min(fewest, covering.best().centers.size());
    run.report({done, fewest, goal.asked.radius});
  };
  const std::size_t least = std::max<std::size_t>(problem.k, 1);
  run.enter_stage(0, 0);
  covering.reduce(
      least,
      std::max(annealing_work(covering.model(), swap_tuning::strips_effort), covering.work()),
      Random(0), run, report);
  run.enter_stage(0, 1);
  // Annealing cannot turn a doubled branch into a loop, so such layouts are also built afresh.
  const int rounds = !uses_effort ? 0 : problem.rule.survive ? anneal_tuning::rebuilds : 1;
  Random random(options.seed);
  for (int round = 0; round < rounds && !run.must_stop(); ++round) {
    run.enter_stage(static_cast<double>(round) / rounds, static_cast<double>(round + 1) / rounds);
    if (round % 2 == 1) covering.rebuild(options.effort, Random(random.bits()));
    covering.reduce(least, annealing_work(covering.model(), options.effort) / rounds,
                    Random(random.bits()), run, report);
    covering.keep_the_better();
  }
  const std::size_t fewer = std::max<std::size_t>(covering.best().centers.size(), 1) - 1;
  return measured(by_trial(fewer, run.effort()).value_or(covering.best()));
}

}  // namespace cdcp::detail
