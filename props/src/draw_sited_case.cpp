// Cases with siting options, or with lines or points to cover.
#include <algorithm>

#include "case.hpp"
#include "cdcp_generators/globe.hpp"
#include "cdcp_generators/transforms.hpp"

namespace cdcp::props {
namespace {

using namespace generators;

constexpr std::size_t most_sited_disks = 40;
constexpr std::size_t most_sited_vertices = 30;
constexpr double share_with_rules = 0.5;

Scene displaced(Scene scene, Random& random) {
  const double turns = random.chance(0.5) ? random.unit() : 0;
  const double scale = random.chance(0.5) ? random.log_uniform(1e-9, 1e9) : 1;
  const double away = random.chance(0.4) ? scale * random.log_uniform(1, 1e8) : 0;
  const Point way = direction(random.unit());
  return transformed(std::move(scene), [&](Parts all) {
    return moved(scaled(turned(std::move(all), turns), scale), {away * way.x, away * way.y});
  });
}

Scene on_earth(Scene scene, Sides sides, Random& random) {
  // Long sides take thousands of chords.
  const double reach = random.chance(scene.cover == Region::Kind::points ? 0.4 : 0.03)
                           ? random.log_uniform(30'000, 2'000'000)
                           : random.log_uniform(5, 30'000);
  const double longitude = random.chance(0.2) ? 180 : random.uniform(-180, 180);
  const double highest = sides == Sides::geodesic ? 90 : 80;
  const Point middle{longitude, random.chance(0.1) ? highest : random.uniform(-highest, highest)};
  return transformed(std::move(scene), [&](Parts all) {
    return (sides == Sides::straight ? on_map : on_globe)(std::move(all), middle, reach);
  });
}

}  // namespace

Case draw_sited_case(std::uint64_t seed, Scope scope) {
  Random random(seed);
  const bool on_ground = scope.crs ? scope.crs == Crs::lonlat : random.chance(0.2);
  const Family family = random.pick(families());
  const std::size_t n = random.log_count(3, most_sited_vertices);
  Scene scene = draw_scene(generate(family, n, random.bits()), on_ground ? 30 : 1e4, random);
  Case drawn{.region = {},
             .k = random.log_count(1, std::min(most_sited_disks, scope.max_k)),
             .family = std::string(family.name)};
  if (on_ground) {
    drawn.sides = random.chance(0.5) ? Sides::straight : Sides::geodesic;
    scene = on_earth(std::move(scene), *drawn.sides, random);
  } else if (random.chance(0.6)) {
    scene = displaced(std::move(scene), random);
  }
  const bool has_sites = !scene.siting.existing.empty() || !scene.siting.gateways.empty();
  if (has_sites && random.chance(0.15)) drawn.k = 0;
  // An outside solver gets the options of version 3, which are all that it has been told of.
  if (scope.outside) scene.siting.need_gateways = false;
  if (Random rules(Random(~seed).bits()); !scope.outside && rules.chance(share_with_rules)) {
    scene = with_rules(std::move(scene), rules);
    drawn.most_within = scene.most_within;
  }
  drawn.region = std::move(scene.region);
  drawn.siting = std::move(scene.siting);
  if (scene.cover != Region::Kind::area) drawn.cover = scene.cover;
  MethodInfo method = random.pick(methods());
  while (!method.supports_siting) method = random.pick(methods());
  drawn.method = method.method;
  drawn.link_ratio = scope.link_ratio.value_or(draw_link_ratio(random));
  drawn.effort = random.log_uniform(0.0002, 0.01);
  drawn.seed = random.bits();
  return drawn;
}

}  // namespace cdcp::props
