// The library in longitude and latitude, against the geodesic oracle.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "cdcp_generators/families.hpp"
#include "siting/trial.hpp"
#include "trial.hpp"

namespace cdcp::props {
namespace {

namespace ground = oracle::ground;

Verdict audited(const GroundTrial& trial, const std::vector<Point>& centers,
                std::optional<double> radius) {
  const double link_ratio = trial.input.link_ratio;
  Verdict verdict = verify(trial.region, centers, radius, link_ratio, 1);
  if (trial.tampering.verdict) trial.tampering.verdict(verdict);
  require(verdict.radius == radius.value_or(verdict.needed_radius), "the verdict is for radius {}",
          verdict.radius);
  const ground::Accuracy accuracy{trial.region.tolerance(), trial.region.side_error()};
  if (const auto fault = ground::judge(trial.land, centers, link_ratio, verdict, accuracy))
    throw Violation{fault->message, fault->place};
  return verdict;
}

void check_reached(const GroundTrial& trial, const Verdict& verdict) {
  if (!verdict.inside) return;
  const double link_ratio = trial.input.link_ratio;
  const double bound = lower_bound(trial.region, verdict.group.size(), link_ratio);
  // Each end of a link may be outside by the tolerance.
  const double reached = verdict.needed_radius;
  require(bound <= reached + 2 * trial.slack(reached) / std::min(link_ratio, 1.0),
          "the lower bound is {}, and a layout reaches {}", bound, reached);
}

// Measures the centers, and judges them just either side of where the verdict changes.
void check_edges(const GroundTrial& trial, const std::vector<Point>& centers, Random& random) {
  const Verdict free = audited(trial, centers, std::nullopt);
  require(free.covered && free.connected, "the layout fails at the radius that it needs");
  check_reached(trial, free);
  const double miss = (random.chance(0.5) ? 0.45 : 1.55) * trial.region.tolerance();
  const double radii[] = {free.cover_radius - miss,
                          (free.longest_link - miss) / trial.input.link_ratio,
                          free.needed_radius * (1 - random.log_uniform(1e-7, 1))};
  audited(trial, centers, std::max(0.0, random.pick(radii)));
}

Point near_shore(const GroundTrial& trial, Random& random) {
  const Point shore = random.pick(ground::outline(trial.land, 7));
  const double away = trial.region.tolerance() * random.log_uniform(0.1, 20);
  return ground::travel(shore, {away, 2 * std::numbers::pi * random.unit()});
}

}  // namespace

std::optional<GroundTrial> start_ground_trial(const Case& input, const Options& options,
                                              const Tampering& tampering) {
  const ground::Land land{input.region, input.sides == Sides::straight};
  // Sides that nearly touched in the plane may cross on the ground. The library then refuses the
  // outline, or takes it as a map would draw it.
  if (!land.straight && ground::is_tangled(land.parts)) return std::nullopt;
  const GeoRegion region(input.region, input.sides.value());
  GroundTrial trial{input, tampering, land, region, options, {}, {}};
  try {
    trial.cover = solve(region, input.k, options);
  } catch (const InputError& error) {
    // A convex shape may gain a dent on the ground.
    if (error.kind() != InputError::Kind::not_convex || region.plane().is_convex()) throw;
    trial.options.method = Method::strips;
    trial.cover = solve(region, input.k, trial.options);
  }
  if (tampering.answer) tampering.answer(trial.cover);
  require(trial.cover.link_ratio == input.link_ratio && trial.cover.method == trial.options.method,
          "the answer misstates its method or link ratio");
  trial.faults = ground::judge(land, input.k, trial.cover, region.tolerance());
  return trial;
}

bool ground_promises(const GroundTrial& trial, Random& /*random*/) {
  require_no_faults("the answer", trial.faults);
  return true;
}

bool ground_region(const GroundTrial& trial, Random& random) {
  const GeoRegion& region = trial.region;
  const std::vector<Point> shore = ground::outline(trial.land, 16);
  const ground::Chart chart{region.to_lonlat({})};
  const ground::Chart rival = ground::chart_of(shore);
  double reach = 0;
  double rival_reach = 0;
  double perimeter = 0;
  for (std::size_t i = 0; i < shore.size(); ++i) {
    reach = std::max(reach, ground::apart(chart.middle, shore[i]));
    rival_reach = std::max(rival_reach, ground::apart(rival.middle, shore[i]));
    if (i % 16 != 0) perimeter += ground::apart(shore[i - 1], shore[i]) * 16 / 15;
  }
  const double tolerance = 1e-6 + 1e-7 * reach;
  require_near("the tolerance", region.tolerance(), tolerance, tolerance / 100);
  require(region.side_error() < tolerance, "the side error is {}", region.side_error());
  // The middle is that of the vertices, which straight sides may bow away from.
  require(trial.land.straight || reach <= rival_reach + tolerance,
          "the outline reaches {} m from the middle, and only {} from another place", reach,
          rival_reach);
  const double angle = reach / 6'356'752;
  require_near("the greatest scale", region.max_scale(), reach > 0 ? angle / std::sin(angle) : 1,
               1e-12 + angle * angle / 300);

  const Point probe = random.pick(shore);
  const Point image = region.to_plane(probe);
  const Point expected = chart.to_plane(probe);
  // Next to a pole, rounding decides which way is north.
  require_near("a point's distance from the middle", std::hypot(image.x, image.y),
               std::hypot(expected.x, expected.y), tolerance / 2);
  require_near("the error of a round trip", ground::apart(region.to_lonlat(image), probe), 0, 1e-7);
  const Point on_plane = region.plane().nearest(image);
  require_near("a side's distance from the plane",
               std::hypot(on_plane.x - image.x, on_plane.y - image.y), 0,
               region.side_error() + 2e-7 + 1e-10 * reach);

  const double excess = region.area() - ground::area(trial.land);
  const double leeway = perimeter * (tolerance + 1e-6 * perimeter);
  require(excess <= leeway && (excess >= -leeway || trial.land.parts.size() > 1),
          "the area is {}, and the oracle finds {}", region.area(), region.area() - excess);
  const bool triangle = !trial.land.straight && generators::vertices(trial.land.parts).size() <= 3;
  require(region.plane().is_convex() || !triangle || trial.land.parts.size() > 1,
          "a triangle is taken not to be convex");
  return true;
}

bool ground_bound(const GroundTrial& trial, Random& /*random*/) {
  const Case& input = trial.input;
  const Cover& cover = trial.cover;
  const double slack = trial.slack(cover.radius) / std::min(input.link_ratio, 1.0);
  require_near("lower_bound()", lower_bound(trial.region, input.k, input.link_ratio),
               cover.lower_bound, slack);
  // The answer's radius is the projection's. On the ground its centers need less.
  const double reached = audited(trial, cover.centers, std::nullopt).needed_radius;
  require(cover.lower_bound <= reached + 2 * slack,
          "the lower bound is {}, and the centers reach {}", cover.lower_bound, reached);
  if (input.link_ratio == 1 && trial.region.plane().is_convex()) {
    require(cover.radius <= 2.81 * (trial.region.max_scale() * cover.lower_bound + 3 * slack),
            "the radius {} is over 2.81 times the lower bound {}", cover.radius, cover.lower_bound);
  }
  return true;
}

bool ground_fewest(const GroundTrial& trial, Random& random) {
  // Below this, the number of disks depends on the error of the sides.
  if (trial.cover.radius < roomy_ulps * trial.region.tolerance()) return false;
  const double asked = trial.cover.radius * (random.chance(0.3) ? 1 : random.log_uniform(1, 1.5));
  const Cover cover = fewest_disks(trial.region, asked, trial.options);
  const std::size_t count = cover.centers.size();
  const std::string what = fmt::format("fewest_disks({})", asked);
  require(cover.link_ratio == trial.input.link_ratio && cover.radius <= asked,
          "{} has radius {} and link ratio {}", what, cover.radius, cover.link_ratio);
  require_no_faults(what, ground::judge(trial.land, count, cover, trial.region.tolerance()));
  const std::size_t least = cover.min_disks.value_or(0);
  require(least >= 1 && least <= std::min(count, trial.input.k),
          "{} says that {} disks are needed, and {} do", what, least,
          std::min(count, trial.input.k));
  require(least == 1 || lower_bound(trial.region, least - 1, cover.link_ratio) >= asked,
          "{} rules out {} disks with no proof", what, least - 1);
  return true;
}

bool ground_certificates(const GroundTrial& trial, Random& random) {
  const Case& input = trial.input;
  return sited_certificates(
      {.region = trial.region,
       .task = {input.region, {}, input.link_ratio, input.sides, trial.region.tolerance()},
       .k = input.k,
       .options = trial.options,
       .cover = trial.cover,
       .tamper_proof = trial.tampering.proof},
      random);
}

bool ground_verify_layout(const GroundTrial& trial, Random& random) {
  if (trial.input.layout.empty()) return false;
  check_edges(trial, trial.input.layout, random);
  return true;
}

bool ground_verify_edges(const GroundTrial& trial, Random& random) {
  std::vector<Point> centers = trial.cover.centers;
  for (std::size_t extra = random.below(5); extra > 0; --extra)
    centers.push_back(near_shore(trial, random));
  check_edges(trial, centers, random);
  return true;
}

bool ground_verify_answer(const GroundTrial& trial, Random& random) {
  const Verdict verdict = verify(trial.region, trial.cover, 1);
  require(verdict.ok(),
          "the oracle accepts the answer, but covered = {}, connected = {}, inside = {}",
          verdict.covered, verdict.connected, verdict.inside);

  Cover spoiled = trial.cover;
  if (!spoiled.links.empty() && random.chance(0.3)) {
    const std::size_t k = spoiled.centers.size();
    const std::size_t link = random.below(k - 1);
    spoiled.links[link].to = static_cast<std::uint32_t>(random.below(k + 1));
  } else {
    const Verdict needs =
        verify(trial.region, spoiled.centers, std::nullopt, spoiled.link_ratio, 1);
    const double edge =
        random.chance(0.5) ? needs.cover_radius : needs.longest_link / spoiled.link_ratio;
    const double miss = random.chance(0.5) ? trial.slack(edge) * random.log_uniform(0.1, 100)
                                           : edge * random.log_uniform(1e-6, 1e-2);
    spoiled.radius = std::max(0.0, edge - miss);
  }
  Verdict judged = verify(trial.region, spoiled, 1);
  if (trial.tampering.verdict) trial.tampering.verdict(judged);
  // A no must be right. A yes may miss by twice the slack: once in measuring, and once forgiven.
  const auto allowance = [&](bool said) {
    return said ? 2 * trial.slack(spoiled.radius) : -2 * ground::slack(1e-6, spoiled.radius);
  };
  const double radius = spoiled.radius + allowance(judged.covered);
  require(judged.covered ==
              (radius >= 0 && !ground::deepest_gap(trial.land, spoiled.centers, radius, 1e-6)),
          "covered is {} for the answer at radius {}", judged.covered, spoiled.radius);
  const double reach = spoiled.link_ratio * spoiled.radius + allowance(judged.connected);
  require(judged.connected == ground::spans(spoiled.centers, spoiled.links, reach),
          "connected is {} for the answer at radius {}", judged.connected, spoiled.radius);
  return true;
}

}  // namespace cdcp::props
