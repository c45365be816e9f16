// Population basin hopping with restarts. In each restart several walkers first descend from fresh
// starts, then hop from basin to basin. Between generations the worst walkers take over copies of
// the best, until one is left to polish. A walker has its own random numbers and its own share of
// the work, so it does not matter which thread runs it.
#include "methods/search/search.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "certify/lower_bound.hpp"
#include "methods/search/moves.hpp"
#include "methods/search/polish.hpp"
#include "methods/search/tuning.hpp"
#include "methods/strips/strips.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

using namespace tuning;

double work_per_effort(std::size_t k) {
  return full_work * std::min(1.0, static_cast<double>(k) / full_work_count);
}

// The finest outline that does not cost much more to walk than the cells do to compute.
Simplified rough_outline(const Problem& problem, double radius) {
  for (double tolerance = outline_tolerance.low;; tolerance *= 2) {
    Simplified outline = simplify(problem.shape.outline().rings, tolerance * radius);
    std::size_t sides = 0;
    for (const Ring& ring : outline.rings) sides += ring.size();
    if (sides <= sides_per_center * problem.k + free_sides || tolerance > outline_tolerance.high)
      return outline;
  }
}

class Search {
 public:
  Search(const Problem& problem, double goal, Run& run, Placement first)
      : problem_(problem),
        goal_(goal),
        run_(run),
        best_(std::move(first)),
        unit_(best_.radius),
        outline_(rough_outline(problem, unit_)),
        terrain_(problem, outline_.rings, unit_),
        moves_(problem, terrain_, unit_),
        random_(run.options().seed),
        step_work_(static_cast<double>(2 * problem.k + 8 + terrain_.side_count()) / 2) {}

  Placement run(double effort) && {
    budget_ = effort * work_per_effort(problem_.k);
    // A layout needs hops in proportion to its size, and past that a new restart does more good.
    const double restart_work =
        step_work_ * restart_steps_per_center * static_cast<double>(problem_.k + 4);
    const double restarts = std::max(1.0, std::floor(budget_ / restart_work));
    for (std::size_t i = 0; static_cast<double>(i) < restarts && !is_over(); ++i) {
      restart(budget_ / restarts);
    }
    run_.charge(spent_ / work_per_effort(problem_.k));
    run_.report({1, problem_.k, problem_.shape.frame().to_world(best_.radius)});
    return std::move(best_);
  }

 private:
  bool is_over() { return best_.radius <= goal_ || run_.must_stop(); }

  void restart(double work) {
    const double polish_work = std::min(max_polish_share * work, polish_steps * step_work_);
    work -= polish_work;
    const double affordable = std::clamp(work / (steps_per_walker * step_work_), 1.0, max_walkers);
    std::vector<Candidate> walkers(std::bit_floor(static_cast<std::size_t>(affordable)));
    const double start = spent_;
    double polished = infinity;
    for (double done = 0; done < 1 && !is_over(); done = (spent_ - start) / work) {
      const bool fresh = done < multistart_share || walkers[0].radius == infinity;
      if (!fresh) select(walkers, (done - multistart_share) / (1 - multistart_share));
      const double share = fresh ? multistart_share : (1 - multistart_share) / hop_generations;
      generation(walkers, fresh, std::min(share * work, max_generation_work), work);
      const double radius = std::min(best_.radius, walkers[0].radius * unit_);
      run_.report(
          {std::min(spent_ / budget_, 1.0), problem_.k, problem_.shape.frame().to_world(radius)});
      // An estimate just under the goal may measure just over, so each polish must promise more.
      if (radius <= goal_ && walkers[0].radius < polished * (1 - estimate_error)) {
        polished = walkers[0].radius;
        polish_and_keep(walkers[0], polish_work);
      }
    }
    if (walkers[0].radius < polished) polish_and_keep(walkers[0], polish_work);
  }

  // The number of walkers that keep their own layout falls geometrically to one.
  static void select(std::vector<Candidate>& walkers, double done) {
    const double kept = std::pow(static_cast<double>(walkers.size()), 1 - selection_rate * done);
    const auto survivors = static_cast<std::size_t>(std::max(1.0, std::round(kept)));
    const auto is_lost = [](const Candidate& c) { return c.radius == infinity; };
    for (std::size_t i = 1; i < walkers.size(); ++i) {
      if (i >= survivors || is_lost(walkers[i]))
        walkers[i] = walkers[i < survivors ? 0 : i % survivors];
    }
  }

  // Leaves the walkers in order, best first. No one descent takes more than a walker's share of
  // `most`.
  void generation(std::vector<Candidate>& walkers, bool fresh, double work, double most) {
    const auto count = static_cast<double>(walkers.size());
    std::vector<double> works(walkers.size());
    std::vector<std::uint64_t> seeds(walkers.size());
    for (std::uint64_t& seed : seeds) seed = random_.bits();
    parallel_for(walkers.size(), problem_.threads, [&](std::size_t i) {
      const Plan plan = {fresh, i == 0 && spent_ == 0, work / count, most / count};
      works[i] = advance(walkers[i], plan, Random(seeds[i]));
    });
    spent_ = std::accumulate(works.begin(), works.end(), spent_);
    std::stable_sort(walkers.begin(), walkers.end(),
                     [](const Candidate& a, const Candidate& b) { return a.radius < b.radius; });
  }

  struct Plan {
    bool fresh;
    bool from_strips;  // whether the first start is the layout that strips() gave
    double work;
    double descent_work;
  };

  // Runs one walker for a generation, and returns the work that it did.
  double advance(Candidate& best, Plan plan, Random random) const {
    Descent descent(terrain_, problem_.k, problem_.link_ratio, run_);
    Candidate current = best;
    double setup_work = 0;
    do {
      Candidate trial = {{}, plan.fresh ? start_radius : current.radius};
      double threshold = best.radius;
      if (std::exchange(plan.from_strips, false)) {
        trial.centers = scaled(best_.centers, 1 / unit_);
        jiggle(trial.centers, random);
      } else if (plan.fresh) {
        trial.centers = moves_.start(random, setup_work);
      } else {
        trial.centers = moves_.hop(current, random);
        const double loss = -std::log(1 - random.uniform()) / static_cast<double>(problem_.k);
        threshold = current.radius * (1 + temperature * loss);
      }
      const Schedule schedule = {random.chance(0.5) ? melting_pressure : gentle_pressure,
                                 ranking_pressure, 1, threshold};
      descent.descend(trial, schedule, descent.work() + plan.descent_work);
      // A descent that was cut short flatters its layout.
      if (run_.was_stopped() && best.radius < infinity) break;
      if (trial.radius < best.radius) best = trial;
      if (trial.radius < threshold) current = std::move(trial);
    } while (descent.work() + setup_work < plan.work &&
             best.radius * unit_ > goal_ * (1 - estimate_error) && !run_.was_stopped());
    return descent.work() + setup_work;
  }

  void polish_and_keep(const Candidate& candidate, double work) {
    Placement layout = polish(problem_, candidate, unit_, outline_.error, run_, work);
    spent_ += work;
    if (layout.radius < best_.radius) best_ = std::move(layout);
  }

  const Problem& problem_;
  double goal_;
  Run& run_;
  Placement best_;
  double unit_;  // of length in the search: the radius of the first layout
  Simplified outline_;
  Terrain terrain_;
  Moves moves_;
  Random random_;
  double step_work_;  // of one evaluation, roughly
  double budget_ = 0;
  double spent_ = 0;
};

}  // namespace

Placement search(const Problem& problem, const Budget& budget, Run& run) {
  Placement first = strips(problem);
  if (problem.k == 1 || problem.k > max_searched) return first;
  // No search is needed this close to the lower bound.
  const double optimal = lower_bound(problem).radius * (1 + optimal_within);
  const double goal = std::max(budget.target, optimal);
  if (first.radius <= goal || run.must_stop()) return first;
  return Search(problem, goal, run, std::move(first)).run(budget.effort);
}

}  // namespace cdcp::detail
