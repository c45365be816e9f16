// The fewest new centers for a radius, refusals, and tiny cases against every choice of points.
#include <algorithm>

#include "trial.hpp"

namespace cdcp::props {
namespace {

using generators::Random;
namespace sited = oracle::sited;

std::size_t new_centers(const Cover& cover) { return cover.centers.size() - cover.existing; }

Cover judged_fewest(const Trial& trial, double radius, const Options& options) {
  Cover cover = trial.fewest_disks(radius, options);
  const std::string what = fmt::format("fewest_disks({})", radius);
  require(cover.radius <= radius && cover.siting == options.siting &&
              cover.link_ratio == options.link_ratio,
          "{} has radius {}, or misstates what was asked", what, cover.radius);
  trial.require_sound(what, std::nullopt, cover);
  require(cover.min_disks && *cover.min_disks <= new_centers(cover),
          "{} has {} new centers, and no minimum or a higher one", what, new_centers(cover));
  return cover;
}

void require_proof(const Trial& trial, const Certificate& certificate, std::size_t k,
                   double radius) {
  sited::Charted charted;
  if (const auto* region = std::get_if<GeoRegion>(&trial.region)) {
    const double moves = 2 * (region->side_error() + 1e-7) / std::min(trial.task.link_ratio, 1.0);
    charted = {region->to_lonlat({}), radius * region->max_scale() + moves};
  }
  if (const auto fault = sited::check_proof(trial.task, certificate, k, radius, charted))
    throw Violation{fault->message, fault->place};
}

void require_proven_count(const Trial& trial, const Cover& cover, double asked) {
  const std::size_t least = *cover.min_disks;
  if (cover.count_certificate != Certificate{})
    return require_proof(trial, cover.count_certificate, least - 1, asked);
  require(least <= (trial.task.sites().empty() ? 1 : 0) ||
              trial.lower_bound(least - 1, trial.task.siting) >= asked - trial.margin(asked),
          "fewest_disks({}) rules out {} new centers with no proof", asked, least - 1);
}

}  // namespace

bool fewest(const Trial& trial, Random& random) {
  if (!trial.is_roomy(trial.cover.radius)) return false;
  // Samples of continuous ground may miss the one place that serves at the very least radius.
  const bool exact =
      (trial.is_plain() || sited::Terrain(trial.task).has_only_points()) && random.chance(0.3);
  const double asked =
      trial.cover.radius * (exact ? 1 : random.log_uniform(trial.is_plain() ? 1 : 1.02, 1.5));
  const Cover cover = judged_fewest(trial, asked, trial.options);
  const std::size_t least = *cover.min_disks;
  require(least <= new_centers(trial.cover),
          "fewest_disks({}) says that {} new centers are needed, but {} do", asked, least,
          new_centers(trial.cover));
  require_proven_count(trial, cover, asked);
  require(trial.lower_bound(least, trial.task.siting) <= asked + trial.margin(asked),
          "fewest_disks({}) could also rule out {} disks", asked, least);
  // The paper's radius never grows with K, so the fewest that it can do with is well defined.
  if (const std::size_t count = cover.centers.size();
      method_info(cover.method).follows_paper && count > 1) {
    const double with_fewer = trial.solve(count - 1, trial.options).radius;
    require(with_fewer > asked, "fewest_disks({}) takes {} disks, but one fewer reach {}", asked,
            count, with_fewer);
  }
  return true;
}

bool certificates(const Trial& trial, Random& random) {
  if (trial.k == 0 || trial.k > 8 || !trial.is_roomy(trial.cover.radius)) return false;
  Options options = trial.options;
  options.method = Method::search;
  options.effort = 0.06;  // just enough for weights to be sought
  const Cover cover = trial.solve(trial.k, options);
  const bool certified = cover.certificate != Certificate{};
  if (certified) require_proof(trial, cover.certificate, trial.k, cover.lower_bound);
  const double reached = std::min(cover.radius, trial.cover.radius);
  require(cover.lower_bound <= reached + trial.margin(reached),
          "the lower bound by {} is {}, and a layout reaches {}", cover.bound, cover.lower_bound,
          reached);
  if (!trial.is_roomy(cover.radius)) return certified;
  const double asked = cover.radius * random.log_uniform(1.02, 1.2);
  const Cover few = judged_fewest(trial, asked, options);
  require_proven_count(trial, few, asked);
  require(few.min_disks <= trial.k, "{} disks are said to be needed at radius {}, but {} do",
          *few.min_disks, asked, trial.k);
  Options unlinked = options;
  unlinked.siting.networks = any_networks;
  unlinked.siting.need_gateways = false;
  // A proof ends once it is within 0.2% of the radius reached.
  const double looser = trial.solve(trial.k, unlinked).lower_bound;
  require(trial.task.sides || looser <= 1.002 * cover.lower_bound + trial.margin(looser),
          "the lower bound is {}, and {} with no links", cover.lower_bound, looser);
  return certified || few.count_certificate != Certificate{};
}

bool refusal(const Trial& trial, Random& random) {
  const double asked = trial.cover.radius * random.log_uniform(0.4, 1);
  if (!trial.is_roomy(asked)) return false;
  try {
    judged_fewest(trial, asked, trial.options);
    return false;
  } catch (const InputError& error) {
    const std::string message = error.what();
    // Disks may have to reach across a strait, and then no count need do.
    if (trial.is_plain() && error.kind() == InputError::Kind::unreachable && !error.place())
      return false;
    require(error.kind() == InputError::Kind::unreachable && error.place(),
            "a refusal is of another kind, or has no place: {}", message);
    require(trial.task.distance(trial.task.region, *error.place()) <= trial.margin(asked),
            "the place of a refusal is not in the region: {}", message);
    const std::optional<double> remedy = error.remedy().radius;
    require(remedy || error.remedy().networks, "a refusal has no remedy: {}", message);
    if (!remedy) return true;
    require(*remedy > asked, "a refusal suggests no larger radius: {}", message);
    judged_fewest(trial, *remedy, trial.options);
  }
  return true;
}

bool by_trial(const Trial& trial, Random& random) {
  const sited::Task& task = trial.task;
  const sited::Terrain terrain(task);
  if (trial.is_plain() || !terrain.has_only_points() || !trial.is_roomy(trial.cover.radius))
    return false;
  std::vector<Point> points;
  for (const Point point : terrain.points()) {
    const sited::Footing footing = terrain.footing(point, 0);
    if (footing == sited::Footing::close_call) return false;
    if (footing == sited::Footing::allowed) points.push_back(point);
  }
  if (points.size() + task.sites().size() > sited::most_on_trial) return false;
  // The fewest that surely do with a radius below this one.
  const auto fewest_below = [&](double radius) {
    return sited::fewest_by_trial(task, {}, points, radius - trial.margin(radius))
        .value_or(max_sites);
  };
  require(fewest_below(trial.cover.lower_bound) > trial.k,
          "a choice of points beats the lower bound {}", trial.cover.lower_bound);

  Options options = trial.options;
  options.method = Method::search;
  options.effort = 0.1;
  const Cover found = trial.solve(trial.k, options);
  const double best = found.radius;
  require(fewest_below(best * (1 - 1e-6)) > trial.k,
          "a choice of points beats the search's radius {}", best);

  const std::optional<std::size_t> enough = sited::fewest_by_trial(
      task, {}, points,
      best * (1 + 2e-15) - 4 * task.tolerance - task.slack(0) / std::min(task.link_ratio, 1.0));
  require(new_centers(found) <= enough.value_or(max_sites), "{} points reach {}, and so do fewer",
          new_centers(found), best);
  const double asked = best * (random.chance(0.3) ? 1 : random.log_uniform(0.5, 1.5));
  const std::size_t fewest = fewest_below(asked);
  try {
    const Cover cover = judged_fewest(trial, asked, options);
    require(new_centers(cover) <= fewest, "fewest_disks({}) takes {} points, and {} do", asked,
            new_centers(cover), fewest);
    require(*cover.min_disks <= fewest_below(asked),
            "fewest_disks({}) says that {} points are needed, and fewer do", asked,
            *cover.min_disks);
  } catch (const InputError& error) {
    require(fewest == max_sites, "{} points do at radius {}, but: {}", fewest, asked, error.what());
  }
  return true;
}

}  // namespace cdcp::props
