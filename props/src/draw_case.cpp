#include <algorithm>
#include <cmath>
#include <numbers>

#include "case.hpp"
#include "cdcp_generators/transforms.hpp"
#include "cdcp_oracle/oracle.hpp"

namespace cdcp::props {
namespace {

using namespace generators;

constexpr std::size_t many_disks = 200;
constexpr std::size_t most_vertices = 1000;
constexpr double extreme = 1e9;
constexpr double ground_share = 0.05;
constexpr double sited_share = 0.1;

// Sizes are log-uniform, with extra weight at the far end: a fault that begins just below the
// largest size would otherwise take thousands of cases to meet.
std::size_t draw_count(std::size_t least, std::size_t most, Scope scope, Random& random) {
  if (random.chance(scope.outside ? 0.08 : 0.01)) {
    return random.chance(0.4) ? most : most - random.below(std::max<std::size_t>(most / 4, 1));
  }
  return random.log_count(least, most);
}

double draw_factor(double most, Random& random) {
  return random.log_uniform(random.chance(0.15) ? std::max(1.0, most / 4) : 1, most);
}

const Family& draw_family(bool convex, Random& random) {
  while (true) {
    const Family& family = families()[random.below(families().size())];
    if (family.convex == convex) return family;
  }
}

// A point, a segment, or a ring that runs along a line and back.
Parts collapsed(Parts region, Random& random) {
  Ring& ring = region.front().outer;
  ring.resize(random.pick(std::vector<std::size_t>{1, 2, ring.size()}));
  for (Point& vertex : ring) vertex.y = 0;
  return region;
}

Parts displaced(Parts region, Scope scope, Random& random) {
  const oracle::Measures plain = oracle::measure(region);
  double aspect = plain.width > 0 ? plain.diameter / plain.width : 1;
  if (aspect < 100 && random.chance(0.35)) {
    const double squeeze = draw_factor(extreme / aspect, random);
    region = squeezed(std::move(region), squeeze);
    aspect *= squeeze;
  }
  if (random.chance(0.7)) {
    const double turns = random.chance(0.15) ? random.log_uniform(1e-16, 1e-3) : random.unit();
    region = turned(std::move(region), turns);
  }
  double scale = 1;
  if (!scope.outside && random.chance(0.05)) {
    scale = random.log_uniform(1e-280, 1e80);
  } else if (random.chance(0.6)) {
    scale = draw_factor(extreme, random);
    if (random.chance(0.5)) scale = 1 / scale;
  }
  region = scaled(std::move(region), scale);
  if (random.chance(0.5)) {
    // 1e12 widths from the origin, a region is still a few thousand ulp wide.
    const double farthest = scope.outside ? std::clamp(1e12 / aspect, 1.0, extreme) : extreme;
    const double offset = draw_factor(farthest, random) * scale * plain.diameter;
    const Point way = direction(random.unit());
    region = moved(std::move(region), {offset * way.x, offset * way.y});
  }
  return region;
}

Parts rewritten(Parts region, bool plain, Random& random) {
  const std::size_t n = vertices(region).size();
  if (n < most_vertices && random.chance(plain ? 0.1 : 0.3)) {
    const std::size_t extra = random.log_count(1, std::min(3 * n, most_vertices - n));
    region = roughened(std::move(region), extra, random);
  }
  if (random.chance(0.4)) region = reversed(std::move(region));
  if (random.chance(0.5)) region = restarted(std::move(region), random.below(n));
  return region;
}

// The first of the library's own kind of case that is fair.
Case draw_on_request(std::uint64_t seed, Scope scope) {
  scope.crs = scope.crs.value_or(Crs::planar);
  for (Random random(seed);;) {
    Case drawn = (scope.sited == true ? draw_sited_case : draw_ground_case)(random.bits(), scope);
    if (!(scope.non_convex || family_named(drawn.family).convex) || !is_fair(drawn)) continue;
    drawn.layout.clear();
    drawn.seed >>= 33;
    if (scope.fewest) drawn.radius = reachable_radius(drawn);
    return drawn;
  }
}

}  // namespace

double draw_link_ratio(Random& random) {
  if (random.chance(0.5)) return 1;
  // The ends of the range, and the two ratios at which the best pattern changes.
  const double special[] = {min_link_ratio, 0.5, std::numbers::sqrt3, 2, 2, max_link_ratio};
  if (random.chance(0.4)) return random.pick(special);
  return random.chance(0.8) ? random.log_uniform(0.3, 3)
                            : random.log_uniform(min_link_ratio, max_link_ratio);
}

Case draw_case(std::uint64_t seed, Scope scope) {
  if (scope.outside && (scope.sited == true || scope.crs == Crs::lonlat))
    return draw_on_request(seed, scope);
  Random kind(~seed);
  const bool by_chance = kind.chance(ground_share);
  const bool on_ground = scope.crs ? scope.crs == Crs::lonlat : by_chance;
  if (scope.sited.value_or(kind.chance(sited_share)) && !scope.outside)
    return draw_sited_case(seed, scope);
  if (on_ground && !scope.outside) return draw_ground_case(seed, scope);
  Random random(seed);
  const std::size_t k = random.chance(0.12)
                            ? 1 + random.below(std::min<std::size_t>(3, scope.max_k))
                            : draw_count(1, scope.max_k, scope, random);
  const std::size_t n = draw_count(3, most_vertices, scope, random);
  // Many disks would take most of the time, so most of those cases go to the paper's
  // methods.
  const bool thrifty = !scope.outside && k > many_disks && random.chance(0.7);
  const Family& family = draw_family(thrifty || !scope.non_convex || random.chance(0.65), random);
  Case drawn{
      .region = generate(family, n, random.bits()), .k = k, .family = std::string(family.name)};

  Parts& region = drawn.region;
  if (!scope.outside && family.convex && random.chance(0.05)) {
    region = collapsed(std::move(region), random);
    drawn.family = "flat";
  }
  const bool plain = random.chance(0.3);
  if (!plain) region = displaced(std::move(region), scope, random);
  if (scope.outside && family.convex) region = {{convex_hull(vertices(region))}};
  Parts rough = rewritten(region, plain, random);
  // Rounding errors seldom add up to more than the oracle counts as convex.
  const bool convex = family.convex && oracle::is_convex(rough);
  if (convex || !family.convex || !scope.outside) region = std::move(rough);
  if (scope.outside) {
    drawn.seed = random.bits() >> 33;  // fits an int in any language
    drawn.link_ratio = scope.link_ratio.value_or(draw_link_ratio(random));
    if (scope.fewest) drawn.radius = reachable_radius(drawn);
    return drawn;
  }

  if (random.chance(0.3)) region = closed(std::move(region));
  MethodInfo method = random.pick(methods());
  while (convex ? thrifty && !method.follows_paper : method.needs_convex)
    method = random.pick(methods());
  drawn.method = method.method;
  drawn.link_ratio = scope.link_ratio.value_or(draw_link_ratio(random));
  // Few disks are cheap enough to reach the later stages of a search.
  drawn.effort = random.log_uniform(0.0002, drawn.k <= 12 ? 0.01 : 0.001);
  drawn.seed = random.bits();
  if (random.chance(k > many_disks ? 0.12 : 0.5))
    drawn.layout = draw_layout(region, drawn.k, random.bits());
  return drawn;
}

}  // namespace cdcp::props
