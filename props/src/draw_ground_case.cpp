// Cases in longitude and latitude.
#include <algorithm>
#include <cmath>

#include "case.hpp"
#include "cdcp_generators/globe.hpp"
#include "cdcp_generators/transforms.hpp"
#include "cdcp_oracle/ground.hpp"

namespace cdcp::props {
namespace {

using namespace generators;
namespace ground = oracle::ground;

// The oracle tries every pair of disks, and the solver follows a long side with thousands of
// chords.
constexpr std::size_t most_ground_disks = 60;
constexpr std::size_t most_ground_vertices = 50;

Parts draw_shape(const Family& family, Random& random) {
  const std::size_t n = random.log_count(3, most_ground_vertices);
  Parts shape = generate(family, n, random.bits());
  if (family.convex && random.chance(0.08)) {
    // A point or a segment, where the lower bound is tight.
    shape.front().outer.resize(1 + random.below(2));
  } else if (random.chance(0.2)) {
    shape = squeezed(std::move(shape), random.log_uniform(1, 300));
  }
  // Left unturned, boxes follow meridians and parallels.
  return random.chance(0.6) ? turned(std::move(shape), random.unit()) : shape;
}

std::vector<Point> draw_ground_layout(const Case& input, Random& random) {
  const ground::Chart chart = ground::chart_of(vertices(input.region));
  std::vector<Point> layout = draw_layout(flattened(input).region, input.k, random.bits());
  for (Point& center : layout) {
    const double beyond = std::max(1.0, std::hypot(center.x, center.y) / (0.9 * ground::horizon));
    center = chart.to_lonlat({center.x / beyond, center.y / beyond});
  }
  return layout;
}

}  // namespace

Case flattened(Case input, std::vector<Point>* others) {
  if (!input.sides) return input;
  const ground::Chart chart = ground::chart_of(vertices(input.region));
  const auto to_plane = [&](Point point) { return chart.to_plane(point); };
  input.region = mapped(std::move(input.region), to_plane);
  std::transform(input.layout.begin(), input.layout.end(), input.layout.begin(), to_plane);
  if (others != nullptr) std::transform(others->begin(), others->end(), others->begin(), to_plane);
  if (input.siting) for_each_place(*input.siting, [&](Point& place) { place = to_plane(place); });
  input.sides.reset();
  return input;
}

Case draw_ground_case(std::uint64_t seed, Scope scope) {
  Random random(seed);
  const Family family = random.pick(families());
  Case drawn{.region = {},
             .k = random.log_count(1, std::min(most_ground_disks, scope.max_k)),
             .family = std::string(family.name)};
  drawn.sides = random.chance(0.5) ? Sides::straight : Sides::geodesic;
  Parts shape = draw_shape(family, random);
  drawn.region = somewhere_on_earth(std::move(shape), drawn.sides == Sides::straight, random);
  if (random.chance(0.4)) drawn.region = reversed(std::move(drawn.region));
  if (random.chance(0.3)) drawn.region = closed(std::move(drawn.region));
  MethodInfo method = random.pick(methods());
  while (method.needs_convex && !family.convex) method = random.pick(methods());
  drawn.method = method.method;
  drawn.link_ratio = scope.link_ratio.value_or(draw_link_ratio(random));
  drawn.effort = random.log_uniform(0.0002, 0.001);
  drawn.seed = random.bits();
  if (random.chance(0.5)) drawn.layout = draw_ground_layout(drawn, random);
  return drawn;
}

}  // namespace cdcp::props
