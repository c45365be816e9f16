// The fewest new centers for a radius, refusals, and tiny cases against every choice of points.
#include <algorithm>

#include "trial.hpp"

namespace cdcp::props {
namespace {

using generators::Random;
namespace sited = oracle::sited;

std::size_t new_centers(const Cover& cover) { return cover.centers.size() - cover.existing; }

Cover judged_fewest(const SitedTrial& trial, double radius, const Options& options) {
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

void require_proof(const SitedTrial& trial, const Certificate& certificate, std::size_t k,
                   double radius) {
  sited::Charted charted;
  if (const auto* region = std::get_if<GeoRegion>(&trial.region)) {
    const double moves = 2 * (region->side_error() + 1e-7) / std::min(trial.task.link_ratio, 1.0);
    charted = {region->to_lonlat({}), radius * region->max_scale() + moves};
  }
  if (const auto fault = sited::check_proof(trial.task, certificate, k, radius, charted))
    throw Violation{fault->message, fault->place};
}

void require_proven_count(const SitedTrial& trial, const Cover& cover, double asked) {
  const std::size_t least = *cover.min_disks;
  if (cover.count_certificate != Certificate{})
    return require_proof(trial, cover.count_certificate, least - 1, asked);
  require(least <= (trial.task.sites().empty() ? 1 : 0) ||
              trial.lower_bound(least - 1, trial.task.siting) >= asked - trial.margin(asked),
          "fewest_disks({}) rules out {} new centers with no proof", asked, least - 1);
}

// The number in "…, and 12.5 would do".
std::optional<double> suggested_radius(const std::string& message) {
  const std::size_t end = message.find(" would do");
  const std::size_t start = message.rfind(", and ", end);
  if (end == std::string::npos || start == std::string::npos) return std::nullopt;
  return std::stod(message.substr(start + 6));
}

}  // namespace

bool sited_fewest(const SitedTrial& trial, Random& random) {
  if (!trial.is_roomy(trial.cover.radius)) return false;
  // Samples of continuous ground may miss the one place that serves at the very least radius.
  const bool exact = sited::Terrain(trial.task).has_only_points() && random.chance(0.3);
  const double asked = trial.cover.radius * (exact ? 1 : random.log_uniform(1.02, 1.5));
  const Cover cover = judged_fewest(trial, asked, trial.options);
  const std::size_t least = *cover.min_disks;
  require(least <= new_centers(trial.cover),
          "fewest_disks({}) says that {} new centers are needed, but {} do", asked, least,
          new_centers(trial.cover));
  require_proven_count(trial, cover, asked);
  return true;
}

bool sited_certificates(const SitedTrial& trial, Random& random) {
  if (trial.k == 0 || trial.k > 8 || !trial.is_roomy(trial.cover.radius)) return false;
  Options options = trial.options;
  options.method = Method::search;
  options.effort = 0.06;  // just enough for weights to be sought
  const Cover cover = trial.solve(trial.k, options);
  const bool certified = cover.certificate != Certificate{};
  if (certified) require_proof(trial, cover.certificate, trial.k, cover.lower_bound);
  if (!trial.is_roomy(cover.radius)) return certified;
  const double asked = cover.radius * random.log_uniform(1.02, 1.2);
  const Cover few = judged_fewest(trial, asked, options);
  require_proven_count(trial, few, asked);
  return certified || few.count_certificate != Certificate{};
}

bool sited_refusal(const SitedTrial& trial, Random& random) {
  const double asked = trial.cover.radius * random.log_uniform(0.4, 1);
  if (!trial.is_roomy(asked)) return false;
  try {
    judged_fewest(trial, asked, trial.options);
    return false;
  } catch (const InputError& error) {
    const std::string message = error.what();
    require(error.kind() == InputError::Kind::unreachable && error.place(),
            "a refusal is of another kind, or has no place: {}", message);
    require(trial.task.distance(trial.task.region, *error.place()) <= trial.margin(asked),
            "the place of a refusal is not in the region: {}", message);
    const std::optional<double> remedy = suggested_radius(message);
    require(remedy || message.find("--networks") != std::string::npos,
            "a refusal has no remedy: {}", message);
    if (!remedy) return true;
    require(*remedy > asked, "a refusal suggests no larger radius: {}", message);
    judged_fewest(trial, *remedy, trial.options);
  }
  return true;
}

bool sited_by_trial(const SitedTrial& trial, Random& random) {
  const sited::Task& task = trial.task;
  const sited::Terrain terrain(task);
  if (!terrain.has_only_points() || !trial.is_roomy(trial.cover.radius)) return false;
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
  const double best = trial.solve(trial.k, options).radius;
  require(fewest_below(best * (1 - 1e-6) / trial.stretch) > trial.k,
          "a choice of points beats the search's radius {}", best);

  const double asked = best * (random.chance(0.3) ? 1 : random.log_uniform(0.5, 1.5));
  const std::size_t fewest = fewest_below(asked / trial.stretch);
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
