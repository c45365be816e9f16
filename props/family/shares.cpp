// The most that a budget covers, and the most that any does.
#include <algorithm>

#include "trial.hpp"

namespace cdcp::props {
namespace {

using generators::Random;
namespace sited = oracle::sited;

constexpr double share_rounding = 1e-9;

Trial asking_for(const Trial& trial, double share) {
  Siting siting = trial.task.siting;
  siting.share = share;
  return trial.under(siting);
}

// What the best k of a few allowed points surely cover, with a little less than this radius.
std::optional<double> most_by_choice(const Trial& trial, std::size_t k, double radius) {
  const Trial partial = asking_for(trial, 1);
  const std::optional<std::vector<Point>> points = partial.few_points();
  if (!points) return std::nullopt;
  return sited::most_by_trial(partial.task, *points, k, radius - trial.margin(radius));
}

// What the trial's own answer surely covers, if it is a layout for this radius and for a share.
double known_share(const Trial& trial, double radius) {
  const sited::Task task = asking_for(trial, 1).task;
  const double less = radius - trial.margin(radius);
  if (!sited::spans(task, trial.cover, task.link_ratio * less) ||
      (task.needs_gateways() && !trial.cover.unused.empty() && trial.cover.unused[0] == 0))
    return 0;
  return sited::least_share(task, trial.cover.centers, less);
}

}  // namespace

void Trial::judge_most(double radius, const Options& with) const {
  const std::optional<Cover> answer = most_covered(radius, with);
  const std::optional<double> best = most_by_choice(*this, k, radius);
  const double known = std::max(known_share(*this, radius), best.value_or(0));
  require(answer || known == 0, "nothing is said to be in reach at {}, and a layout covers {}",
          radius, known);
  if (!answer) return;
  const Cover& found = *answer;
  const std::string what = fmt::format("most_covered({}, {})", k, radius);
  const Analysis& analysis = found.analysis;
  require(found.radius == radius && found.budget == k && new_centers(found) <= k &&
              found.share_bound && analysis.covered_share &&
              found.siting.share == analysis.covered_share,
          "{} has {} new centers of radius {}, or misstates its budget or its share", what,
          new_centers(found), found.radius);
  const double share = *analysis.covered_share;
  const double bound = *found.share_bound;
  const Trial partial = asking_for(*this, share);
  require(found.siting == partial.task.siting, "{} misstates its siting", what);
  partial.require_sound(what, std::nullopt, found);
  require(partial.verify(found).ok(), "the oracle accepts {}, and verify() does not", what);
  require(
      task.siting.survive > 0 || share == 0 || analysis.gains.empty() || analysis.gains.back() > 0,
      "the last new center of {} adds nothing", what);

  require(bound <= 1, "{} bounds the share by {}", what, bound);
  const double reached = std::max(share, known);
  require(reached <= bound + share_rounding, "{} bounds the share by {}, and a layout covers {}",
          what, bound, reached);
  require(!best || with.method != Method::exact || *best <= share + 1e-6,
          "{} covers {} by the exact method, and a choice of points covers {}", what, share,
          best.value_or(0));
  partial.require_proven_share(found);
  partial.require_checked(found);
}

bool most_covered(const Trial& trial, Random& random) {
  if (!trial.budget_radius || !trial.is_roomy(*trial.budget_radius)) return false;
  Options options = trial.options;
  if (trial.k <= 8 && random.chance(0.3)) {
    options.method = Method::search;
    options.effort = proving_effort;
  }
  trial.judge_most(*trial.budget_radius, options);
  if (!random.chance(0.25)) return true;
  const std::optional<Cover> found = trial.most_covered(*trial.budget_radius, options);
  options.threads = static_cast<unsigned>(2 + random.below(3));
  require(trial.most_covered(*trial.budget_radius, options) == found,
          "most_covered gives another answer on {} threads", options.threads);
  return true;
}

bool reachable(const Trial& trial, Random& random) {
  const double radius = trial.cover.radius * random.log_uniform(0.4, 1.3);
  if (trial.is_plain() || !trial.is_roomy(radius)) return false;
  const Cover all = asking_for(trial, 1).own->reachable(radius, trial.task.link_ratio);
  require(all.analysis.covered_share.has_value(), "reachable({}) has no share", radius);
  const double share = *all.analysis.covered_share;
  // Other ground is sampled, at 0.99 × the radius.
  const double sampled = sited::Terrain(trial.task).has_only_points() ? radius : 0.98 * radius;
  const double reached =
      std::max(known_share(trial, sampled), most_by_choice(trial, max_sites, radius).value_or(0));
  require(reached <= share + share_rounding, "reachable({}) is {}, and a layout covers {}", radius,
          share, reached);
  if (share == 0) return true;
  const Trial partial = asking_for(trial, share);
  partial.judged_fewest(radius, partial.options);
  return true;
}

}  // namespace cdcp::props
