#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "cdcp_oracle/ground.hpp"
#include "drawings/drawings.hpp"
#include "family/violation.hpp"

namespace cdcp::props {
namespace {

namespace ground = oracle::ground;
constexpr double pi = std::numbers::pi;

// A polygon of 64 sides round a circle has its corners 0.12% farther out.
constexpr double roundness = 1.0013;

struct Plane {
  static constexpr bool wraps = false;
  static constexpr double widest_disk = HUGE_VAL;
  static double apart(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }
  static Point travel(Point from, double length, double azimuth) {
    return {from.x + length * std::sin(azimuth), from.y + length * std::cos(azimuth)};
  }
  static Point halfway(Point a, Point b) { return {a.x + (b.x - a.x) / 2, a.y + (b.y - a.y) / 2}; }
  static double slack(Point center, double radius) {
    return 1e-9 * radius +
           8 * std::numeric_limits<double>::epsilon() * std::hypot(center.x, center.y);
  }
  static bool on_map(Point /*point*/) { return true; }
  static bool on_cut(Point /*point*/) { return false; }
};

struct Earth {
  static constexpr bool wraps = true;
  // A wider disk may hold both poles, and then no one ring on the map encloses it.
  static constexpr double widest_disk = 9'000'000;
  static double apart(Point a, Point b) { return ground::apart(a, b); }
  static Point travel(Point from, double length, double azimuth) {
    return ground::travel(from, {length, azimuth});
  }
  static Point halfway(Point a, Point b) {
    const ground::Course way = ground::course(a, b);
    return ground::travel(a, {way.length / 2, way.azimuth});
  }
  static double slack(Point /*center*/, double radius) { return ground::slack(1e-6, radius); }
  static bool on_map(Point point) { return std::abs(point.x) <= 180 && std::abs(point.y) <= 90; }
  static bool on_cut(Point point) { return std::abs(point.x) == 180 || std::abs(point.y) == 90; }
};

// As a map fills them: with sides that are straight in the coordinates. Counter-clockwise is 1.
int winding(const std::vector<Ring>& rings, Point point) {
  int turns = 0;
  for (const Ring& ring : rings) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const Point a = ring[i - 1];
      const Point b = ring[i];
      if ((a.y > point.y) == (b.y > point.y)) continue;
      if ((point.y - a.y) / (b.y - a.y) * (b.x - a.x) > point.x - a.x) turns += b.y > a.y ? 1 : -1;
    }
  }
  return turns;
}

template <typename Surface>
void check_disk(const std::vector<Ring>& rings, Point center, double radius) {
  const double slack = Surface::slack(center, radius);
  const auto require_at = [&](bool holds, std::string_view what, Point place) {
    if (holds) return;
    throw Violation{fmt::format("a disk of radius {} is drawn with {} at a distance of {}", radius,
                                what, Surface::apart(center, place)),
                    place};
  };
  for (const Ring& ring : rings) {
    require(ring.size() >= 4 && ring.front() == ring.back(), "a disk's ring is not closed");
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const Point a = ring[i - 1];
      const Point b = ring[i];
      require(Surface::on_map(b), "a disk leaves the map at ({}, {})", b.x, b.y);
      if (Surface::on_cut(b)) continue;
      const double corner = Surface::apart(center, b);
      require_at(corner >= radius - slack && corner <= roundness * radius + slack, "a corner", b);
      if (Surface::on_cut(a)) continue;
      // Viewers differ in which of the two lines they draw.
      const Point middle = Surface::halfway(a, b);
      require_at(Surface::apart(center, middle) >= radius - slack ||
                     Surface::apart(center, Plane::halfway(a, b)) >= radius - slack,
                 "a side", middle);
    }
  }
  if (radius < 100 * slack) return;
  // Next to a pole, a side that is straight in degrees strays by up to half its length.
  constexpr int probes = 12;
  for (int i = 0; i < probes; ++i) {
    const double azimuth = 2 * pi * (i + 0.3) / probes;
    const Point within = Surface::travel(center, 0.9 * radius * (i % 3 == 0 ? 0.3 : 1), azimuth);
    const Point beyond = Surface::travel(center, 1.1 * radius, azimuth);
    require_at(Surface::on_cut(within) || winding(rings, within) == 1, "a gap or a clockwise ring",
               within);
    require_at(winding(rings, beyond) == 0, "a spill", beyond);
  }
}

template <typename Surface>
void check_link(const std::vector<Ring>& lines, Point from, Point to) {
  const double length = Surface::apart(from, to);
  const double slack = Surface::slack(from, length);
  Point pen = from;
  for (const Ring& line : lines) {
    require(line.size() >= 2, "a link has a piece of one point");
    require(Surface::apart(pen, line.front()) <= slack, "a link is broken, or starts at no center");
    for (std::size_t i = 0; i < line.size(); ++i) {
      pen = line[i];
      require(Surface::on_map(pen), "a link leaves the map at ({}, {})", pen.x, pen.y);
      // Straight in degrees, it may go half way round a pole.
      require(Surface::apart(from, pen) + Surface::apart(pen, to) <= pi / 2 * length + slack,
              "a link strays to ({}, {})", pen.x, pen.y);
      require(i == 0 || !Surface::wraps || std::abs(pen.x - line[i - 1].x) <= 180,
              "a link goes the long way round the Earth");
    }
  }
  require(!lines.empty() && Surface::apart(pen, to) <= slack, "a link ends at no center");
}

template <typename Surface>
void check_map(const Map& map, const Cover& cover) {
  require(map.centers == cover.centers, "the centers are not those of the answer");
  require(map.links.size() == cover.links.size(), "{} links are drawn, not {}", map.links.size(),
          cover.links.size());
  for (std::size_t i = 0; i < map.links.size(); ++i) {
    check_link<Surface>(map.links[i], cover.centers[cover.links[i].from],
                        cover.centers[cover.links[i].to]);
  }
  constexpr std::size_t most_disks = 10'000;
  const std::size_t disks =
      cover.radius > 0 && cover.centers.size() <= most_disks ? cover.centers.size() : 0;
  require(map.disks.size() == disks, "{} disks are drawn, not {}", map.disks.size(), disks);
  for (std::size_t i = 0; i < disks && cover.radius <= Surface::widest_disk; ++i)
    check_disk<Surface>(map.disks[i], cover.centers[i], cover.radius);
  for (const double radius : map.radii) require_near("the stated radius", radius, cover.radius, 0);
}

}  // namespace

void check_planar_map(const Map& map, const Cover& cover) { check_map<Plane>(map, cover); }
void check_ground_map(const Map& map, const Cover& cover) { check_map<Earth>(map, cover); }

}  // namespace cdcp::props
