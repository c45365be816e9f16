#include "methods/siting/refine.hpp"

#include <algorithm>
#include <bit>
#include <numbers>
#include <numeric>
#include <utility>

#include "certify/site_choice.hpp"
#include "geometry/spanning_tree.hpp"
#include "methods/search/moves.hpp"
#include "methods/search/tuning.hpp"
#include "methods/siting/chains.hpp"
#include "methods/siting/starts.hpp"
#include "methods/siting/tuning.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {

using namespace siting_tuning;

namespace {

// The fixed centers that a layout uses, less those that only hang on it out of the region's reach:
// their links would hold the radius up for nothing.
Constraints useful_sites(const Problem& problem, const Placement& layout) {
  Constraints kept = without(*problem.constraints, layout.unused);
  if (kept.fixed.empty()) return kept;

  std::vector<Point> all = kept.fixed;
  all.insert(all.end(), layout.centers.begin(), layout.centers.end());
  const LinkLength length = [&](Link link) { return norm(all[link.from] - all[link.to]); };
  std::vector<std::vector<std::uint32_t>> linked(all.size());
  for (const Link link : without_wired(minimum_spanning_tree(Delaunay(all)), all.size(),
                                       kept.rule.gateways, length)) {
    if (kept.rule.networks >= all.size() ||
        length(link) > problem.link_ratio * layout.radius * (1 + 1e-9))
      break;
    linked[link.from].push_back(link.to);
    linked[link.to].push_back(link.from);
  }
  Locator locator(problem.shape);
  std::vector<bool> is_idle(all.size());
  std::vector<std::uint32_t> idle;
  std::vector<std::uint32_t> pending(kept.fixed.size());
  std::iota(pending.begin(), pending.end(), 0U);
  while (!pending.empty()) {
    const std::uint32_t i = pending.back();
    pending.pop_back();
    if (i >= kept.fixed.size() || is_idle[i] ||
        linked[i].size() > (i < kept.rule.gateways ? 0U : 1U))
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
  return without(kept, idle);
}

std::vector<Ring> rough_rings(const Problem& problem, double radius) {
  for (double tolerance = rough_tolerance;; tolerance *= 2) {
    std::vector<Ring> rings = simplify(problem.shape.outline().rings, tolerance * radius).rings;
    std::size_t sides = 0;
    for (const Ring& ring : rings) sides += ring.size();
    if (sides <= sides_per_center * problem.disk_count() + free_sides ||
        tolerance > tuning::outline_tolerance.high)
      return rings;
  }
}

class Refiner {
 public:
  Refiner(const Problem& problem, Placement first, Run& run)
      : whole_(problem),
        useful_(useful_sites(problem, first)),
        problem_(problem.with_constraints(&useful_)),
        run_(run),
        best_(std::move(first)),
        unit_(best_.radius),
        rough_(problem_, rough_rings(problem_, unit_), unit_),
        step_work_(step_work(problem_.disk_count(), rough_)) {}

  [[nodiscard]] Placement best() && { return std::move(best_); }

  void descend_once(double work) {
    if (work < least_descent_steps * step_work_) return;
    Random random(0);
    Candidate candidate = from_best(random);
    Descent(rough_, problem_.k, problem_.link_ratio, run_)
        .descend(candidate, {tuning::melting_pressure, tuning::ranking_pressure, 1}, work / 2);
    polish(std::move(candidate), work / 2);
  }

  void hop(double work, double target, Random& random) {
    const double restart_work = step_work_ * restart_steps * static_cast<double>(problem_.k + 4);
    const double restarts = std::max(1.0, std::floor(work / restart_work));
    if (work < least_descent_steps * generations * step_work_) return descend_once(work);
    const Moves starts(plain_problem(problem_, problem_.k + fixed_near_region(problem_, unit_ / 2)),
                       rough_, unit_);
    for (std::size_t i = 0;
         static_cast<double>(i) < restarts && best_.radius > target && !run_.must_stop(); ++i) {
      restart(starts, work / restarts, target, random,
              {static_cast<double>(i) / restarts, 1 / restarts});
    }
  }

 private:
  struct Stage {
    double begin;
    double length;
  };

  [[nodiscard]] Candidate from_best(Random& random) const {
    Placement full = best_;
    add_towards_gaps(problem_, full.centers);
    while (full.centers.size() < problem_.k) {
      const std::size_t count = full.centers.size();
      full.centers.push_back(count > 0 ? full.centers[random.below(count)]
                                       : problem_.shape.hull()[0]);
    }
    Candidate candidate = {scaled(std::move(full.centers), 1 / unit_),
                           tuning::start_radius * best_.radius / unit_};
    jiggle(candidate.centers, random);
    return candidate;
  }

  void polish(Candidate candidate, double work) {
    if (candidate.radius == infinity) return;
    const Shape& shape = problem_.shape;
    const double tolerance = shape.vertex_count() > max_exact_sides ? fine_tolerance * unit_ : 0;
    const Terrain exact(problem_, simplify(shape.outline().rings, tolerance).rings, unit_);
    Descent(exact, problem_.k, problem_.link_ratio, run_)
        .descend(candidate,
                 {tuning::ranking_pressure, tuning::final_pressure, tuning::polish_patience}, work);
    Placement layout = measure_sited(whole_, scaled(std::move(candidate.centers), unit_));
    if (layout.radius < best_.radius) best_ = std::move(layout);
  }

  // The search's own hops, and one that puts a relay on the longest link.
  [[nodiscard]] std::vector<Point> hop_from(const Moves& moves, const Candidate& from,
                                            Random& random) const {
    const LinkRule rule = rough_.link_rule();
    if (rule.networks >= problem_.disk_count() || !random.chance(relay_chance))
      return moves.hop(from, random);
    std::vector<Point> all = rough_.fixed();
    for (const Point center : from.centers) all.push_back(snap(center));
    const LinkLength length = [&](Link link) { return norm(all[link.from] - all[link.to]); };
    const std::vector<Link> tree =
        without_wired(minimum_spanning_tree(Delaunay(all)), all.size(), rule.gateways, length);
    if (tree.size() < rule.networks) return moves.hop(from, random);
    // Many links are about equally taut, so any of the longest few will do.
    const std::size_t needed = tree.size() + 1 - rule.networks;
    const Link longest = tree[needed - 1 - random.below(1 + random.below(needed / 4 + 1))];
    // The center that has the shortest links is the least missed.
    std::vector<double> load(all.size());
    for (const Link link : std::span(tree).first(needed)) {
      for (const std::uint32_t end : {link.from, link.to})
        load[end] += square(square(length(link)));
    }
    std::vector<Point> centers = from.centers;
    const auto load_of = [&](std::size_t center) { return load[rough_.fixed().size() + center]; };
    std::size_t moved = random.below(centers.size());
    for (int draw = 1; draw < relay_draws; ++draw) {
      const std::size_t other = random.below(centers.size());
      if (load_of(other) < load_of(moved)) moved = other;
    }
    centers[moved] = between(all[longest.from], all[longest.to], 0.5) +
                     tuning::tight_scatter * random.in_unit_disk();
    return centers;
  }

  // Centers that no chain takes go to the widest gaps and the longest links, a few at a time.
  [[nodiscard]] std::vector<Point> chained_start(Random& random, double& work) const {
    const bool taut =
        problem_.link_ratio < std::numbers::sqrt3 && rough_.link_rule().networks < problem_.k;
    if (!taut || rough_.fixed().size() < 2 || problem_.disk_count() > max_chained ||
        !random.chance(chain_chance))
      return {};
    std::vector<Point> centers =
        continue_chains(rough_, problem_.k, problem_.link_ratio * best_.radius / unit_, random);
    if (centers.empty()) return {};
    centers = scaled(std::move(centers), unit_);
    const std::size_t batch = (problem_.k - centers.size()) / relay_draws + 1;
    while (centers.size() < problem_.k) {
      const std::size_t before = centers.size();
      if (random.chance(0.5))
        add_relays(problem_.with_count(std::min(before + batch, problem_.k)), best_.radius,
                   centers);
      if (centers.size() == before)
        add_towards_gaps(problem_.with_count(std::min(before + batch, problem_.k)), centers);
      if (centers.size() == before) centers.push_back(centers[random.below(before)]);
      work += tuning::lattice_work * step_work_;
    }
    centers = scaled(std::move(centers), 1 / unit_);
    jiggle(centers, random);
    return centers;
  }

  // Of a few starts, the one in which the fixed centers feel most at home.
  [[nodiscard]] std::vector<Point> fresh_start(const Moves& moves, Random& random,
                                               double& work) const {
    std::vector<Point> best = chained_start(random, work);
    if (!best.empty()) return best;
    double least = infinity;
    for (int draw = 0; draw < (rough_.fixed().empty() ? 1 : start_draws); ++draw) {
      std::vector<Point> centers = moves.start(random, work);
      const double misfit = make_way_for_fixed(rough_.fixed(), problem_.k, centers);
      if (misfit < least) best = std::move(centers);
      least = std::min(least, misfit);
    }
    return best;
  }

  // Fixed centers keep strain from spreading, so at a low pressure only a layout's worst flaw
  // shows, and a hop that mends any other gains nothing. At a high pressure all flaws add up.
  [[nodiscard]] double ranking_pressure() const {
    return is_pinned_ ? tuning::gentle_pressure : tuning::ranking_pressure;
  }

  void advance(const Moves& moves, Candidate& best, bool fresh, double work, double most,
               Random random) const {
    Descent descent(rough_, problem_.k, problem_.link_ratio, run_);
    Candidate current = best;
    double setup_work = 0;
    do {
      Candidate trial = {{}, fresh ? tuning::start_radius : current.radius};
      double threshold = best.radius;
      if (fresh) {
        trial.centers = fresh_start(moves, random, setup_work);
      } else {
        trial.centers = hop_from(moves, current, random);
        const double loss = -std::log(1 - random.uniform()) / static_cast<double>(problem_.k);
        threshold =
            current.radius * (1 + (is_pinned_ ? pinned_temperature : tuning::temperature) * loss);
      }
      const double pressure =
          random.chance(0.5) ? tuning::melting_pressure : tuning::gentle_pressure;
      descent.descend(trial, {pressure, ranking_pressure(), 1, threshold}, descent.work() + most);
      if (run_.was_stopped()) return;
      if (trial.radius < best.radius) best = trial;
      if (trial.radius < threshold) current = std::move(trial);
    } while (descent.work() + setup_work < work);
  }

  void restart(const Moves& moves, double work, double target, Random& random, Stage stage) {
    const double polish_work = std::min(polish_share * work, polish_steps * step_work_);
    const double affordable =
        std::clamp(work / (steps_per_walker * step_work_), 1.0, double{max_walkers});
    std::vector<Candidate> walkers(std::bit_floor(static_cast<std::size_t>(affordable)));
    const double share = (work - polish_work) / generations / static_cast<double>(walkers.size());
    const auto rank = [&](Candidate& walker) {
      if (walker.radius == infinity) return;
      Descent(rough_, problem_.k, problem_.link_ratio, run_)
          .descend(walker, {tuning::gentle_pressure, ranking_pressure(), 1}, polish_work);
    };
    is_pinned_ = rough_.fixed().size() * new_per_fixed >= problem_.k;
    if (stage.begin == 0) rank(walkers[0] = from_best(random));
    double polished = infinity;
    for (int generation = 0; generation < generations && best_.radius > target && !run_.must_stop();
         ++generation) {
      if (is_pinned_ && generation == pinned_generations) {
        is_pinned_ = false;
        polished = infinity;
        for (Candidate& walker : walkers) rank(walker);
      }
      std::vector<std::uint64_t> seeds(walkers.size());
      for (std::uint64_t& seed : seeds) seed = random.bits();
      parallel_for(walkers.size(), problem_.threads, [&](std::size_t i) {
        const bool fresh = generation < fresh_generations || walkers[i].radius == infinity;
        advance(moves, walkers[i], fresh, share, 4 * share, Random(seeds[i]));
      });
      std::stable_sort(walkers.begin(), walkers.end(),
                       [](const Candidate& a, const Candidate& b) { return a.radius < b.radius; });
      // The worst walkers take over copies of the best, until one layout is left.
      const double done =
          std::max(0.0, generation + 1.0 - fresh_generations) / (generations - fresh_generations);
      const double kept =
          std::pow(static_cast<double>(walkers.size()), 1 - tuning::selection_rate * done);
      const auto survivors = static_cast<std::size_t>(std::max(1.0, std::round(kept)));
      for (std::size_t i = survivors; i < walkers.size(); ++i) walkers[i] = walkers[i % survivors];
      if (walkers[0].radius * unit_ <= target &&
          walkers[0].radius < polished * (1 - tuning::estimate_error)) {
        polished = walkers[0].radius;
        polish(walkers[0], polish_work);
      }
      run_.report(
          {stage.begin + stage.length * (generation + 1) / generations, problem_.k,
           problem_.shape.frame().to_world(std::min(best_.radius, walkers[0].radius * unit_))});
    }
    if (walkers[0].radius < polished) polish(walkers[0], polish_work);
  }

  Problem whole_;
  Constraints useful_;
  Problem problem_;  // with the useful sites only
  Run& run_;
  Placement best_;
  double unit_;
  Terrain rough_;
  double step_work_;        // of one evaluation, roughly
  bool is_pinned_ = false;  // by many fixed centers, in the early generations
};

// Descents work in radii, and need the region to be neither a speck nor endless in them.
bool can_refine(const Problem& problem, const Placement& layout) {
  constexpr double widest_range = 1e6;
  const double size = problem.shape.size();
  return problem.k > 0 && layout.radius > size / widest_range &&
         layout.radius < size * widest_range;
}

}  // namespace

Placement descend_sited(const Problem& problem, Placement layout, double work, Run& run) {
  if (!can_refine(problem, layout)) return layout;
  Refiner refiner(problem, std::move(layout), run);
  refiner.descend_once(work);
  return std::move(refiner).best();
}

Placement hop_sited(const Problem& problem, Placement layout, double work, double target,
                    Random& random, Run& run) {
  if (!can_refine(problem, layout) || layout.radius <= target) return layout;
  Refiner refiner(problem, std::move(layout), run);
  refiner.hop(work, target, random);
  return std::move(refiner).best();
}

}  // namespace cdcp::detail
