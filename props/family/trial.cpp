#include "trial.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "cdcp_oracle/ground.hpp"

namespace cdcp::props {
namespace {

using namespace generators;
namespace ground = oracle::ground;
namespace sited = oracle::sited;

template <typename AnyRegion, typename... HowSidesRun>
AnyRegion region_of(const Scene& scene, HowSidesRun... sides) {
  if (scene.cover == Region::Kind::area) return AnyRegion(scene.region, sides...);
  if (scene.cover == Region::Kind::points)
    return AnyRegion::of_points(vertices(scene.region), sides...);
  std::vector<Line> lines;
  for (const Polygon& part : scene.region) lines.push_back(part.outer);
  return AnyRegion::of_lines(lines, sides...);
}

std::vector<Point> places_of(const sited::Task& task) {
  std::vector<Point> places = vertices(task.region);
  for_each_place(task.siting, [&](Point place) { places.push_back(place); });
  return places;
}

void require_no_ground(const Trial& trial, const InputError& refusal) {
  const sited::Terrain terrain(trial.task);
  for (const Point place : places_of(trial.task)) {
    require(terrain.footing(place, 0) != sited::Footing::allowed,
            "a center may stand at ({}, {}), but: {}", place.x, place.y, refusal.what());
  }
}

// At a large enough radius, nothing else stands in the way of an answer.
bool may_lack_sites(const Trial& trial) {
  const sited::Terrain terrain(trial.task);
  std::size_t room = terrain.has_room() ? trial.k : 0;
  for (const Point point : terrain.points())
    room += terrain.footing(point, 0) == sited::Footing::allowed ? 1 : 0;
  return trial.task.siting.backup > 0 &&
         trial.task.sites().size() + std::min(room, trial.k) <= trial.task.siting.backup;
}

// From its first vertex. For a region of one point, that of the whole scene.
double span_of(const sited::Task& task) {
  double span = 0;
  for (const std::vector<Point>& places : {vertices(task.region), places_of(task)}) {
    for (const Point place : span > 0 ? std::vector<Point>() : places)
      span = std::max(span, task.apart(places[0], place));
  }
  return span;
}

}  // namespace

PreparedProblem Trial::prepared(const Siting& siting) const {
  if (own && own->siting() == siting) return *own;
  return std::visit([&](const auto& any) { return PreparedProblem(any, siting); }, region);
}

Cover Trial::solve(std::size_t count, const Options& with) const {
  Cover found = prepared(with.siting).solve(count, with);
  if (tamper_proof) tamper_proof(found);
  return found;
}

Cover Trial::fewest_disks(double radius, const Options& with) const {
  Cover found = prepared(with.siting).fewest_disks(radius, with);
  if (tamper_proof) tamper_proof(found);
  return found;
}

std::optional<Cover> Trial::most_covered(double radius, Options with) const {
  with.siting.share = with.siting.share.value_or(1);
  try {
    Cover found = prepared(with.siting).most_covered(k, radius, with);
    if (tamper_proof) tamper_proof(found);
    return found;
  } catch (const InputError& error) {
    if (error.kind() != InputError::Kind::unreachable) throw;
    return std::nullopt;
  }
}

Trial Trial::under(const Siting& siting) const {
  Trial other = *this;
  other.task.siting = other.options.siting = siting;
  other.own = prepared(siting);
  return other;
}

double Trial::lower_bound(std::size_t count, const Siting& siting) const {
  return prepared(siting).lower_bound(count, task.link_ratio);
}

Verdict Trial::verify(std::span<const Point> centers, std::optional<double> radius) const {
  Verdict verdict = prepared(task.siting).verify(centers, radius, task.link_ratio, 1);
  if (tamper) tamper(verdict);
  return verdict;
}

Verdict Trial::verify(const Cover& answer) const {
  const PreparedProblem problem = prepared(answer.siting);
  Verdict verdict = problem.verify(answer, 1);
  require(task.sides || problem.confirm(answer, 1) == verdict.ok(),
          "confirm() disagrees with verify()");
  if (tamper) tamper(verdict);
  return verdict;
}

double Trial::as_stated(double radius) const {
  const auto* ground = std::get_if<GeoRegion>(&region);
  const bool is_measured =
      k + task.sites().size() <= 100 && !method_info(options.method).follows_paper;
  return (radius + margin(radius)) * (ground == nullptr ? 1 : is_measured ? 1 + 1e-5 : 1.25);
}

double Trial::margin(double radius) const {
  return 4 * task.slack(radius) / std::min(task.link_ratio, 1.0);
}

Point Trial::some_place(Random& random) const {
  const Point base = random.pick(random.chance(0.3) ? cover.centers : places_of(task));
  if (random.chance(0.35)) return base;
  const double away = random.chance(0.3)
                          ? task.slack(cover.radius) * random.log_uniform(0.1, 100)
                          : std::min(cover.radius, task.sides ? 5e5 : HUGE_VAL) * 2 * random.unit();
  const double turns = random.unit();
  if (task.sides) return ground::travel(base, {away, 2 * std::numbers::pi * turns});
  return {base.x + away * direction(turns).x, base.y + away * direction(turns).y};
}

void Trial::require_sound(std::string_view what, std::optional<std::size_t> count,
                          const Cover& answer) const {
  for (const oracle::Fault& fault : sited::judge(task, count, answer))
    throw Violation{fmt::format("{}: {}", what, fault.message), fault.place};
}

std::optional<Trial> start_trial(const Scene& scene, std::optional<Sides> sides, std::size_t k,
                                 Options options, const std::function<void(Cover&)>& tamper) {
  const Siting& siting = options.siting = scene.siting;
  sited::Task task{sited::as_rings(scene.region, scene.cover),
                   siting,
                   options.link_ratio,
                   sides,
                   0,
                   scene.cover};
  const bool has_sites = !task.sites().empty();
  if (k == 0 && !has_sites) return std::nullopt;
  if ((siting.need_gateways || siting.max_hops) && siting.gateways.empty()) return std::nullopt;
  if (sides == Sides::geodesic &&
      ((scene.cover == Region::Kind::area && ground::is_tangled(scene.region)) ||
       ground::is_tangled(siting.allowed.polygons) || ground::is_tangled(siting.avoid))) {
    return std::nullopt;
  }
  Trial trial{Region{Point{}}, std::move(task), k, options};
  if (sides) {
    const auto region = region_of<GeoRegion>(scene, *sides);
    trial.task.tolerance = region.tolerance();
    trial.task.middle = region.to_lonlat({});
    trial.region = region;
  } else {
    trial.region = region_of<Region>(scene);
  }
  trial.own = trial.prepared(siting);
  if (scene.most_within) trial.budget_radius = *scene.most_within * span_of(trial.task);
  try {
    trial.cover = trial.solve(k, options);
  } catch (const InputError& error) {
    // A convex shape may gain a dent on the ground.
    if (error.kind() == InputError::Kind::not_convex && sides &&
        !std::get<GeoRegion>(trial.region).plane().is_convex()) {
      trial.options.method = options.method = Method::strips;
    } else {
      if (error.kind() == InputError::Kind::unreachable && may_lack_sites(trial))
        return std::nullopt;
      if (error.kind() != InputError::Kind::unreachable || k == 0 || siting.avoid.empty()) throw;
      require_no_ground(trial, error);
      if (!has_sites) return std::nullopt;
      trial.k = 0;
    }
    trial.cover = trial.solve(trial.k, options);
  }
  if (tamper) tamper(trial.cover);
  const Cover& cover = trial.cover;
  require(cover.link_ratio == options.link_ratio && cover.method == options.method &&
              cover.siting == siting && !cover.cut_short,
          "the answer misstates its method, link ratio or siting, or claims to be cut short");
  trial.faults = sited::judge(trial.task, trial.k, cover);
  return trial;
}

}  // namespace cdcp::props
