#include "methods/fewest.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/least_count.hpp"
#include "certify/lower_bound.hpp"
#include "geometry/tolerance.hpp"
#include "methods/anneal/anneal.hpp"
#include "methods/loops/loops.hpp"
#include "methods/paper/paper.hpp"
#include "methods/registry.hpp"
#include "methods/swaps/swaps.hpp"

namespace cdcp::detail {
namespace {

// Shares of a plain solve's effort. Probes close in on the count, then full tries go below it. A
// try that succeeds stops early.
constexpr double probe_effort = 0.05;
constexpr double total_effort = 3;
constexpr std::size_t max_tries = 12;

// A comb whose teeth short links cannot cross holds one radius over 20 times the disks.
constexpr std::size_t stalled_factor = 1000;
constexpr double least_gain = 0.01;  // a radius that only creeps down has stalled too

// One on each side of every strait that links cannot cross.
std::size_t networks_needed(const Problem& problem, const Goal& goal) {
  const std::vector<Strait>& straits = problem.shape.straits();
  const auto wide = std::count_if(straits.begin(), straits.end(), [&](const Strait& strait) {
    return strait.width > problem.link_ratio * goal.radius;
  });
  return static_cast<std::size_t>(wide) + 1;
}

// Whether enough loops are sure to meet the goal, and some new center is needed.
bool loops_reach(const Problem& problem, const Goal& goal) {
  if (!suits_loops(problem) || problem.k == 0 ||
      networks_needed(problem, goal) > problem.rule.networks)
    return false;
  Locator locator(problem.shape);
  const std::span<const Point> gateways = problem.fixed.first(problem.rule.gateways);
  return std::all_of(gateways.begin(), gateways.end(), [&](Point gateway) {
    return locator.distance(gateway) < problem.link_ratio * goal.radius / 2;
  });
}

class CountSearch {
 public:
  CountSearch(const Problem& problem, const Goal& goal, Run& run)
      : problem_(problem), goal_(goal), radius_(goal.radius), run_(run), failed_(problem.k - 1) {}

  // A layout that works, which only smaller counts can beat.
  void start_from(Placement layout) { best_ = std::move(layout); }

  // Finds a count that works and the one below it that does not.
  void close_in(double effort) {
    if (found() && (count() <= problem_.k || run_.must_stop())) return;
    for (std::size_t k = problem_.k, round = 0;; ++round) {
      run_.enter_stage(0.3 * share(round), 0.3 * share(round + 1));
      const double reached = attempt(k, effort, 0);
      if (found() && (count() <= failed_ + 1 + count() / 20'000 || run_.must_stop())) return;
      if (!found()) give_up_if_hopeless(k, reached);
      // The guess is pushed ever further, in case the radius falls more slowly than expected.
      const double guess = count_needed(k, reached);
      const double push = std::ldexp(1.0, static_cast<int>(std::min<std::size_t>(round, 40)) - 3);
      const std::size_t ceiling = found() ? count() - 1 : max_disks;
      const double next = reached > radius_ ? std::ceil(guess + push) : guess - push;
      k = static_cast<std::size_t>(
          std::clamp(next, static_cast<double>(failed_ + 1), static_cast<double>(ceiling)));
      if (found() && round >= 4) k = (failed_ + count()) / 2;
    }
  }

  // Disks can reach across a strait that links cannot, and then more of them need not help. So this
  // goes up through the counts, and comes down from the first that works.
  void reach_across(double effort) {
    const std::size_t most = found() ? count() - 1 : std::min(4 * problem_.k + 32, max_disks);
    const auto works = [&](std::size_t k) {
      const bool fresh = run_.spent() < total_effort * effort || k < 16;
      return attempt(k, fresh ? effort : effort * probe_effort, radius_) <= radius_;
    };
    for (std::size_t k = problem_.k; k <= most && !(found() && run_.must_stop()) && !works(k);)
      k += k / 8 + 1;
    while (found() && count() > failed_ + 1 && !run_.must_stop()) works((failed_ + count()) / 2);
    if (found()) return;
    const std::size_t networks = problem_.rule.networks;
    const Strait& strait = problem_.shape.straits()[networks - 1];
    const std::size_t needed = networks_needed(problem_, goal_);
    throw unreachable(
        problem_, strait.from, {.networks = needed},
        fmt::format("no layout was found in {} (--networks {} would do), as "
                    "links of {} cannot cross a gap of {:.9g} between parts",
                    networks == 1 ? "one network" : fmt::format("{} networks", networks), needed,
                    goal_.asked.link_text, problem_.shape.frame().to_world(strait.width)));
  }

  // Tries harder, in steps of about 1% that grow while they succeed. On a detailed outline the
  // probes overspend, and that must not starve these tries.
  void go_below(double effort) {
    failed_ = problem_.k - 1;
    std::size_t step = count() / 100 + 1;
    const double allowed = total_effort * effort + std::max(0.0, run_.spent() - effort / 2);
    for (std::size_t round = 0; round < max_tries && count() > failed_ + 1; ++round) {
      const double left = allowed - run_.spent();
      if (left < effort / 4 || run_.must_stop()) return;
      run_.enter_stage(0.3 + 0.7 * share(round), 0.3 + 0.7 * share(round + 1));
      const std::size_t k = count() - std::min(step, count() - failed_ - 1);
      const double reached = attempt(k, std::min(effort, left), radius_);
      if (reached <= radius_) {
        if (round > 0 && failed_ < problem_.k) step *= 2;
        continue;
      }
      const double guess = std::ceil(count_needed(k, reached));
      if (guess >= static_cast<double>(count())) return;
      step = count() - static_cast<std::size_t>(guess);
    }
  }

  [[nodiscard]] Placement best() && { return std::move(best_); }

 private:
  static double share(std::size_t round) { return 1 - std::pow(0.6, static_cast<double>(round)); }
  [[nodiscard]] bool found() const { return !best_.centers.empty(); }
  [[nodiscard]] std::size_t count() const { return best_.centers.size(); }

  // The radius falls about as 1/√k.
  [[nodiscard]] double count_needed(std::size_t k, double reached) const {
    return static_cast<double>(k) * square(std::min(reached / radius_, 2.0));
  }

  double attempt(std::size_t k, double effort, double target) {
    Placement layout = run_method(problem_.with_count(k), {effort, target}, run_);
    const double reached = layout.radius;
    if (reached <= radius_) {
      best_ = std::move(layout);
    } else {
      failed_ = k;
    }
    return reached;
  }

  // A radius that only just spans a strait may be out of reach at any count.
  void give_up_if_hopeless(std::size_t k, double reached) {
    if (k == max_disks) refuse_too_many(goal_, max_disks);
    if (reached < (1 - least_gain) * least_reached_) improved_at_ = k;
    least_reached_ = std::min(least_reached_, reached);
    if (k < stalled_factor * improved_at_) return;
    throw InputError(
        InputError::Kind::unreachable,
        fmt::format("no layout was found, as more disks do not bring the radius below {:.9g}",
                    problem_.shape.frame().to_world(least_reached_)));
  }

  const Problem& problem_;
  Goal goal_;
  double radius_;
  Run& run_;
  std::size_t failed_;
  double least_reached_ = infinity;
  std::size_t improved_at_ = 0;
  Placement best_;
};

// Patterns put centers on every island. Set covering finds the layouts that keep off the far ones.
Placement cover_from_one_shore(const Problem& problem, const Goal& goal, Run& run) {
  if (problem.k > max_sites / 4) return {};
  try {
    return cover_at(problem, goal, run);
  } catch (const InputError&) {
    return {};  // the patterns may yet succeed, and otherwise name the strait
  }
}

}  // namespace

double padding(const Problem& problem, double radius) {
  const Shape& shape = problem.shape;
  const double spare =
      relative_slack * radius + slack_ulps / 2 * shape.frame().to_local(shape.ulp());
  return std::max(0.0, construction_error * shape.size() - spare) /
         std::min(problem.link_ratio, 1.0);
}

Goal goal_for(const Problem& problem, Asked asked) {
  if (asked.text.empty()) asked.text = fmt::format("{:.9g}", asked.radius);
  if (asked.link_text.empty())
    asked.link_text = fmt::format("{:.9g}", problem.link_ratio * asked.radius);
  // A radius too small to spare the side error is left whole, to be refused for its size.
  const double error = problem.metric.surface != nullptr ? problem.metric.surface->side_error() : 0;
  const double margin = asked.radius > error ? error : 0;
  const double local = problem.shape.frame().to_local(asked.radius - margin);
  // Patterns are constructed, and other layouts measured.
  const double usable = problem.suits_patterns() ? local - padding(problem, local) : local;
  // A layout that needs the radius exactly, as 9 disks of radius 1 do on a segment of 10, may
  // measure a rounding more. Half of the relative slack pays for that.
  return {usable * (1 + relative_slack / 2 / std::max(problem.link_ratio, 1.0)), std::move(asked),
          margin};
}

double rounded_up(double x) {
  const double digit = std::pow(10.0, std::floor(std::log10(x)) - 3);
  return std::ceil(x / digit) * digit;
}

InputError unreachable(const Problem& problem, Point place, const InputError::Remedy& remedy,
                       const std::string& cause) {
  return InputError(InputError::Kind::unreachable, cause, problem.shape.frame().to_world(place))
      .with(remedy);
}

void refuse_too_many(const Goal& goal, std::size_t most) {
  throw InputError(InputError::Kind::limit,
                   fmt::format("a radius of {} needs more {} than the limit of {}", goal.asked.text,
                               most == max_disks ? "disks" : "new sites", most));
}

std::size_t proven_min_disks(Bounds& bounds, const Goal& goal, std::size_t most) {
  const Problem& problem = bounds.problem();
  const Frame& frame = problem.shape.frame();
  // A layout may reach the radius by its slack.
  const double radius = std::max(frame.to_local(std::max(goal.asked.radius, goal.asked.ample)),
                                 problem.suits_patterns() ? 0 : goal.radius);
  // Links that cross are remedy enough only where no other rule can stand in the way.
  if (problem.ground.is_region() && (problem.asks_for_trees() || suits_loops(problem)) &&
      strait_bound(problem) > bounds.plane_radius(frame.to_local(goal.asked.radius), 0)) {
    const Strait& strait = problem.shape.straits()[problem.rule.networks - 1];
    const double width = frame.to_world(strait.width);
    const InputError::Remedy remedy = {
        rounded_up(width / problem.link_ratio * (1 + relative_slack) + goal.margin),
        networks_needed(problem, goal)};
    throw unreachable(
        problem, strait.from, remedy,
        fmt::format(
            "use --networks {}, or --radius {:.9g} for links that cross: no number of disks "
            "of radius {} can link across a gap of {:.9g} between parts",
            *remedy.networks, *remedy.radius, goal.asked.text, width));
  }
  const std::size_t first = problem.fixed.empty() ? 1 : 0;
  const std::size_t k =
      least_count(first, most + 1, [&](std::size_t n) { return bounds.at(n).radius <= radius; });
  if (k <= most) return k;
  // Ground that is out of reach is refused further on, with its place and a remedy.
  if (const std::string_view name = bounds.at(k).name;
      name == "reach" || name == "strait" ||
      (name == "gateways" && problem.rule.max_hops != no_gateway))
    return first;
  refuse_too_many(goal, most);
}

Placement fewest(const Problem& problem, const Goal& goal, Run& run) {
  const Options& options = run.options();
  if (method_info(options.method).follows_paper) {
    const std::size_t k = least_count(problem.k, max_disks + 1, [&](std::size_t n) {
      return paper_radius(problem.with_count(n)) <= goal.radius;
    });
    if (k > max_disks) refuse_too_many(goal, max_disks);
    return run_method(problem.with_count(k), {options.effort}, run);
  }
  const bool loops = loops_reach(problem, goal);
  if (!problem.asks_for_trees() && !loops) return anneal_count(problem, goal, run);
  // With fewer disks than a place needs, no radius will do.
  const std::size_t need = loops ? problem.demand.need : 1;
  const Problem some =
      problem.with_count(std::max(problem.k, need - std::min(need - 1, problem.fixed.size())));
  CountSearch counts(some, goal, run);
  if (!problem.suits_patterns() && !loops) {
    Placement first = cover_at(problem, goal, run);
    if (first.centers.empty() || problem.ground.is_discrete()) return first;
    counts.start_from(std::move(first));
  } else if (networks_needed(problem, goal) > problem.rule.networks) {
    counts.start_from(cover_from_one_shore(problem, goal, run));
    counts.reach_across(options.effort);
    return std::move(counts).best();
  }
  counts.close_in(options.effort * probe_effort);
  if (method_info(options.method).uses_effort) counts.go_below(options.effort);
  return std::move(counts).best();
}

}  // namespace cdcp::detail
