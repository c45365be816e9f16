#include "cdcp_generators/globe.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "cdcp_generators/transforms.hpp"

namespace cdcp::generators {
namespace {

constexpr double metres_per_degree = 111'195;  // on a sphere of the Earth's mean radius

double length_of(double x, double y) { return std::sqrt(x * x + y * y); }

// atan2(y, x) in degrees, without libm.
double degrees_of(double x, double y) {
  if (x < 0) return (y < 0 ? -180 : 180) - degrees_of(-x, y);
  if (x == 0 && y == 0) return 0;
  // Three halvings leave a tangent under 0.2, so the first term left out is below 1e-18.
  for (int halving = 0; halving < 3; ++halving) x += length_of(x, y);
  const double tangent = y / x;
  double series = 0;
  for (int power = 25; power > 0; power -= 2) series = 1.0 / power - tangent * tangent * series;
  return 8 * tangent * series * (180 / std::numbers::pi);
}

Point place_at(double longitude, double latitude) {
  return {std::remainder(longitude, 360), std::clamp(latitude, -90.0, 90.0)};
}

// Centers the bounding box on the origin, with its corners 1 away. Returns its upper right corner.
Point normalise(Parts& shape) {
  const std::vector<Point> corners = vertices(shape);
  Box box{corners.at(0), corners[0]};
  for (const auto [x, y] : corners) {
    box = {{std::min(box.min.x, x), std::min(box.min.y, y)},
           {std::max(box.max.x, x), std::max(box.max.y, y)}};
  }
  const Point half{(box.max.x - box.min.x) / 2, (box.max.y - box.min.y) / 2};
  const double size = half == Point{} ? 1 : length_of(half.x, half.y);
  shape = mapped(std::move(shape), [&](Point p) {
    return Point{(p.x - box.min.x - half.x) / size, (p.y - box.min.y - half.y) / size};
  });
  return {half.x / size, half.y / size};
}

// With its tip at the north pole, written once or as a side along the top of the map.
Parts polar_wedge(double reach, Random& random) {
  const double west = random.uniform(-180, 180);
  const double east = west + random.uniform(1, 170);
  const double south = 90 - reach / metres_per_degree;
  Ring ring{place_at(west, south), place_at(east, south), place_at(east, 90)};
  if (random.chance(0.5)) ring.push_back(place_at(west, 90));
  return {{ring}};
}

Point draw_middle(double reach, Random& random) {
  const double span = reach / metres_per_degree;
  const double near = random.chance(0.3) ? 0 : random.uniform(-1.5, 1.5) * span;
  const double longitudes[] = {random.uniform(-180, 180), random.uniform(-180, 180), 180 + near,
                               near};
  const double latitudes[] = {random.uniform(0, 90), random.uniform(0, 90), random.uniform(60, 90),
                              90 - std::abs(near), near};
  const double longitude = random.pick(longitudes);
  return place_at(longitude, random.pick(latitudes));
}

}  // namespace

Parts on_globe(Parts shape, Point middle, double reach) {
  normalise(shape);
  const Point edge = direction(reach / metres_per_degree / 360);
  const Point tilt = direction(middle.y / 360);
  // The gnomonic projection, from the plane that touches a unit sphere at the middle.
  return mapped(std::move(shape), [&](Point p) {
    const double east = p.x * edge.y / edge.x;
    const double north = p.y * edge.y / edge.x;
    const double out = tilt.x - north * tilt.y;
    return place_at(middle.x + degrees_of(out, east),
                    degrees_of(length_of(out, east), tilt.y + north * tilt.x));
  });
}

Parts on_map(Parts shape, Point middle, double reach) {
  const Point corner = normalise(shape);
  const double tall = reach / metres_per_degree;
  const double half_height = corner.y * tall;
  middle.y = std::clamp(middle.y, half_height - 90, 90 - half_height);
  const double widest = direction(std::max(0.0, std::abs(middle.y) - half_height) / 360).x;
  const double wide = tall < 85 * widest ? tall / widest : 85;
  return mapped(std::move(shape),
                [&](Point p) { return place_at(middle.x + p.x * wide, middle.y + p.y * tall); });
}

Parts polar_cap(std::size_t n, double reach, double nearest, Random& random) {
  n = std::max<std::size_t>(n, 3);
  const double first = random.chance(0.5) ? -180 : random.uniform(-180, 180);
  const double step = 360 / static_cast<double>(n);
  Ring ring;
  for (std::size_t i = 0; i < n; ++i) {
    const double away = reach * random.uniform(nearest, 1);
    ring.push_back(place_at(first + step * static_cast<double>(i), 90 - away / metres_per_degree));
  }
  return {{ring}};
}

Parts somewhere_on_earth(Parts shape, bool straight_sides, Random& random) {
  const double reach = random.log_uniform(random.chance(0.1) ? 1'000'000 : 0.5, widest_reach);
  const Point middle = draw_middle(reach, random);
  if (random.chance(0.08)) {
    const double nearest = random.chance(0.5) ? 1 : random.uniform(0.2, 1);
    shape = polar_cap(vertices(shape).size(), reach, nearest, random);
  } else if (random.chance(0.04)) {
    shape = polar_wedge(reach, random);
  } else {
    shape = (straight_sides ? on_map : on_globe)(std::move(shape), middle, reach);
  }
  const double hemisphere = random.chance(0.5) ? 1 : -1;
  const double lap = random.chance(0.15) ? 360 : 0;
  return mapped(std::move(shape), [&](Point p) {
    return Point{p.x < 0 ? p.x + lap : p.x, hemisphere * p.y};
  });
}

}  // namespace cdcp::generators
