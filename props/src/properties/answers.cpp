// Properties of every method's answers, beyond the promises that the oracle judges.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "trial.hpp"

namespace cdcp::props {

bool known_optimum(const Trial& trial, Random& /*random*/) {
  const Case& input = trial.input;
  const bool paper = method_info(input.method).follows_paper;
  if (!trial.convex || (input.k > 1 && trial.measures.width > 0)) return false;
  // The first disk covers 2r of a segment, and each other adds as much as its link allows.
  const double stride = std::min(input.link_ratio, 2.0);
  const double optimum =
      input.k == 1 ? oracle::lower_bound(input.region, 1)
                   : trial.measures.diameter / (2 + static_cast<double>(input.k - 1) * stride);
  require_near("the lower bound", trial.cover.lower_bound, optimum, trial.slack(optimum));
  if (paper && input.link_ratio != 1 && input.k > 1) return true;
  // Rounding the two ends of a link costs radius in inverse proportion to the link ratio.
  require_near("the radius", trial.cover.radius, optimum,
               trial.slack(optimum) / std::min(input.link_ratio, 1.0));
  return true;
}

bool never_worse(const Trial& trial, Random& /*random*/) {
  bool applied = false;
  for (const MethodInfo& rival : methods()) {
    if (rival.method >= trial.input.method) break;
    // paper-plain gives paper's radius, slowly.
    if (rival.method == Method::paper_plain) continue;
    if (rival.needs_convex && !trial.region.is_convex()) continue;
    const double radius = solve(trial.region, trial.input.k, trial.with(rival.method)).radius;
    require(trial.cover.radius <= radius + trial.slack(radius), "the radius is {}, and {} gives {}",
            trial.cover.radius, rival.name, radius);
    applied = true;
  }
  return applied;
}

bool distinct_centers(const Trial& trial, Random& /*random*/) {
  // The paper's methods project onto the region, where centers may meet.
  if (method_info(trial.input.method).follows_paper) return false;
  const auto has_room = [&](const Polygon& part) {
    return oracle::measure({part}).diameter >
           roomy_ulps * trial.ulp * static_cast<double>(trial.input.k);
  };
  if (std::none_of(trial.input.region.begin(), trial.input.region.end(), has_room)) return false;
  std::vector<Point> centers = trial.cover.centers;
  std::sort(centers.begin(), centers.end(),
            [](Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
  const auto twin = std::adjacent_find(centers.begin(), centers.end());
  if (twin == centers.end()) return true;
  throw Violation{fmt::format("two centers are at ({}, {})", twin->x, twin->y), *twin};
}

bool repeatable(const Trial& trial, Random& random) {
  Options options = trial.options;
  options.threads = static_cast<unsigned>(random.below(5));
  double fraction = 0;
  bool orderly = true;
  options.progress = [&](const Progress& progress) {
    orderly = orderly && progress.fraction >= fraction && progress.fraction <= 1;
    fraction = progress.fraction;
  };
  options.stop = [] { return false; };
  if (!method_info(options.method).uses_effort) {
    options.seed = random.bits();
    options.effort *= 2;
  }
  const Cover again = solve(Region(trial.input.region), trial.input.k, options);
  require_same_bits(again, trial.cover, options.threads);
  require(orderly, "progress went backwards, or past 1");
  return true;
}

bool stops_early(const Trial& trial, Random& random) {
  if (!method_info(trial.input.method).uses_effort) return false;
  Options options = trial.options;
  options.effort = max_effort;  // ends only if it is stopped
  const std::size_t allowed = random.log_count(1, 20);
  std::size_t polls = 0;
  options.stop = [&] { return ++polls >= allowed; };
  const Cover cover = solve(trial.region, trial.input.k, options);
  require_no_faults("once stopped", oracle::judge(trial.input.region, trial.input.k, cover));
  require(!cover.cut_short || polls >= allowed, "the answer was cut short, but never stopped");
  return true;
}

bool fewest(const Trial& trial, Random& random) {
  const Case& input = trial.input;
  // Below this, the number of disks depends on how their centers round.
  if (trial.cover.radius < roomy_ulps * trial.ulp) return false;
  const double asked = trial.cover.radius * (random.chance(0.3) ? 1 : random.log_uniform(1, 1.5));
  const Cover cover = fewest_disks(trial.region, asked, trial.options);
  const std::size_t count = cover.centers.size();
  const std::string what = fmt::format("fewest_disks({})", asked);
  require(cover.link_ratio == input.link_ratio, "{} has link ratio {}", what, cover.link_ratio);
  require_no_faults(what, oracle::judge(input.region, count, cover));
  require(cover.radius <= asked, "{} has radius {}", what, cover.radius);

  require(cover.min_disks.value_or(0) >= 1, "{} gives no minimum", what);
  const std::size_t least = *cover.min_disks;
  require(least <= std::min(count, input.k), "{} says that {} disks are needed, but {} do", what,
          least, std::min(count, input.k));
  const auto bound = [&](std::size_t k) { return lower_bound(trial.region, k, input.link_ratio); };
  const bool certified = cover.count_certificate != Certificate{};  // see searched_bounds
  require(least == 1 || certified || bound(least - 1) >= asked - trial.slack(asked),
          "{} rules out {} disks with no proof", what, least - 1);
  require(bound(least) <= asked + trial.slack(asked), "{} could also rule out {} disks", what,
          least);
  // The paper's radius never grows with K, so the fewest that it can do with is well defined.
  if (method_info(input.method).follows_paper && count > 1) {
    const double with_fewer = solve(trial.region, count - 1, trial.options).radius;
    require(with_fewer > asked, "{} takes {} disks, but one fewer reach {}", what, count,
            with_fewer);
  }
  return true;
}

}  // namespace cdcp::props
