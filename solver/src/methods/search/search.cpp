// The work is cut into seasons, each a search of its own. In a season several lanes first try fresh
// starts, then hop from basin to basin. Between epochs the worst lanes take over copies of the
// best, until one is left to polish. A lane has its own random numbers and its own share of the
// work, so it does not matter which thread runs it.
#include "methods/search/search.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "certify/lower_bound.hpp"
#include "methods/search/moves.hpp"
#include "methods/search/polish.hpp"
#include "methods/strips/strips.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

// Beyond this the budget buys too few descents to beat the lattice.
constexpr std::size_t max_searched = 20'000;

// Work is counted as in Stress::work(). Effort 1 grows with K up to K = 100.
constexpr double full_work = 1.1e8;
constexpr double max_epoch_work = 2e7;  // keeps progress reports under a second apart

constexpr double max_lanes = 16;
constexpr double fresh_share = 0.25;  // of a season
constexpr double hop_epochs = 12;
constexpr double temperature = 0.03;  // a hop may lose about this share of one disk's worth

double work_per_effort(std::size_t k) {
  return full_work * std::min(1.0, static_cast<double>(k) / 100);
}

// The finest outline that does not cost much more to walk than the cells do to compute.
Simplified rough_outline(const Problem& problem, double radius) {
  for (double tolerance = 0.002;; tolerance *= 2) {
    Simplified outline = simplify(problem.shape.outline().rings, tolerance * radius);
    std::size_t sides = 0;
    for (const Ring& ring : outline.rings) sides += ring.size();
    if (sides <= 2 * problem.k + 64 || tolerance > 0.05) return outline;
  }
}

class Search {
 public:
  Search(const Problem& problem, double goal, Run& run, Layout first)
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

  Layout run(double effort) && {
    budget_ = effort * work_per_effort(problem_.k);
    // A layout needs hops in proportion to its size, and past that a new season does more good.
    const double season_work = step_work_ * 2e4 * static_cast<double>(problem_.k + 4);
    const double seasons = std::max(1.0, std::floor(budget_ / season_work));
    for (std::size_t i = 0; static_cast<double>(i) < seasons && !is_over(); ++i) {
      season(budget_ / seasons);
    }
    run_.charge(spent_ / work_per_effort(problem_.k));
    run_.report({1, problem_.k, problem_.shape.frame().to_world(best_.radius)});
    return std::move(best_);
  }

 private:
  bool is_over() { return best_.radius <= goal_ || run_.must_stop(); }

  void season(double work) {
    const double polish_work = std::min(0.25 * work, 6000 * step_work_);
    work -= polish_work;
    const double affordable = std::clamp(work / (2000 * step_work_), 1.0, max_lanes);
    std::vector<Candidate> lanes(std::bit_floor(static_cast<std::size_t>(affordable)));
    const double start = spent_;
    double polished = infinity;
    for (double done = 0; done < 1 && !is_over(); done = (spent_ - start) / work) {
      const bool fresh = done < fresh_share || lanes[0].radius == infinity;
      if (!fresh) select(lanes, (done - fresh_share) / (1 - fresh_share));
      const double share = fresh ? fresh_share : (1 - fresh_share) / hop_epochs;
      epoch(lanes, fresh, std::min(share * work, max_epoch_work), work);
      const double radius = std::min(best_.radius, lanes[0].radius * unit_);
      run_.report(
          {std::min(spent_ / budget_, 1.0), problem_.k, problem_.shape.frame().to_world(radius)});
      // An estimate just under the goal may measure just over, so each polish must promise more.
      if (radius <= goal_ && lanes[0].radius < polished * (1 - 1e-3)) {
        polished = lanes[0].radius;
        finish(lanes[0], polish_work);
      }
    }
    if (lanes[0].radius < polished) finish(lanes[0], polish_work);
  }

  // The number of lanes that keep their own layout falls geometrically to one.
  static void select(std::vector<Candidate>& lanes, double done) {
    const double kept = std::pow(static_cast<double>(lanes.size()), 1 - 1.2 * done);
    const auto survivors = static_cast<std::size_t>(std::max(1.0, std::round(kept)));
    const auto is_lost = [](const Candidate& c) { return c.radius == infinity; };
    for (std::size_t i = 1; i < lanes.size(); ++i) {
      if (i >= survivors || is_lost(lanes[i])) lanes[i] = lanes[i < survivors ? 0 : i % survivors];
    }
  }

  // Leaves the lanes in order, best first. No one descent takes more than a lane's share of `most`.
  void epoch(std::vector<Candidate>& lanes, bool fresh, double work, double most) {
    const auto count = static_cast<double>(lanes.size());
    std::vector<double> works(lanes.size());
    std::vector<std::uint64_t> seeds(lanes.size());
    for (std::uint64_t& seed : seeds) seed = random_.bits();
    parallel_for(lanes.size(), problem_.threads, [&](std::size_t i) {
      const Plan plan = {fresh, i == 0 && spent_ == 0, work / count, most / count};
      works[i] = advance(lanes[i], plan, Random(seeds[i]));
    });
    spent_ = std::accumulate(works.begin(), works.end(), spent_);
    std::stable_sort(lanes.begin(), lanes.end(),
                     [](const Candidate& a, const Candidate& b) { return a.radius < b.radius; });
  }

  struct Plan {
    bool fresh;
    bool from_strips;  // whether the first start is the layout that strips() gave
    double work;
    double descent_work;
  };

  // Runs one lane for an epoch, and returns the work that it did.
  double advance(Candidate& best, Plan plan, Random random) const {
    Descent descent(terrain_, problem_.k, problem_.link_ratio, run_);
    Candidate current = best;
    double setup_work = 0;
    do {
      Candidate trial = {{}, plan.fresh ? 0.9 : current.radius};
      double bar = best.radius;
      if (std::exchange(plan.from_strips, false)) {
        trial.centers = scaled(best_.centers, 1 / unit_);
        jiggle(trial.centers, random);
      } else if (plan.fresh) {
        trial.centers = moves_.start(random, setup_work);
      } else {
        trial.centers = moves_.hop(current, random);
        const double loss = -std::log(1 - random.uniform()) / static_cast<double>(problem_.k);
        bar = current.radius * (1 + temperature * loss);
      }
      // A high first pressure melts the layout, and a low one keeps its pattern.
      const Schedule schedule = {random.chance(0.5) ? 0.22 : 0.04, ranking_pressure, 1, bar};
      descent.descend(trial, schedule, descent.work() + plan.descent_work);
      // A descent that was cut short flatters its layout.
      if (run_.was_stopped() && best.radius < infinity) break;
      if (trial.radius < best.radius) best = trial;
      if (trial.radius < bar) current = std::move(trial);
    } while (descent.work() + setup_work < plan.work && best.radius * unit_ > goal_ * (1 - 1e-3) &&
             !run_.was_stopped());
    return descent.work() + setup_work;
  }

  void finish(const Candidate& candidate, double work) {
    Layout layout = polish(problem_, candidate, unit_, outline_.error, run_, work);
    spent_ += work;
    if (layout.radius < best_.radius) best_ = std::move(layout);
  }

  const Problem& problem_;
  double goal_;
  Run& run_;
  Layout best_;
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

Layout search(const Problem& problem, const Aim& aim, Run& run) {
  Layout first = strips(problem);
  if (problem.k == 1 || problem.k > max_searched) return first;
  // No search is needed this close to the lower bound.
  const double optimal = lower_bound(problem.shape, problem.k, problem.link_ratio) * (1 + 1e-7);
  const double goal = std::max(aim.good_enough, optimal);
  if (first.radius <= goal || run.must_stop()) return first;
  return Search(problem, goal, run, std::move(first)).run(aim.effort);
}

}  // namespace cdcp::detail
