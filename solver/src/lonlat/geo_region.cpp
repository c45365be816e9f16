// Projects an outline: finds its middle, follows its sides, and keeps its shape's properties.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "cdcp/lonlat.hpp"
#include "geometry/hull.hpp"
#include "geometry/shape.hpp"
#include "lonlat/earth.hpp"
#include "lonlat/traced_area.hpp"
#include "lonlat/tracer.hpp"

namespace cdcp {
namespace lonlat {
namespace {

double tolerance_at(double reach) { return 1e-7 * reach + 10 * geodesic_noise; }

Ring projected(Point middle, std::span<const Point> points, std::size_t stride = 1) {
  Ring result;
  for (std::size_t i = 0; i < points.size(); i += stride)
    result.push_back(project(middle, points[i]));
  return result;
}

struct Frame {
  Point middle;
  double reach = 0;
  Ring extremes;  // in degrees: the vertices of the projected points' hull, counter-clockwise
};

// Moves the middle to the center of the smallest enclosing circle, where distortion is least and
// a single disk's radius is exact. Each round gains a factor of about (reach / Earth's radius)².
Frame settle(Point middle, const Ring& in_plane) {
  constexpr int rounds = 16;
  Region hull = Region::hull_of(in_plane);
  Frame frame{middle, 0, hull.parts()[0].outer};
  for (Point& point : frame.extremes) point = unproject(middle, point);
  for (int round = 0; round < rounds; ++round) {
    const Cover circle = solve(hull, 1, {.method = Method::paper, .threads = 1});
    const double move = plane_distance({}, circle.centers[0]);
    frame.reach = circle.radius + move;
    if (move < tolerance_at(circle.radius) / 100 || round + 1 == rounds) break;
    frame.middle = unproject(frame.middle, circle.centers[0]);
    hull = Region::hull_of(projected(frame.middle, frame.extremes));
  }
  if (frame.reach > max_reach) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format(
            "the outline reaches beyond the limit of {} km from its middle (if its numbers are not "
            "degrees, use --crs planar)",
            max_reach / 1000));
  }
  return frame;
}

// A sample first, so that a huge outline is refused quickly and its hull is taken near its middle.
Frame frame_of(const Ring& points) {
  constexpr std::size_t sample_size = 1000;
  if (points.empty()) throw InputError(InputError::Kind::empty, "the region has no vertices");
  const Point start = points[0];
  const Point rough =
      settle(start, projected(start, points, points.size() / sample_size + 1)).middle;
  return settle(rough, projected(rough, points));
}

Tracer tracer_in(const Frame& frame, Sides sides) {
  return {frame.middle, chord_share * tolerance_at(frame.reach), sides};
}

// The vertices, and enough points of long straight sides to show how far those bulge.
void add_landmarks(const Ring& ring, Sides sides, Ring& out) {
  for (const Point point : ring) out.push_back(canonical(point));
  if (sides == Sides::geodesic) return;
  for (std::size_t i = 0; i < ring.size() && out.size() < 2 * max_vertices; ++i) {
    const Point next = ring[(i + 1) % ring.size()];
    const Point step = {eastward(ring[i], next), next.y - ring[i].y};
    const int pieces = static_cast<int>(std::abs(step.x));
    for (int piece = 1; piece < pieces; ++piece) {
      const Point point = ring[i] + (static_cast<double>(piece) / pieces) * step;
      out.push_back(canonical({std::remainder(point.x, 360), point.y}));
    }
  }
}

// Geodesics bow away from the middle, so a convex outline stays convex but for the noise of
// projecting, which dents a straight run by more than Region forgives.
Region without_noise_dents(const Region& region) {
  const detail::Shape& shape = detail::Shape::of(region);
  const std::vector<Ring>& rings = shape.outline().rings;
  if (region.is_convex() || rings.size() > 1) return region;
  const double noise = shape.frame().to_local(geodesic_noise);
  return detail::follows_hull(rings[0], shape.hull(), noise) ? region.hull() : region;
}

// Drops the corners of a projected hull that the geodesic between their neighbours passes outside.
Ring ground_hull(Point middle, Ring corners) {
  const Ring in_plane = projected(middle, corners);
  const auto farthest = std::max_element(in_plane.begin(), in_plane.end(), [](Point a, Point b) {
    return plane_distance({}, a) < plane_distance({}, b);
  });
  std::rotate(corners.begin(), corners.begin() + (farthest - in_plane.begin()), corners.end());
  corners.push_back(corners.front());
  const auto is_dent = [](Point before, Point corner, Point after) {
    const Course arm = course(before, corner);
    const Course side = course(before, after);
    const double turn = std::remainder(side.azimuth - arm.azimuth, 360);
    return arm.length < side.length && turn >= 0 && turn < 90;
  };
  Ring hull;
  for (const Point next : corners) {
    while (hull.size() >= 2 && is_dent(hull[hull.size() - 2], hull.back(), next)) hull.pop_back();
    hull.push_back(next);
  }
  return hull;
}

// A box from -180 to 180 would otherwise shrink to a line, since sides go the short way.
void refuse_band(const Ring& ring) {
  const auto [west, east] =
      std::minmax_element(ring.begin(), ring.end(), [](Point a, Point b) { return a.x < b.x; });
  if (!ring.empty() && east->x - west->x >= 360 &&
      std::all_of(ring.begin(), ring.end(),
                  [x = west->x](Point point) { return std::remainder(point.x - x, 360) == 0; })) {
    throw InputError("a side goes all the way round the pole; add vertices along it", *west);
  }
}

}  // namespace
}  // namespace lonlat

GeoRegion::GeoRegion(const std::vector<Polygon>& parts, Sides sides) : sides_(sides) {
  Ring vertices;
  lonlat::for_each_ring(parts, [&](const Ring& ring) {
    lonlat::refuse_band(ring);
    lonlat::add_landmarks(ring, sides, vertices);
  });
  if (sides == Sides::straight && parts.size() == 1 && parts[0].holes.empty()) {
    corners_ = std::make_shared<const Ring>(parts[0].outer);
  }
  const lonlat::Frame frame = lonlat::frame_of(std::exchange(vertices, {}));
  middle_ = frame.middle;
  lonlat::Tracer tracer = lonlat::tracer_in(frame, sides);
  const lonlat::TracedArea area = lonlat::trace_area(parts, tracer);
  reach_ = area.reach;
  side_error_ = area.side_error;
  plane_ = lonlat::without_noise_dents(area.plane);
}

GeoRegion GeoRegion::hull_of(std::span<const Point> points) {
  Ring vertices;
  for (const Point point : points) vertices.push_back(lonlat::canonical(point));
  const lonlat::Frame frame = lonlat::frame_of(vertices);
  lonlat::Tracer tracer = lonlat::tracer_in(frame, Sides::geodesic);
  GeoRegion region;
  region.middle_ = frame.middle;
  region.reach_ = frame.reach;
  region.plane_ = Region::hull_of(tracer.trace(lonlat::ground_hull(frame.middle, frame.extremes)));
  region.side_error_ = tracer.error();
  return region;
}

GeoRegion GeoRegion::hull_of_parts(const std::vector<Polygon>& parts, Sides sides) {
  Ring points;
  for (const Polygon& part : parts) lonlat::add_landmarks(part.outer, sides, points);
  if (sides == Sides::geodesic) return hull_of(points);
  const lonlat::Frame frame = lonlat::frame_of(std::exchange(points, {}));
  lonlat::Tracer tracer = lonlat::tracer_in(frame, sides);
  for (const Polygon& part : parts) {
    for (const Point point : tracer.trace(part.outer)) {
      points.push_back(lonlat::unproject(frame.middle, point));
    }
  }
  GeoRegion region = hull_of(points);
  region.sides_ = sides;
  region.side_error_ += tracer.error();
  return region;
}

GeoRegion GeoRegion::of_lines(const std::vector<Line>& lines, Sides sides) {
  std::vector<Line> traced;
  Ring landmarks;
  for (const Line& line : lines) {
    Ring& ring = traced.emplace_back(detail::there_and_back(line));
    lonlat::add_landmarks(ring, sides, landmarks);
    if (sides == Sides::straight) continue;
    for (Point& point : ring) point = lonlat::canonical(point);
  }
  const lonlat::Frame frame = lonlat::frame_of(landmarks);
  lonlat::Tracer tracer = lonlat::tracer_in(frame, sides);
  GeoRegion region;
  for (Line& line : traced) {
    line = tracer.trace(line);
    line.resize(std::min(line.size(), line.size() / 2 + 1));
    for (const Point p : line)
      region.reach_ = std::max(region.reach_, lonlat::plane_distance({}, p));
  }
  region.middle_ = frame.middle;
  region.plane_ = Region::of_lines(traced);
  region.side_error_ = tracer.error();
  region.sides_ = sides;
  return region;
}

GeoRegion GeoRegion::of_points(std::span<const Point> points, Sides sides) {
  Ring checked;
  for (const Point point : points) checked.push_back(lonlat::canonical(point));
  const lonlat::Frame frame = lonlat::frame_of(checked);
  GeoRegion region;
  region.middle_ = frame.middle;
  region.reach_ = frame.reach;
  region.plane_ = Region::of_points(lonlat::projected(frame.middle, checked));
  region.sides_ = sides;
  region.points_ = std::make_shared<const std::vector<Point>>(points.begin(), points.end());
  return region;
}

Point GeoRegion::to_plane(Point lonlat) const {
  return lonlat::project(middle_, lonlat::canonical(lonlat));
}
Point GeoRegion::to_lonlat(Point in_plane) const { return lonlat::unproject(middle_, in_plane); }
double GeoRegion::tolerance() const { return lonlat::tolerance_at(reach_); }
double GeoRegion::max_scale() const { return lonlat::max_scale_within(reach_); }

double GeoRegion::area() const {
  // Where the projection is this true, it is more exact than a sum of areas that reach the equator.
  if (max_scale() - 1 < 1e-8) return plane_.area();
  double on_ground = 0;
  double in_plane = 0;
  lonlat::for_each_ring(plane_.parts(), [&](Ring ring) {
    in_plane += detail::signed_area(ring);
    for (Point& vertex : ring) vertex = to_lonlat(vertex);
    on_ground += lonlat::ground_area(ring);
  });
  // As a ratio, so that parts that overlap count as they do in Region::area().
  return plane_.area() *
         (in_plane > 0 ? std::clamp(on_ground / in_plane, 1 / max_scale(), 1.0) : 1);
}

}  // namespace cdcp
