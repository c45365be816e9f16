// Geodesics by the series of T. Vincenty, Survey Review 23 (1975), on the auxiliary sphere.
#include "ellipsoid.hpp"

namespace cdcp::oracle::ground {
namespace {

constexpr int most_rounds = 50;  // each gains a factor of about the flattening

struct Angle {
  double sin, cos;
};

Angle reduced_latitude(double latitude) {
  const double sin = (1 - flattening) * std::sin(latitude * degree);
  const double cos = std::cos(latitude * degree);
  const double length = std::sqrt(sin * sin + cos * cos);
  return {sin / length, cos / length};
}

// A stretch of a great circle on the auxiliary sphere.
struct Arc {
  double angle = 0;  // σ
  Angle of = {0, 1};
  double tilt = 0;    // sin α, where it crosses the equator
  double middle = 0;  // cos 2σₘ

  [[nodiscard]] double u2() const {
    return (1 - tilt * tilt) * (major * major / (minor * minor) - 1);
  }

  // Metres for each radian, on average.
  [[nodiscard]] double pace() const {
    const double u = u2();
    return minor * (1 + u / 16384 * (4096 + u * (-768 + u * (320 - 175 * u))));
  }

  // Δσ: the angle less length / pace().
  [[nodiscard]] double lead() const {
    const double u = u2();
    const double b = u / 1024 * (256 + u * (-128 + u * (74 - 47 * u)));
    const double square = middle * middle;
    const double last = b / 6 * middle * (4 * of.sin * of.sin - 3) * (4 * square - 3);
    return b * of.sin * (middle + b / 4 * (of.cos * (2 * square - 1) - last));
  }

  // The longitude gained on the sphere, less that on the ellipsoid.
  [[nodiscard]] double drift() const {
    const double cos2 = 1 - tilt * tilt;
    const double c = flattening / 16 * cos2 * (4 + flattening * (4 - 3 * cos2));
    return (1 - c) * flattening * tilt *
           (angle + c * of.sin * (middle + c * of.cos * (2 * middle * middle - 1)));
  }
};

}  // namespace

Course course(Point from, Point to) {
  const Angle a = reduced_latitude(from.y);
  const Angle b = reduced_latitude(to.y);
  const double eastward = std::remainder(to.x - from.x, 360) * degree;
  Arc arc;
  double east = 0;
  double north = 0;
  double turn = eastward;
  for (int round = 0; round < most_rounds; ++round) {
    east = b.cos * std::sin(turn);
    north = a.cos * b.sin - a.sin * b.cos * std::cos(turn);
    arc.of = {std::sqrt(east * east + north * north),
              a.sin * b.sin + a.cos * b.cos * std::cos(turn)};
    if (arc.of.sin == 0) return {};
    arc.angle = std::atan2(arc.of.sin, arc.of.cos);
    arc.tilt = a.cos * east / arc.of.sin;
    const double cos2 = 1 - arc.tilt * arc.tilt;
    // Along the equator this is 0 / 0, and its factor is 0.
    arc.middle = cos2 > 1e-14 ? arc.of.cos - 2 * a.sin * b.sin / cos2 : 0;
    const double next = eastward + arc.drift();
    if (std::abs(next - turn) <= 1e-13 * arc.angle) break;
    turn = next;
  }
  return {arc.pace() * (arc.angle - arc.lead()), std::atan2(east, north)};
}

Point travel(Point from, Course way) {
  const Angle a = reduced_latitude(from.y);
  const Angle heading{std::sin(way.azimuth), std::cos(way.azimuth)};
  const double from_equator = std::atan2(a.sin, a.cos * heading.cos);
  Arc arc{.tilt = a.cos * heading.sin};
  const double mean = way.length / arc.pace();
  arc.angle = mean;
  for (int round = 0; round < most_rounds; ++round) {
    arc.of = {std::sin(arc.angle), std::cos(arc.angle)};
    arc.middle = std::cos(2 * from_equator + arc.angle);
    const double next = mean + arc.lead();
    if (std::abs(next - arc.angle) <= 1e-13 * std::abs(mean)) break;
    arc.angle = next;
  }
  const Xyz end{a.cos * arc.of.cos - a.sin * arc.of.sin * heading.cos, arc.of.sin * heading.sin,
                a.sin * arc.of.cos + a.cos * arc.of.sin * heading.cos};
  return {std::remainder(from.x + (std::atan2(end.y, end.x) - arc.drift()) / degree, 360),
          std::atan2(end.z, (1 - flattening) * std::hypot(end.x, end.y)) / degree};
}

Xyz up_at(Point lonlat) {
  const double cos = std::cos(lonlat.y * degree);
  return {cos * std::cos(lonlat.x * degree), cos * std::sin(lonlat.x * degree),
          std::sin(lonlat.y * degree)};
}

Place::Place(Point degrees) : lonlat(degrees), xyz(up_at(degrees)) {
  xyz = major / std::sqrt(1 - eccentricity2 * xyz.z * xyz.z) * xyz;
  xyz.z *= 1 - eccentricity2;
}

Point Chart::to_plane(Point lonlat) const {
  const Course way = course(middle, lonlat);
  return {way.length * std::sin(way.azimuth), way.length * std::cos(way.azimuth)};
}

Point Chart::to_lonlat(Point in_plane) const {
  return travel(middle, {std::hypot(in_plane.x, in_plane.y), std::atan2(in_plane.x, in_plane.y)});
}

Chart chart_of(std::span<const Point> points) {
  // Steps towards the farthest point by ever smaller shares (Bădoiu and Clarkson).
  std::vector<Xyz> ups;
  for (const Point point : points) ups.push_back(up_at(point));
  Xyz middle = ups.front();
  for (int step = 2; step < 40; ++step) {
    Xyz way{};
    for (const Xyz up : ups) {
      if (dot(middle - up, middle - up) > dot(way, way)) way = middle - up;
    }
    middle = middle - 1.0 / step * way;
  }
  return {{std::atan2(middle.y, middle.x) / degree,
           std::atan2(middle.z, std::hypot(middle.x, middle.y)) / degree}};
}

}  // namespace cdcp::oracle::ground
