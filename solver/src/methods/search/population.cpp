// Population basin hopping with restarts. In each restart several walkers first descend from fresh
// starts, then hop from basin to basin. Between generations the worst walkers take over copies of
// the best, until one is left to polish. A walker has its own random numbers and its own share of
// the work, so it does not matter which thread runs it. In a large layout, windows come between the
// starts and the hops, and take most of the work.
#include "methods/search/population.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include <optional>
#include "certify/site_choice.hpp"
#include "methods/search/moves.hpp"
#include "methods/search/polish.hpp"
#include "methods/search/tuning.hpp"
#include "methods/search/windows.hpp"
#include "methods/starts.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

using namespace tuning;

// The problem with the fixed centers that a layout uses, less those that only hang on it out of the
// region's reach: their links would hold the radius up for nothing. They are kept in `sites`.
Problem with_useful_sites(Problem problem, const Placement& layout, std::vector<Point>& sites) {
  const auto leave_out = [&](std::span<const std::uint32_t> unused) {
    problem.fixed = sites = without(problem.fixed, unused);
    problem.rule = without(problem.rule, unused);
  };
  leave_out(layout.unused);
  if (sites.empty()) return problem;
  const std::vector<Point> all = after_fixed(problem, layout.centers);
  std::vector<std::vector<std::uint32_t>> linked(all.size());
  for (const Link link : links_of(all, {1, problem.rule.gateways})) {
    if (!problem.needs_links() ||
        !problem.metric.within(all[link.from], all[link.to],
                               problem.link_ratio * layout.radius * (1 + relative_slack)))
      break;
    linked[link.from].push_back(link.to);
    linked[link.to].push_back(link.from);
  }
  Locator locator(problem.shape);
  std::vector<bool> is_idle(all.size());
  std::vector<std::uint32_t> idle;
  std::vector<std::uint32_t> pending(sites.size());
  std::iota(pending.begin(), pending.end(), 0U);
  while (!pending.empty()) {
    const std::uint32_t i = pending.back();
    pending.pop_back();
    if (i >= sites.size() || is_idle[i] || linked[i].size() > (i < problem.rule.gateways ? 0U : 1U))
      continue;
    if (locator.distance(all[i]) < layout.radius) continue;
    is_idle[i] = true;
    idle.push_back(i);
    for (const std::uint32_t other : linked[i]) {
      std::erase(linked[other], i);
      pending.push_back(other);
    }
  }
  std::sort(idle.begin(), idle.end());
  leave_out(idle);
  return problem;
}

class Population {
 public:
  Population(const Problem& problem, double goal, Run& run, Placement first)
      : whole_(problem),
        problem_(with_useful_sites(problem, first, sites_)),
        goal_(goal),
        run_(run),
        best_(std::move(first)),
        unit_(best_.radius),
        outline_(rough_outline(problem_, unit_)),
        terrain_(problem_, outline_.rings, unit_),
        random_(run.options().seed),
        step_work_(step_work(problem.k, terrain_)) {}

  Placement descend(double work) && {
    if (work < least_descent_steps * step_work_) return std::move(best_);
    Random random(0);
    Candidate candidate = {from_best(random), start_radius};
    Descent(terrain_, problem_.k, problem_.link_ratio, run_)
        .descend(candidate, {melting_pressure, ranking_pressure, 1}, work / 2);
    polish_work_ = work / 2;
    polish_and_keep(candidate);
    return std::move(best_);
  }

  Placement run(double effort) && {
    moves_.emplace(problem_, terrain_, unit_);
    budget_ = effort * work_per_effort(whole_, run_);
    // A layout needs hops in proportion to its size, and past that a new restart does more good.
    const double restart_work =
        step_work_ * restart_steps_per_center * static_cast<double>(problem_.k + 4);
    const double restarts = std::max(1.0, std::floor(budget_ / restart_work));
    const std::size_t least_count =
        problem_.projection_is_safe() ? convex_windowed_count : windowed_count;
    windowed_ = problem_.k >= least_count && budget_ >= windowed_steps * step_work_ &&
                problem_.link_ratio >= least_windowed_ratio;
    for (std::size_t i = 0; static_cast<double>(i) < restarts && !is_over(); ++i) {
      restart(budget_ / restarts);
    }
    run_.charge(spent_ / work_per_effort(whole_, run_));
    return std::move(best_);
  }

 private:
  bool is_over() { return best_.radius <= goal_ || run_.must_stop(); }

  [[nodiscard]] std::vector<Point> from_best(Random& random) const {
    std::vector<Point> centers = best_.centers;
    add_towards_gaps(problem_, centers);
    while (centers.size() < problem_.k)
      centers.push_back(centers.empty() ? problem_.shape.hull()[0]
                                        : centers[random.below(centers.size())]);
    centers = scaled(std::move(centers), 1 / unit_);
    jiggle(centers, random);
    return centers;
  }

  // Fixed centers keep strain from spreading, so at a low pressure only a layout's worst flaw
  // shows, and a hop that mends any other gains nothing. At a high pressure all flaws add up.
  void set_pinned(bool pinned, std::vector<Candidate>& walkers) {
    if (std::exchange(pinned_, pinned) == pinned) return;
    polished_ = infinity;
    for (Candidate& walker : walkers) {
      if (walker.radius == infinity) continue;
      Descent descent(terrain_, problem_.k, problem_.link_ratio, run_);
      descent.descend(walker, {gentle_pressure, pinned ? gentle_pressure : ranking_pressure, 1},
                      polish_work_);
      spent_ += descent.work();
    }
    std::stable_sort(walkers.begin(), walkers.end(), is_better);
  }

  static bool is_better(const Candidate& a, const Candidate& b) { return a.radius < b.radius; }

  void restart(double work) {
    pinned_ = terrain_.fixed().size() * new_per_fixed >= problem_.k;
    polish_work_ = std::min((windowed_ ? window_polish_share : max_polish_share) * work,
                            polish_steps * step_work_);
    polished_ = infinity;
    work -= polish_work_;
    const double end = spent_ + work;
    std::vector<Candidate> walkers = windowed_ ? start_in_windows(work) : start(work);
    if (!windowed_ || hop_share(work) > 0) hop(walkers, end - spent_);
    if (walkers[0].radius < polished_) polish_and_keep(walkers[0]);
  }

  [[nodiscard]] std::size_t walker_count(double work, double steps) const {
    const double affordable = std::clamp(work / (steps * step_work_), 1.0, max_walkers);
    return std::bit_floor(static_cast<std::size_t>(affordable));
  }

  // Descends from fresh starts for a share of the work, and on until one of them succeeds.
  void multistart(std::vector<Candidate>& walkers, double share, double work) {
    const double begin = spent_;
    do {
      generation(walkers, true, std::min(share * work, max_generation_work), work);
    } while (check_in(walkers[0]) &&
             spent_ - begin < (walkers[0].radius < infinity ? share : 1) * work);
  }

  std::vector<Candidate> start(double work) {
    std::vector<Candidate> walkers(walker_count(work, steps_per_walker));
    multistart(walkers, multistart_share, work);
    return walkers;
  }

  // A window cannot tell what a disk is worth to a long chain. Hops of the whole layout can.
  [[nodiscard]] double hop_share(double work) const {
    const double wanted = hopping_steps_per_center * static_cast<double>(problem_.k) * step_work_;
    return work >= wanted ? after_windows : 0;
  }

  std::vector<Candidate> start_in_windows(double work) {
    const double end = spent_ + (1 - hop_share(work)) * work;
    std::vector<Candidate> walkers(walker_count(before_windows * work, start_steps));
    multistart(walkers, before_windows, work);
    if (walkers[0].radius == infinity) return walkers;
    Candidate best = walkers[0];
    pinned_ = false;
    // Should the windows be cut short or go astray, this one is fit to be polished.
    Descent descent(terrain_, problem_.k, problem_.link_ratio, run_);
    descent.descend(best, {gentle_pressure, ranking_pressure, 1}, first_descent_share * work);
    spent_ += descent.work();
    // Where a layout sets is partly luck, so with work to spare the best is softened again.
    const double steps = std::max(end - spent_, 0.0) / step_work_;
    const double affordable = steps / (cooling_steps_per_center * static_cast<double>(problem_.k));
    const int coolings = std::max(1, static_cast<int>(std::sqrt(affordable)));
    for (int i = 0; i < coolings && check_in(best) && spent_ < end; ++i) {
      Candidate cooled = cool(i == 0 ? walkers[0] : best, (end - spent_) / (coolings - i));
      // An estimate under pressure cannot be compared with the others.
      if (run_.was_stopped()) {
        polish_and_keep(cooled);
      } else if (cooled.radius < best.radius) {
        best = std::move(cooled);
      }
    }
    return std::vector(walker_count(hop_share(work) * work, steps_per_walker), best);
  }

  Candidate cool(Candidate layout, double work) {
    double counted = 0;
    const auto go_on = [&](const Candidate& leader, double spent) {
      spent_ += spent - std::exchange(counted, spent);
      return check_in(leader);
    };
    const double spent = refine_in_windows(problem_, terrain_, layout, work, random_, run_, go_on);
    spent_ += spent - counted;
    return layout;
  }

  void hop(std::vector<Candidate>& walkers, double work) {
    const double begin = spent_;
    while (spent_ - begin < work && walkers[0].radius < infinity && !is_over()) {
      if (spent_ - begin > pinned_share * work) set_pinned(false, walkers);
      select(walkers, (spent_ - begin) / work);
      generation(walkers, false, std::min(work / hop_generations, max_generation_work), work);
      check_in(walkers[0]);
    }
  }

  // Reports the leading layout, and measures it if it may meet the goal. False if the search is
  // over.
  bool check_in(const Candidate& leader) {
    const double radius = std::min(best_.radius, leader.radius * unit_);
    reported_ = std::min(reported_, radius);
    run_.report(
        {std::min(spent_ / budget_, 1.0), problem_.k, problem_.shape.frame().to_world(reported_)});
    // An estimate just under the goal may measure just over, so each polish must promise more.
    if (radius <= goal_ && leader.radius < polished_ * (1 - estimate_error)) {
      polished_ = leader.radius;
      polish_and_keep(leader);
    }
    return !is_over();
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
    std::stable_sort(walkers.begin(), walkers.end(), is_better);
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
      const bool from_strips = std::exchange(plan.from_strips, false);
      if (from_strips) {
        trial.centers = from_best(random);
      } else if (plan.fresh) {
        trial.centers = moves_.value().start(best_.radius / unit_, random, setup_work);
      } else {
        trial.centers = moves_.value().hop(current, random);
        const double loss = -std::log(1 - random.uniform()) / static_cast<double>(problem_.k);
        threshold = current.radius * (1 + (pinned_ ? pinned_temperature : temperature) * loss);
      }
      // Melting would undo the way that swaps found round sites and forbidden ground.
      const bool melts = random.chance(0.5) && (!from_strips || problem_.suits_patterns());
      const Schedule schedule = {
          melts ? melting_pressure : gentle_pressure,
          pinned_ || (windowed_ && plan.fresh) ? gentle_pressure : ranking_pressure, 1, threshold};
      descent.descend(trial, schedule, descent.work() + plan.descent_work);
      // A descent that was cut short flatters its layout.
      if (run_.was_stopped() && best.radius < infinity) break;
      if (trial.radius < best.radius) best = trial;
      if (trial.radius < threshold) current = std::move(trial);
    } while (descent.work() + setup_work < plan.work &&
             best.radius * unit_ > goal_ * (1 - estimate_error) && !run_.was_stopped());
    return descent.work() + setup_work;
  }

  void polish_and_keep(const Candidate& candidate) {
    if (candidate.radius == infinity) return;
    double work = polish_work_;
    Placement layout = polish(whole_, problem_, candidate, unit_, outline_.error, run_, work);
    spent_ += work;
    if (layout.radius < best_.radius) best_ = std::move(layout);
  }

  const Problem& whole_;
  std::vector<Point> sites_;
  Problem problem_;  // with the useful sites only
  double goal_;
  Run& run_;
  Placement best_;
  double unit_;  // of length in the search: the radius of the first layout
  Simplified outline_;
  Terrain terrain_;
  std::optional<Moves> moves_;
  Random random_;
  double step_work_;  // of one evaluation, roughly
  bool windowed_ = false;
  bool pinned_ = false;
  double budget_ = 0;
  double spent_ = 0;
  double polish_work_ = 0;
  double polished_ = infinity;  // the least estimate that this restart has polished
  double reported_ = infinity;
};

// Descents work in radii, and need the region to be neither a speck nor endless in them.
bool can_slide(const Problem& problem, const Placement& layout) {
  constexpr double widest_range = 1e6;
  const double size = problem.shape.size();
  return problem.k > 0 && layout.radius > size / widest_range &&
         layout.radius < size * widest_range;
}

}  // namespace

// A convex region has fewer basins, so past a first share of effort it is given less work. That
// goes by the effort of the whole call, which keeps the searches within one call in proportion.
double work_per_effort(const Problem& problem, const Run& run) {
  const double undiscounted =
      problem.projection_is_safe() ? std::min(1.0, convex_effort / run.options().effort) : 1;
  return full_work * std::min(1.0, static_cast<double>(problem.disk_count()) / full_work_count) *
         (undiscounted + convex_discount * (1 - undiscounted));
}

Placement descend(const Problem& problem, Placement layout, double work, Run& run) {
  if (!can_slide(problem, layout)) return layout;
  return Population(problem, 0, run, std::move(layout)).descend(work);
}

Placement hop_between_basins(const Problem& problem, Placement layout, const Budget& budget,
                             Run& run) {
  if (!can_slide(problem, layout)) return layout;
  return Population(problem, budget.target, run, std::move(layout)).run(budget.effort);
}

}  // namespace cdcp::detail
