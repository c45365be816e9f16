// Answers with a given number of new centers.
#include <algorithm>

#include "trial.hpp"

namespace cdcp::props {

using generators::Random;

bool never_worse(const Trial& trial, Random& /*random*/) {
  const auto is_convex = [](const auto& any) {
    if constexpr (std::is_same_v<decltype(any), const Region&>) {
      return any.is_convex();
    } else {
      return any.plane().is_convex();
    }
  };
  bool applied = false;
  for (const MethodInfo& rival : methods()) {
    // paper-plain gives paper's radius, slowly.
    if (rival.method >= trial.options.method || rival.method == Method::paper_plain) continue;
    if ((rival.needs_convex && !std::visit(is_convex, trial.region)) ||
        (!rival.supports_siting && !trial.is_plain()))
      continue;
    Options options = trial.options;
    options.method = rival.method;
    const double radius = trial.solve(trial.k, options).radius;
    const double allowed =
        trial.is_plain() && !trial.task.sides ? trial.task.slack(radius) : trial.margin(radius);
    require(trial.cover.radius <= radius + allowed, "the radius is {}, and {} gives {}",
            trial.cover.radius, rival.name, radius);
    applied = true;
  }
  return applied;
}

bool radius_is_measured(const Trial& trial, Random& /*random*/) {
  // A pattern's radius is constructed, and its disks may have room to spare.
  if (trial.is_plain() || trial.k > 100) return false;
  const double needed = trial.verify(trial.cover).needed_radius;
  require(trial.cover.radius <= trial.as_stated(needed),
          "the radius is {}, and its centers need only {}", trial.cover.radius, needed);
  return true;
}

bool ignores_far_ground(const Trial& trial, Random& /*random*/) {
  const Region* region = std::get_if<Region>(&trial.region);
  if (region == nullptr || method_info(trial.options.method).follows_paper ||
      trial.task.siting.allowed != Allowed{})
    return false;
  const Point corner = region->bounds().max;
  const double size = region->diameter();
  if (!trial.is_roomy(size) || size + std::max(corner.x, corner.y) > max_coordinate / 8)
    return false;
  Options options = trial.options;
  options.siting.avoid.push_back({{{corner.x + size, corner.y + size},
                                   {corner.x + 2 * size, corner.y + size},
                                   {corner.x + size, corner.y + 2 * size}}});
  const double radius = trial.solve(trial.k, options).radius;
  require(radius == trial.cover.radius,
          "forbidden ground far away changes the radius from {} to {}", trial.cover.radius, radius);
  return true;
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
  Cover again = trial.solve(trial.k, options);
  require(again.seed == options.seed && again.effort == options.effort,
          "the answer misstates its seed or its effort");
  again.seed = trial.cover.seed;
  again.effort = trial.cover.effort;
  require_same_bits(again, trial.cover, options.threads);
  require(orderly, "progress went backwards, or past 1");
  return true;
}

bool stops_early(const Trial& trial, Random& random) {
  if (method_info(trial.options.method).follows_paper) return false;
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

bool paper_refuses(const Trial& trial, Random& random) {
  if (trial.is_plain()) return false;
  for (const MethodInfo& method : methods()) {
    if (!method.follows_paper) continue;
    Options options = trial.options;
    options.method = method.method;
    std::string refused;
    try {
      (void)(random.chance(0.5) ? trial.solve(trial.k, options)
                                : trial.fewest_disks(trial.cover.radius + 1, options));
    } catch (const InputError& error) {
      refused = error.what();
    }
    require(refused.find("siting") != std::string::npos, "{} does not refuse for the siting: {}",
            method.name, refused);
  }
  return true;
}

}  // namespace cdcp::props
