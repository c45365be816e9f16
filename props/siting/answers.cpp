// Answers with a given number of new centers, and their lower bounds.
#include <algorithm>

#include "trial.hpp"

namespace cdcp::props {

using generators::Random;

bool sited_promises(const SitedTrial& trial, Random& /*random*/) {
  for (const oracle::Fault& fault : trial.faults) throw Violation{fault.message, fault.place};
  return true;
}

bool sited_bound(const SitedTrial& trial, Random& random) {
  const Cover& cover = trial.cover;
  const double margin = trial.margin(cover.radius);
  const double quick = trial.lower_bound(trial.k, cover.siting);
  require(quick <= cover.lower_bound + margin &&
              (quick >= cover.lower_bound - margin || cover.certificate != Certificate{}),
          "lower_bound() is {}, and the answer's is {}", quick, cover.lower_bound);
  // The answer also solves any looser problem, and one in which some of it is already built.
  const double reached = trial.verify(cover).needed_radius;
  std::size_t k = cover.centers.size() - cover.existing;
  Siting other = cover.siting;
  const auto require_below = [&](std::string_view change) {
    const double bound = trial.lower_bound(k, other);
    require(bound <= reached + margin, "{}, the lower bound is {}, and a layout reaches {}", change,
            bound, reached);
  };
  require(cover.lower_bound <= reached + margin, "the lower bound is {}, and the answer reaches {}",
          cover.lower_bound, reached);
  if (!trial.task.sides) {
    const auto fault =
        oracle::sited::check_bound(trial.task, trial.k, cover.bound, cover.lower_bound);
    if (fault) throw Violation{fault->message};
  }
  other.allowed = {};
  for (const Point center : std::span(cover.centers).subspan(cover.existing))
    other.allowed.points.push_back({center});
  other.avoid.clear();
  require_below("with only the answer's centers allowed");
  other = cover.siting;
  for (std::size_t built = random.below(k + 1); built > 0; --built)
    other.existing.push_back({cover.centers[cover.existing + --k]});
  require_below("with some of the answer built");
  if (random.chance(0.5)) other.allowed = {.anywhere = true};
  if (random.chance(0.5)) other.avoid.clear();
  if (random.chance(0.5) && other.networks != any_networks) ++other.networks;
  require_below("with fewer constraints");
  return true;
}

bool sited_bound_falls(const SitedTrial& trial, Random& random) {
  Siting more = trial.task.siting;
  double before = trial.lower_bound(trial.k, more);
  for (int added = 0; added < 3; ++added) {
    const Point place = trial.some_place(random);
    (random.chance(0.75) ? more.existing : more.gateways).push_back({place});
    const double after = trial.lower_bound(trial.k, more);
    if (after > before + trial.margin(before)) {
      throw Violation{
          fmt::format("one more site raises the lower bound from {} to {}", before, after), place};
    }
    before = after;
  }
  return true;
}

bool sited_never_worse(const SitedTrial& trial, Random& /*random*/) {
  if (trial.options.method != Method::search) return false;
  Options options = trial.options;
  options.method = Method::strips;
  const double radius = trial.solve(trial.k, options).radius;
  require(trial.cover.radius <= radius + trial.margin(radius),
          "the radius is {}, and strips gives {}", trial.cover.radius, radius);
  return true;
}

bool sited_repeatable(const SitedTrial& trial, Random& random) {
  Options options = trial.options;
  options.threads = static_cast<unsigned>(random.below(5));
  double fraction = 0;
  bool orderly = true;
  options.progress = [&](const Progress& progress) {
    orderly = orderly && progress.fraction >= fraction && progress.fraction <= 1;
    fraction = progress.fraction;
  };
  if (!method_info(options.method).uses_effort) {
    options.seed = random.bits();
    options.effort *= 2;
  }
  const Cover again = trial.solve(trial.k, options);
  require_same_bits(again, trial.cover, options.threads);
  require(orderly, "progress went backwards, or past 1");
  return true;
}

bool sited_stops_early(const SitedTrial& trial, Random& random) {
  Options options = trial.options;
  options.effort = max_effort;  // ends only if it is stopped
  const std::size_t allowed = random.log_count(1, 20);
  std::size_t polls = 0;
  options.stop = [&] { return ++polls >= allowed; };
  const Cover cover = trial.solve(trial.k, options);
  trial.require_sound("once stopped", trial.k, cover);
  require(!cover.cut_short || polls >= allowed, "the answer was cut short, but never stopped");
  return true;
}

bool sited_paper_refuses(const SitedTrial& trial, Random& random) {
  for (const MethodInfo& method : methods()) {
    if (!method.follows_paper) continue;
    Options options = trial.options;
    options.method = method.method;
    std::string refusal;
    try {
      (void)(random.chance(0.5) ? trial.solve(trial.k, options)
                                : trial.fewest_disks(trial.cover.radius + 1, options));
    } catch (const InputError& error) {
      refusal = error.what();
    }
    require(refusal.find("siting") != std::string::npos, "{} does not refuse for the siting: {}",
            method.name, refusal);
  }
  return true;
}

}  // namespace cdcp::props
