#include <algorithm>
#include <array>
#include <map>
#include <tuple>

#include "../plane.hpp"
#include "backup.hpp"
#include "cdcp_oracle/ground.hpp"
#include "cdcp_oracle/sited.hpp"

namespace cdcp::oracle::sited {
namespace {

constexpr double ground_noise = 2e-8;  // twice the error of ground::distance()

bool before(Point a, Point b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); }

Real twice_signed_area(const Task& task, Ring ring) {
  if (task.sides) {
    const ground::Chart chart = ground::chart_of(ring);
    for (Point& vertex : ring) vertex = chart.to_plane(vertex);
  }
  Real sum = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    sum += cross(widen(ring[i - 1]) - widen(ring[0]), widen(ring[i]) - widen(ring[0]));
  return sum;
}

// Each runs with the polygon on its left.
Parts sides_of(const Task& task, const Polygon& polygon) {
  Parts sides;
  for (std::size_t r = 0; r <= polygon.holes.size(); ++r) {
    Ring ring = r == 0 ? polygon.outer : polygon.holes[r - 1];
    if ((twice_signed_area(task, ring) < 0) == (r == 0)) std::reverse(ring.begin(), ring.end());
    for (std::size_t i = 0; i < ring.size(); ++i)
      sides.push_back({{ring[i], ring[(i + 1) % ring.size()]}});
  }
  return sides;
}

// Cuts each side at the vertices of other polygons that only rounding keeps off it.
std::vector<Parts> cut_at_junctions(const Task& task, const std::vector<Parts>& outlines) {
  std::vector<Parts> cut(outlines.size());
  for (std::size_t own = 0; own < outlines.size(); ++own) {
    for (const Polygon& side : outlines[own]) {
      const Point from = side.outer[0];
      const double near = task.sides ? ground_noise : oracle::slack({side}, 0) / 4;
      Ring stops = side.outer;
      for (std::size_t other = 0; other < outlines.size(); ++other) {
        for (const Polygon& next : outlines[other]) {
          const Point p = next.outer[0];
          const bool is_between =
              other != own && std::max(task.apart(from, p), task.apart(p, side.outer[1])) <
                                  task.apart(from, side.outer[1]);
          if (is_between && task.distance({side}, p) <= near) stops.push_back(p);
        }
      }
      std::sort(stops.begin(), stops.end(),
                [&](Point a, Point b) { return task.apart(from, a) < task.apart(from, b); });
      for (std::size_t i = 1; i < stops.size(); ++i) {
        if (stops[i - 1] != stops[i] || stops.size() == 2)
          cut[own].push_back({{stops[i - 1], stops[i]}});
      }
    }
  }
  return cut;
}

Parts unshared_sides(const std::vector<Parts>& outlines) {
  const auto key = [](Point from, Point to) { return std::array{from.x, from.y, to.x, to.y}; };
  std::map<std::array<double, 4>, std::size_t> uses;
  for (const Parts& outline : outlines) {
    for (const Polygon& side : outline) ++uses[key(side.outer[0], side.outer[1])];
  }
  Parts unshared;
  for (const Parts& outline : outlines) {
    for (const Polygon& side : outline) {
      const Polygon back{{side.outer[1], side.outer[0]}};
      const bool spike = std::find(outline.begin(), outline.end(), back) != outline.end();
      if (spike || !uses.contains(key(side.outer[1], side.outer[0]))) unshared.push_back(side);
    }
  }
  return unshared;
}

}  // namespace

double Task::slack(double radius) const {
  return sides ? ground::slack(tolerance, radius) : oracle::slack(region, radius);
}

double Task::apart(Point a, Point b) const {
  return sides ? ground::apart(a, b) : static_cast<double>(length(widen(a) - widen(b)));
}

double Task::distance(const Parts& parts, Point point) const {
  if (parts.empty()) return HUGE_VAL;
  return sides ? ground::distance({parts, sides == Sides::straight}, point)
               : oracle::distance(parts, point);
}

std::optional<Point> Task::gap(std::span<const Point> centers, double radius) const {
  if (centers.size() <= siting.backup || radius < 0) return region[0].outer[0];
  if (!sides && siting.backup > 0) return thinly_covered(region, centers, radius, siting.backup);
  if (!sides) return uncovered_point(region, centers, radius);
  const auto found =
      ground::deepest_gap({region, sides == Sides::straight}, centers, radius, 1e-6, siting.backup);
  return found ? std::optional(found->place) : std::nullopt;
}

double Task::stretch(std::span<const Point> places) const {
  if (!sides || kind == Region::Kind::points || (siting.backup == 0 && !siting.share)) return 1;
  double reach = 1;
  for (const Point place : places) reach = std::max(reach, apart(middle, place));
  for (const Point place : ground::outline({region, sides == Sides::straight}, 8))
    reach = std::max(reach, apart(middle, place));
  const double angle = reach / 6'300'000;  // the Earth is nowhere rounder
  return angle / std::sin(angle);
}

bool Task::may_cover(std::span<const Point> centers, double radius) const {
  return is_partial() ? most_share(*this, centers, radius) >= siting.share : !gap(centers, radius);
}

bool Task::surely_covers(std::span<const Point> centers, double radius) const {
  return is_partial() ? least_share(*this, centers, radius) >= siting.share
                      : !gap(centers, radius / stretch(centers));
}

std::vector<Point> Task::sites() const {
  std::vector<Point> all;
  for (const Site& site : siting.gateways) all.push_back(site.place);
  for (const Site& site : siting.existing) all.push_back(site.place);
  return all;
}

Parts as_rings(Parts parts, Region::Kind kind) {
  if (kind == Region::Kind::area) return parts;
  Parts rings;
  for (const Polygon& part : parts) {
    if (kind == Region::Kind::points) {
      for (const Point point : part.outer) rings.push_back({{point}});
      continue;
    }
    Ring& ring = rings.emplace_back(Polygon{part.outer}).outer;
    for (std::size_t i = part.outer.size(); i > 2; --i) ring.push_back(part.outer[i - 2]);
  }
  return rings;
}

Terrain::Terrain(const Task& task) : task_(task), anywhere_(task.siting.allowed.anywhere) {
  const Allowed& allowed = task.siting.allowed;
  Parts listed;
  for (Line line : allowed.lines) {
    line.erase(std::unique(line.begin(), line.end()), line.end());  // one of no length is a point
    listed.push_back({line});
  }
  listed = as_rings(std::move(listed), Region::Kind::lines);
  listed.insert(listed.end(), allowed.polygons.begin(), allowed.polygons.end());
  for (const Site& site : allowed.points) points_.push_back(site.place);
  for (const Polygon& part : allowed == Allowed{} ? task.region : listed) {
    if (part.outer.size() == 1) {
      points_.push_back(part.outer[0]);
    } else {
      shapes_.push_back(part);
    }
  }
  std::sort(points_.begin(), points_.end(), before);
  points_.erase(std::unique(points_.begin(), points_.end()), points_.end());
  for (const Polygon& polygon : task.siting.avoid) outlines_.push_back(sides_of(task, polygon));
  unshared_ = unshared_sides(cut_at_junctions(task, outlines_));
}

bool Terrain::is_listed(Point point) const {
  return std::binary_search(points_.begin(), points_.end(), point, before);
}

double Terrain::distance_to_allowed(Point point) const {
  if (anywhere_ || is_listed(point)) return 0;
  double least = task_.distance(shapes_, point);
  for (const Point listed : points_) least = std::min(least, task_.apart(listed, point));
  return least;
}

Footing Terrain::footing(Point point, double radius, double leeway) const {
  const double out = distance_to_allowed(point);
  if (out == 0 && outlines_.empty()) return Footing::allowed;
  const double slack = task_.slack(radius);
  if (out > leeway * slack) return Footing::forbidden;
  // On the ellipsoid, the chords that stand for the sides take up the rest of the tolerance.
  const double near = task_.sides ? ground_noise : slack / 2;
  std::size_t touched = 0;
  bool at_corner = false;
  for (std::size_t i = 0; i < outlines_.size(); ++i) {
    const double away = task_.distance({task_.siting.avoid[i]}, point);
    if (away > 2 * slack) continue;
    if (away <= near && std::max(task_.distance(outlines_[i], point),
                                 task_.distance(unshared_, point)) > 2 * slack) {
      return Footing::forbidden;
    }
    ++touched;
    at_corner = std::any_of(outlines_[i].begin(), outlines_[i].end(),
                            [&](const Polygon& side) { return side.outer[0] == point; });
  }
  const bool on_outline = touched == 1 && at_corner && (anywhere_ || is_listed(point));
  return on_outline || (touched == 0 && out <= near) ? Footing::allowed : Footing::close_call;
}

Footing Terrain::footing_beside(std::span<const Point> others, Point point, double radius) const {
  const Footing alone = footing(point, radius);
  if (alone == Footing::forbidden || (task_.siting.backup == 0 && task_.siting.survive == 0))
    return alone;
  const double near = 4 * task_.slack(radius);
  const auto is_near = [&](Point other) { return task_.apart(other, point) <= near; };
  if (std::none_of(others.begin(), others.end(), is_near) || anywhere_ ||
      std::none_of(points_.begin(), points_.end(), is_near))
    return alone;
  const bool is_taken = alone == Footing::allowed && task_.distance(shapes_, point) > near &&
                        std::find(others.begin(), others.end(), point) != others.end();
  return is_taken ? Footing::forbidden : Footing::close_call;
}

bool Terrain::has_room() const {
  return anywhere_ || std::any_of(shapes_.begin(), shapes_.end(), [&](const Polygon& shape) {
           const Ring& ring = shape.outer;
           const auto is_clear = [&](Point vertex) {
             return task_.apart(vertex, ring[0]) > 1000 * task_.slack(0) &&
                    task_.distance(task_.siting.avoid, vertex) > 1000 * task_.slack(0);
           };
           return std::any_of(ring.begin(), ring.end(), is_clear);
         });
}

}  // namespace cdcp::oracle::sited
