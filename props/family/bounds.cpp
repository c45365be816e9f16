// Lower bounds against the radii that are reached, and against each other.
#include "family/trial.hpp"

namespace cdcp::props {

using generators::Random;

namespace {

bool counts_twins(const oracle::sited::Task& task) {
  return task.siting.backup > 0 || task.siting.survive > 0;
}

bool has_twins(const Trial& trial, const Cover& cover) {
  for (std::size_t a = cover.existing; a < cover.centers.size(); ++a) {
    for (std::size_t b = cover.existing; b < a; ++b) {
      if (trial.task.apart(cover.centers[a], cover.centers[b]) <= trial.task.slack(0)) return true;
    }
  }
  return false;
}

}  // namespace

bool sound_bound(const Trial& trial, Random& random) {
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
  if (const auto* ground = std::get_if<GeoRegion>(&trial.region);
      ground != nullptr && trial.is_plain() && ground->plane().is_convex() &&
      cover.link_ratio == 1) {
    const double ratio = oracle::promised_ratio(cover.method);
    require(cover.radius <= ratio * (ground->max_scale() * cover.lower_bound + margin),
            "the radius {} is over {} times the lower bound {}", cover.radius, ratio,
            cover.lower_bound);
  }
  other.allowed = {};
  for (const Point center : std::span(cover.centers).subspan(cover.existing))
    other.allowed.points.push_back({center});
  other.avoid.clear();
  // An allowed point takes one center, and under these rules a second is of use.
  if (!counts_twins(trial.task) || !has_twins(trial, cover))
    require_below("with only the answer's centers allowed");
  other = cover.siting;
  for (std::size_t built = random.below(k + 1); built > 0; --built)
    other.existing.push_back({cover.centers[cover.existing + --k]});
  require_below("with some of the answer built");
  if (random.chance(0.5)) other.allowed = {.anywhere = true};
  if (random.chance(0.5)) other.avoid.clear();
  if (random.chance(0.5) && other.networks != any_networks) ++other.networks;
  if (trial.task.has_rules()) {
    if (random.chance(0.5)) other.survive = 0;
    if (random.chance(0.5) && other.max_hops) ++*other.max_hops;
    if (random.chance(0.5) && other.backup > 0) --other.backup;
    if (random.chance(0.5)) other.share = other.share.value_or(1) * random.uniform(0.5, 1);
  }
  require_below("with fewer constraints");
  return true;
}

bool bound_falls(const Trial& trial, Random& random) {
  Siting more = trial.task.siting;
  double before = trial.lower_bound(trial.k, more);
  const std::size_t larger = trial.k + (random.chance(0.5) ? 1 : random.log_count(1, 100));
  const double with_more = trial.lower_bound(larger, more);
  require(with_more <= before, "the lower bound is {} for {} disks, and {} for {}", before, trial.k,
          with_more, larger);
  require(trial.lower_bound(trial.k, more) == before,
          "the lower bound depends on what was asked before");
  Siting other = more;
  for (const Point site : trial.task.sites()) other.existing.push_back({site});
  if (!counts_twins(trial.task))
    require_near("with every site listed twice, the lower bound", trial.lower_bound(trial.k, other),
                 before, trial.margin(before));
  other.networks =
      random.chance(0.5) || other.networks == any_networks ? any_networks : other.networks + 1;
  other.need_gateways = false;
  other.survive = 0;
  other.max_hops.reset();
  // On the ellipsoid, links may lead to where the scale is larger.
  const double looser = trial.lower_bound(trial.k, other);
  require(trial.task.sides || looser <= before + trial.margin(before),
          "the lower bound is {}, and {} with more networks", before, looser);
  for (int added = 0; added < 3; ++added) {
    const Point place = trial.some_place(random);
    // Under a rule, the first gateway is also the first that is needed.
    const bool would_bind = more.gateways.empty() && trial.task.has_rules();
    (random.chance(0.75) || would_bind ? more.existing : more.gateways).push_back({place});
    const double after = trial.lower_bound(trial.k, more);
    if (after > before + trial.margin(before)) {
      throw Violation{
          fmt::format("one more site raises the lower bound from {} to {}", before, after), place};
    }
    before = after;
  }
  return true;
}

}  // namespace cdcp::props
