// The most weight for a budget: greedy layouts from several beginnings, each annealed.
#include "methods/anneal/anneal.hpp"

#include <algorithm>

#include <utility>
#include "methods/anneal/annealer.hpp"
#include "methods/anneal/choices.hpp"
#include "methods/anneal/covering.hpp"
#include "methods/anneal/greedy.hpp"
#include "methods/anneal/in_reach.hpp"
#include "methods/anneal/tuning.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {
namespace {

class MostWeight {
 public:
  using Node = Incidence::Node;

  MostWeight(const Problem& problem, const Weighing& weighing, double radius, const Supply& supply,
             Run& run)
      : problem_(problem),
        weighing_(weighing),
        radius_(radius),
        witnesses_(witnesses_for(problem, weighing, radius, supply.sites, true)),
        // Which networks are best depends on the budget.
        model_(problem, sites_of(problem, supply, !problem.rule.rooted), {radius, supply.link},
               witnesses_),
        run_(run),
        best_(serve(problem, weighing, radius, {})) {}

  void search(double effort, Random random) {
    const double work = annealing_work(model_, effort);
    ear_work_ = work / 32;
    const double per_step = 200 + 10 * model_.entries() / static_cast<double>(model_.size() + 1);
    const double per_center = work / per_step / static_cast<double>(problem_.k + 1);
    const bool is_adrift = model_.links_matter() && !problem_.rule.rooted;
    const double runs = std::ceil(is_adrift ? std::max(per_center / anneal_tuning::steps_per_site,
                                                       std::min(per_center / 500, 8.0))
                                            : per_center / (4 * anneal_tuning::steps_per_site));
    if (model_.weights().empty()) return;
    // With a backup, many a beginning covers nothing at all.
    int retries = is_adrift ? 100 : 0;
    for (double spent = 0; least_lacking_ > 0 && !(started_ && run_.must_stop());) {
      if (spent >= work && (best_.weight > 0 || retries-- == 0)) break;
      Annealer annealer(model_, false, Random(random.bits()));
      // A network cannot jump, so it begins in many places.
      if (!started_ || (problem_.rule.survive && spent == 0) ||
          (is_adrift && ((runs > 2 && random.chance(0.7)) || best_.weight == 0))) {
        const std::span<const Node> firsts =
            model_.coverers(static_cast<std::uint32_t>(random.below(model_.weights().size())));
        spent += begin(annealer, started_ && is_adrift ? firsts[random.below(firsts.size())]
                                                       : Incidence::none);
      } else {
        annealer.start_from(chosen_);
      }
      anneal(annealer, work / runs, per_center / runs);
      spent += annealer.work();
      run_.report(
          {std::min(spent / work, 1.0), problem_.k, problem_.shape.frame().to_world(radius_)});
    }
  }

  // Whether what is in reach may well take no more than the budget.
  [[nodiscard]] bool is_nearly_whole() const {
    return least_lacking_ <= (witnesses_.is_exact ? 0 : 0.01 * weighing_.total);
  }
  [[nodiscard]] Served& best() { return best_; }

 private:
  double begin(Annealer& annealer, Node first) {
    Greedy greedy(model_, {}, problem_.k > 0 ? first : Incidence::none);
    // Loops are closed as it goes, so that it can tell what is left of the budget.
    for (std::size_t count = problem_.rule.survive ? problem_.k / 2 : problem_.k;
         count <= problem_.k;) {
      while (greedy.grow(count)) {
      }
      greedy.close_loops(ear_work_);
      const std::size_t reached = std::max(count, greedy.chosen().size());
      count = reached + std::max<std::size_t>((problem_.k - std::min(reached, problem_.k)) / 2, 1);
    }
    annealer.start_from(greedy.chosen());
    annealer.cut_down_to(problem_.k);
    if (!std::exchange(started_, true)) offer(annealer);
    return greedy.work();
  }

  void anneal(Annealer& annealer, double work, double per_center) {
    std::vector<Node> best(annealer.chosen().begin(), annealer.chosen().end());
    double least = annealer.lacking();
    double heat = 0;
    for (std::size_t step = 0; least > 0; ++step) {
      if (step % 256 == 0) {
        if (annealer.work() >= work || run_.must_stop()) break;
        heat = heat_at(annealer.work() / work, per_center);
      }
      annealer.step(problem_.k, heat);
      if (step % (problem_.k / 32 + 1) != 0 || annealer.lacking() >= least * (1 - 1e-12)) continue;
      least = annealer.lacking();
      best.assign(annealer.chosen().begin(), annealer.chosen().end());
    }
    annealer.start_from(best);
    offer(annealer);
  }

  // Samples may flatter a layout, so the exact measure decides.
  void offer(Annealer& annealer) {
    if (best_.weight > 0 && annealer.lacking() >= least_lacking_ * (witnesses_.is_exact ? 1 : 1.05))
      return;
    if (witnesses_.is_exact) annealer.prune(0);
    std::vector<Point> centers;
    for (const Node node : annealer.chosen()) centers.push_back(model_.place(node));
    Served served = serve(problem_, weighing_, radius_, std::move(centers));
    if (served.layout.radius == infinity || served.weight < best_.weight) return;
    least_lacking_ = annealer.lacking();
    chosen_.assign(annealer.chosen().begin(), annealer.chosen().end());
    if (served.weight > best_.weight) best_ = std::move(served);
  }

  const Problem& problem_;
  const Weighing& weighing_;
  double radius_;
  Witnesses witnesses_;
  Incidence model_;
  Run& run_;
  bool started_ = false;
  double ear_work_ = 0;
  std::vector<Node> chosen_;
  double least_lacking_ = infinity;
  Served best_;
};

// All that is in reach, with as few centers as can be found.
Served all_in_reach(Problem problem, const Weighing& weighing, const Goal& goal, Run& run) {
  try {
    problem.demand.share = in_reach(problem, weighing, goal.radius).share;
    problem.k = problem.fixed.empty() ? 1 : 0;
    Placement layout = fewest(as_searched(problem), goal, run);
    Served served = serve(problem, weighing, goal.radius, layout.centers);
    // A pattern is built to cover, and may measure a rounding more.
    if (problem.demand.share == 1) served = {std::move(layout), weighing.total};
    return served;
  } catch (const InputError&) {
    return {};  // a layout is in hand
  }
}

}  // namespace

Placement anneal_share(const Problem& given, const Goal& goal, Run& run) {
  Problem problem = given;
  const Weighing weighing(problem);
  problem.demand.share = 1 - epsilon;
  // Only points to cover can fall between the samples of the ground.
  const bool refines =
      !problem.ground.is_discrete() &&
      (problem.shape.kind() == Region::Kind::points || problem.rule.max_hops != no_gateway);
  const Options& options = run.options();
  const bool uses_effort = method_info(options.method).uses_effort;
  const Supply supply = supply_at(problem, weighing, goal.radius, {},
                                  {std::max(run.effort(), swap_tuning::strips_effort),
                                   refines ? anneal_tuning::quick_reach_rounds : 0});
  MostWeight most(problem, weighing, goal.radius, supply, run);
  run.enter_stage(0, 0);
  most.search(swap_tuning::strips_effort, Random(0));
  run.enter_stage(0, 1);
  if (uses_effort) most.search(options.effort, Random(options.seed));
  Served& best = most.best();
  for_each_small_choice(
      problem, problem.k, run.effort(), run, [&](const std::vector<Point>& centers) {
        Served served = serve(problem, weighing, goal.radius, centers);
        if (served.weight > best.weight || (served.weight == best.weight && served.weight > 0 &&
                                            centers.size() < best.layout.centers.size()))
          best = std::move(served);
        return true;
      });
  if (most.is_nearly_whole() && !best.layout.centers.empty() && !run.must_stop()) {
    run.mute(true);
    Served whole = all_in_reach(problem, weighing, goal, run);
    run.mute(false);
    const std::size_t count = whole.layout.centers.size();
    if (whole.layout.radius < infinity && count <= problem.k &&
        (whole.weight > best.weight ||
         (whole.weight == best.weight && count < best.layout.centers.size())))
      best = std::move(whole);
  }
  return std::move(best.layout);
}

}  // namespace cdcp::detail
