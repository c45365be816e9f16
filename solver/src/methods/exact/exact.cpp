#include "methods/exact/exact.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <exception>

#include "certify/evaluation.hpp"
#include "certify/keeping.hpp"
#include "methods/exact/choices.hpp"
#include "methods/exact/formulation.hpp"
#include "methods/exact/tuning.hpp"

namespace cdcp::detail {
namespace {

constexpr const char* by_branching = "branching";

// The least whole cost that a bound from minimise() allows.
double whole_cost(double bound) { return std::ceil(bound - (1 - least_saving) / 2); }

// What the three goals share: the answer in hand, and the judging of a layout.
class ExactRun {
 public:
  ExactRun(const Model& model, const Steps& steps, Run& run)
      : problem(model.problem(0, run.options().link_ratio, 1)),
        frame(problem.shape.frame()),
        model_(model),
        steps_(steps),
        run_(run) {
    run.enter_phase(0, search_share);
    try {
      if (run.options().starts_from_search) first = steps.finish(steps.search());
    } catch (const InputError& error) {
      if (error.kind() != InputError::Kind::unreachable) throw;
      refusal_ = std::current_exception();
    }
    run.enter_phase(search_share, 1);
  }

  // A verdict forgives its slack on every length, and on the place of each site.
  [[nodiscard]] double most_forgiven(double radius) const {
    const Surface& surface = model_.surface();
    return frame.to_local(radius + (3 * surface.slack(radius) + surface.side_error()) /
                                       std::min(problem.link_ratio, 1.0));
  }

  // How far the lengths that rows rest on may be from the true ones.
  [[nodiscard]] double length_error() const {
    const Surface& surface = model_.surface();
    return frame.to_local(surface.side_error() +
                          (surface.is_plane() ? surface.slack(0) : 2 * surface.noise()) /
                              std::min(problem.link_ratio, 1.0));
  }

  // The radii that a layout needs, in the local frame.
  struct Needs {
    double to_cover;
    double to_link;
    bool may_cover;  // at the radius that it was judged at
    [[nodiscard]] double radius() const { return std::max(to_cover, to_link); }
  };
  // Nothing if its links fail at that radius.
  [[nodiscard]] std::optional<Needs> judge(const Placement& layout, double radius) const {
    std::vector<Point> added = layout.centers;
    model_.to_user(added, 1);
    std::vector<Point> centers;
    for (const Site& site : model_.siting().sites_in_use(layout.unused))
      centers.push_back(site.place);
    centers.insert(centers.end(), added.begin(), added.end());
    if (centers.empty()) return std::nullopt;
    const double asked = frame.to_world(radius);
    const Verdict verdict = evaluate(model_, {centers, layout.unused, problem.link_ratio},
                                     {.radius = asked, .threads = 1, .analyses = false});
    if (!verdict.connected || !verdict.inside) return std::nullopt;
    // Some cover is judged in the projection, and no proof may rest on what that overstates.
    const double overstated = problem.metric.stretch / cover_metric(problem).stretch;
    return Needs{frame.to_local(verdict.cover_radius),
                 frame.to_local(verdict.longest_link / problem.link_ratio),
                 verdict.cover_radius <= (asked + model_.surface().slack(asked)) * overstated};
  }

  [[nodiscard]] std::optional<double> needed_radius(const Placement& layout, double radius) const {
    const std::optional<Needs> needs = judge(layout, radius);
    return needs && needs->may_cover ? std::optional(needs->radius()) : std::nullopt;
  }

  double ask(std::size_t k, const Question& question) {
    return least_cost(problem.with_count(k), question, gaps_, run_);
  }

  // For Branching::must_stop. `done` is how much of the way to the best answer a bound has come.
  bool must_stop(double done, std::size_t k, double radius) {
    if (done > done_) done_ = std::min(done, 1.0);
    run_.report({done_, k, radius});
    return run_.must_stop();
  }

  // The best layout, with all the existing sites that it can use, and with no new site above
  // `least` that it can do without. Failing that, the search's answer.
  template <class IsAsGood>
  Cover answer(std::size_t least, IsAsGood is_as_good) {
    if (!best && refusal_) std::rethrow_exception(refusal_);
    if (!best) return first ? *first : steps_.finish(steps_.search());
    Placement& layout = *best;
    const auto take = [&](std::vector<Point> centers) {
      Choice choice =
          sites_within(problem, centers, problem.link_ratio * layout.radius * (1 + 1e-12));
      Placement other = {layout.radius, std::move(centers), {}, std::move(choice.unused)};
      if (choice.radius == infinity || !is_as_good(other)) return false;
      layout = std::move(other);
      return true;
    };
    take(layout.centers);
    for (std::uint32_t i = 0;
         layout.centers.size() > least && i < layout.centers.size() && !run_.must_stop();)
      i = take(without(layout.centers, std::array{i})) ? 0 : i + 1;
    return steps_.finish(layout);
  }

  Cover close(Cover cover) {
    cover.cut_short = run_.was_stopped();
    run_.report({1, cover.centers.size() - cover.existing, cover.radius});
    return cover;
  }

  const Problem problem;
  const Frame& frame;
  std::optional<Cover> first;     // the search's
  std::optional<Placement> best;  // if one beats that

 private:
  static constexpr double search_share = 0.1;  // of the progress

  const Model& model_;
  const Steps& steps_;
  Run& run_;
  std::exception_ptr refusal_;
  std::vector<Point> gaps_;
  double done_ = 0;
};

// Asks at one radius after another whether k sites will do.
class RadiusSearch {
 public:
  RadiusSearch(ExactRun& exact, std::size_t k) : exact_(exact), k_(k) {
    const Problem& problem = exact.problem;
    if (exact.first) {
      low_ = exact.frame.to_local(exact.first->lower_bound);
      high_ = exact.frame.to_local(exact.first->radius);
      return;
    }
    const Box all =
        box_of(after_fixed(problem, allowed_points(problem)), box_of(problem.shape.hull()));
    probe(2 * extent(all) / std::min(problem.link_ratio, 1.0), Branching::first_solution);
  }

  // No radius up to the result will do.
  double close_in(Run& run) {
    if (high_ == infinity) return 0;
    // A run that is stopped in the one hard proof still has the bound of these.
    double ceiling = high_;
    for (int i = 0; i < exact_tuning::quick_probes && ceiling > 0 && !run.must_stop(); ++i) {
      const double radius = (low_ + ceiling) / 2;
      if (!probe(radius, Branching::root)) ceiling = std::min(radius, high_);
      if (ceiling <= low_) ceiling = high_;
    }
    // The best layout is likely to be optimal, and only the radius just below it can show that.
    bool halves = false;
    for (double margin = 1e-7; low_ < high_ * (1 - margin) && !run.must_stop();) {
      const double before = high_;
      const double radius = std::min(high_ * (1 - margin), halves ? (low_ + high_) / 2 : high_);
      const bool is_too_small = probe(radius, Branching::first_solution);
      // Rounding may leave a radius in doubt, and a smaller one not.
      if (!is_too_small && high_ > before * (1 - margin / 2)) margin *= 3;
      halves = !is_too_small && !halves;
    }
    return refuted_;
  }

 private:
  // Whether the radius is proven too small.
  bool probe(double radius, Branching::Until until) {
    const auto judge = [&](const Placement& layout) -> std::optional<double> {
      const std::optional<double> needed = exact_.needed_radius(layout, radius);
      if (!needed) return std::nullopt;
      if (layout.centers.size() <= k_ && *needed < high_)
        exact_.best.emplace(layout).radius = high_ = *needed;
      return layout.centers.size();
    };
    const auto must_stop = [&](double /*bound*/) {
      return exact_.must_stop(square(square(low_ / high_)), k_, exact_.frame.to_world(high_));
    };
    const auto too_many = static_cast<double>(k_ + 1);
    if (whole_cost(exact_.ask(k_, {radius, {}, judge, {too_many, until, must_stop}})) < too_many)
      return false;
    low_ = std::max(low_, refuted_ = std::max(refuted_, radius));
    return true;
  }

  ExactRun& exact_;
  std::size_t k_;
  double low_ = 0;
  double high_ = infinity;
  double refuted_ = 0;
};

// The weight that is worth seeking, and whether every weight is a multiple of it. Otherwise it is
// half of what Cover::optimal() forgives.
std::pair<double, bool> unit_of(const Weighing& weighing) {
  const double least = 5e-7 * weighing.total;
  const bool is_whole =
      least <= 1 && std::all_of(weighing.point_weights.begin(), weighing.point_weights.end(),
                                [](double weight) { return weight == std::floor(weight); });
  return {is_whole ? 1 : least, is_whole};
}

}  // namespace

void check_exact(const Model& model, bool seeks_share) {
  using Kind = InputError::Kind;
  const Problem problem = model.problem(0, 1, 1);
  if (!problem.ground.is_discrete()) {
    throw InputError(Kind::argument,
                     "method exact chooses among points: give --allowed a file of points, with no "
                     "lines or polygons, or use search");
  }
  if (const std::size_t sites = allowed_points(problem).size() + problem.fixed.size();
      sites > max_exact_sites) {
    throw InputError(Kind::limit,
                     fmt::format("there are {} allowed points and existing sites, and method exact "
                                 "takes at most {}; use search",
                                 sites, max_exact_sites));
  }
  if (seeks_share || problem.demand.share < 1) {
    if (problem.shape.kind() != Region::Kind::points) {
      throw InputError(Kind::argument,
                       "method exact takes a share of points only, and not of lines or areas; use "
                       "search");
    }
    if (const std::size_t points = problem.shape.parts().size(); points > max_listed_points) {
      throw InputError(Kind::limit, fmt::format("there are {} points to cover, and for a share "
                                                "method exact takes at most {}; use search",
                                                points, max_listed_points));
    }
  }
  if (!has_exact()) {
    throw InputError(Kind::argument,
                     "method exact needs GLPK, which this build cannot load: install libglpk-dev "
                     "and build again, or use search");
  }
}

Cover least_radius_exactly(const Model& model, std::size_t k, const Steps& steps, Run& run) {
  ExactRun exact(model, steps, run);
  if (exact.first && (exact.first->optimal() || run.must_stop())) return exact.close(*exact.first);
  const double refuted = RadiusSearch(exact, k).close_in(run);
  Cover cover = exact.answer(0, [&](const Placement& layout) {
    return exact.needed_radius(layout, layout.radius).value_or(infinity) <= layout.radius;
  });
  if (const std::optional<Cover>& first = exact.first;
      first && first->lower_bound > cover.lower_bound) {
    cover.lower_bound = first->lower_bound;
    cover.bound = first->bound;
    cover.certificate = first->certificate;
  }
  if (const double bound = exact.frame.to_world(refuted * (1 - 1e-12) - exact.length_error());
      bound > cover.lower_bound && !cover.optimal()) {
    cover.lower_bound = bound;
    cover.bound = by_branching;
    cover.certificate = {};
  }
  return exact.close(std::move(cover));
}

// The bound is for all that a verdict may pass, and the answer must keep the goal. Where a layout
// lies between the two, the goal's own radius is searched too.
Cover fewest_exactly(const Model& model, const Goal& goal, const Steps& steps, Run& run) {
  ExactRun exact(model, steps, run);
  const std::optional<Cover>& first = exact.first;
  if (first && (first->optimal() || run.must_stop())) return exact.close(*first);
  std::size_t count = first ? first->centers.size() - first->existing : max_exact_sites + 1;
  bool is_between = false;
  const auto search_at = [&](double radius, bool is_loose) {
    const auto judge = [&](const Placement& layout) -> std::optional<double> {
      const std::optional<double> needed = exact.needed_radius(layout, radius);
      if (!needed || (*needed > goal.radius && !is_loose)) return std::nullopt;
      is_between = is_between || *needed > goal.radius;
      if (*needed <= goal.radius && layout.centers.size() < count) {
        exact.best.emplace(layout).radius = goal.radius;
        count = layout.centers.size();
      }
      return layout.centers.size();
    };
    const auto must_stop = [&](double bound) {
      const auto to_beat = static_cast<double>(count);
      return exact.must_stop(square(square(bound / to_beat)), count,
                             count > max_exact_sites ? infinity : goal.asked.radius);
    };
    return whole_cost(exact.ask(
        count - 1,
        {radius, {}, judge, {static_cast<double>(count), Branching::optimal, must_stop}}));
  };
  const double asked = std::max(goal.asked.radius, goal.asked.ample);
  const auto least = static_cast<std::size_t>(search_at(exact.most_forgiven(asked), true));
  if (is_between && count > least) search_at(goal.radius, false);
  Cover cover = exact.answer(least, [&](const Placement& layout) {
    return exact.needed_radius(layout, goal.radius).value_or(infinity) <= goal.radius;
  });
  if (first && first->min_disks > cover.min_disks) {
    cover.min_disks = first->min_disks;
    cover.count_radius = first->count_radius;
    cover.count_bound = first->count_bound;
    cover.count_certificate = first->count_certificate;
  }
  if (least > cover.min_disks) {
    cover.min_disks = least;
    cover.count_radius = asked;
    cover.count_bound = by_branching;
    cover.count_certificate = {};
  }
  return exact.close(std::move(cover));
}

Cover most_covered_exactly(const Model& model, std::size_t k, const Goal& goal, const Steps& steps,
                           Run& run) {
  ExactRun exact(model, steps, run);
  const std::optional<Cover>& first = exact.first;
  if (first && (first->optimal() || run.must_stop())) return exact.close(*first);
  const Weighing weighing(exact.problem);
  const std::pair<double, bool> unit = unit_of(weighing);
  const auto weight_at = [&](const Placement& layout, double radius) {
    const std::vector<Point> centers =
        without(after_fixed(exact.problem, layout.centers), layout.unused);
    return Service(exact.problem, weighing, centers).covered(radius);
  };
  const auto kept_weight = [&](const Placement& layout) {
    const std::optional<ExactRun::Needs> needs = exact.judge(layout, goal.radius);
    return needs && needs->to_link <= goal.radius ? weight_at(layout, goal.radius) : -infinity;
  };
  double weight = first ? first->analysis.covered_weight : -unit.first;
  bool is_between = false;
  const auto search_at = [&](double radius, bool is_loose) {
    const auto judge = [&](const Placement& layout) -> std::optional<double> {
      const double kept = kept_weight(layout);
      if (is_loose ? !exact.judge(layout, radius) : kept < 0) return std::nullopt;
      if (kept > weight) {
        exact.best.emplace(layout).radius = goal.radius;
        weight = kept;
      }
      const double reached = weight_at(layout, radius);
      is_between = is_between || reached > kept;
      return -reached / unit.first;
    };
    const auto must_stop = [&](double bound) {
      return exact.must_stop(square(square(weight / unit.first / bound)), k, goal.asked.radius);
    };
    const double cost = exact.ask(
        k, {radius, unit.first, judge, {-weight / unit.first, Branching::optimal, must_stop}});
    return -unit.first * (unit.second ? whole_cost(cost) : cost - (1 - least_saving));
  };
  const double most =
      search_at(exact.most_forgiven(std::max(goal.asked.radius, goal.asked.ample)), true);
  if (is_between && most > weight) search_at(goal.radius, false);
  Cover cover =
      exact.answer(0, [&](const Placement& layout) { return kept_weight(layout) >= weight; });
  if (first && first->share_bound < cover.share_bound) {
    cover.share_bound = first->share_bound;
    cover.share_argument = first->share_argument;
    cover.share_certificate = first->share_certificate;
  }
  if (const double share = most / weighing.total; share < cover.share_bound && !cover.optimal()) {
    cover.share_bound = std::max(share, cover.analysis.covered_share.value_or(0));
    cover.share_argument = by_branching;
    cover.share_certificate = {};
  }
  return exact.close(std::move(cover));
}

}  // namespace cdcp::detail
