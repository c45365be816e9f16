// Projects an outline: finds its middle, follows its geodesics, and keeps its shape's properties.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "cdcp/lonlat.hpp"
#include "geometry/hull.hpp"
#include "geometry/shape.hpp"
#include "lonlat/contacts.hpp"
#include "lonlat/earth.hpp"

namespace cdcp {
namespace lonlat {
namespace {

// Of the tolerance, chords may stray by this share, and joining contacts may add as much again.
constexpr double chord_share = 0.4;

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

// Replaces geodesics by chords, as few as the tolerance allows.
class Tracer {
 public:
  explicit Tracer(const Frame& frame)
      : middle_(frame.middle), limit_(chord_share * tolerance_at(frame.reach)) {}

  [[nodiscard]] double error() const { return error_; }

  Ring trace(const Ring& ring) {
    const Ring corners = projected(middle_, ring);
    Ring result;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const std::size_t next = (i + 1) % ring.size();
      End a{ring[i], corners[i]};
      End b{ring[next], corners[next]};
      result.push_back(corners[i]);
      // A side that two rings share must get the same points in either direction.
      const bool backwards = std::pair(b.lonlat.x, b.lonlat.y) < std::pair(a.lonlat.x, a.lonlat.y);
      if (backwards) std::swap(a, b);
      const std::ptrdiff_t start = std::ssize(result);
      split(a, b, result);
      if (backwards) std::reverse(result.begin() + start, result.end());
    }
    return result;
  }

 private:
  struct End {
    Point lonlat, in_plane;
  };

  void split(const End& a, const End& b, Ring& out) {
    // At a distance d from the middle, a geodesic's image has a curvature of about 2d / 3R².
    const double far = std::max(plane_distance({}, a.in_plane), plane_distance({}, b.in_plane));
    const double length = plane_distance(a.in_plane, b.in_plane);
    double stray = far / (polar_radius * polar_radius) * length * length / 8;
    if (stray > limit_) {
      const Course side = course(a.lonlat, b.lonlat);
      const Point lonlat = travel(a.lonlat, {side.length / 2, side.azimuth});
      const End half{lonlat, project(middle_, lonlat)};
      // The image is so nearly a parabola that it strays most near its middle.
      stray = 1.1 * std::abs(beside(a.in_plane, b.in_plane, half.in_plane).left);
      if (stray > limit_) {
        if (++added_ > max_vertices) {
          throw InputError(
              InputError::Kind::limit,
              fmt::format("following the long sides takes more than the limit of {} vertices",
                          max_vertices));
        }
        split(a, half, out);
        out.push_back(half.in_plane);
        split(half, b, out);
        return;
      }
    }
    error_ = std::max(error_, stray);
  }

  Point middle_;
  double limit_;
  double error_ = 0;
  std::size_t added_ = 0;
};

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

GeoRegion::GeoRegion(const std::vector<Polygon>& parts) {
  std::vector<Polygon> outline = parts;
  Ring vertices;
  lonlat::for_each_ring(outline, [&](Ring& ring) {
    lonlat::refuse_band(ring);
    for (Point& point : ring) point = lonlat::canonical(point);
    vertices.insert(vertices.end(), ring.begin(), ring.end());
  });
  const lonlat::Frame frame = lonlat::frame_of(std::exchange(vertices, {}));
  middle_ = frame.middle;

  // An outline is changed only as far as it must be to be accepted.
  enum Repair { none, near_contacts, drawn_contacts };
  std::optional<InputError> fault;
  for (const Repair repair : {none, near_contacts, drawn_contacts}) {
    lonlat::Tracer tracer(frame);
    std::vector<Polygon> traced = outline;
    for (Polygon& part : traced) {
      if (repair == drawn_contacts) lonlat::join_drawn_contacts(part, middle_.x);
      lonlat::for_each_ring(part, [&](Ring& ring) {
        ring = tracer.trace(ring);
        for (const Point point : ring) reach_ = std::max(reach_, lonlat::plane_distance({}, point));
      });
    }
    side_error_ = tracer.error();
    if (repair != none) {
      for (Polygon& part : traced)
        lonlat::join_near_contacts(part, side_error_ + lonlat::geodesic_noise);
      side_error_ = 2 * side_error_ + lonlat::geodesic_noise;
    }
    try {
      plane_ = lonlat::without_noise_dents(Region(std::move(traced)));
      return;
    } catch (const InputError& error) {
      if (!error.place()) throw;
      fault = error;
    }
  }
  throw fault->at(to_lonlat(*fault->place()));
}

GeoRegion GeoRegion::hull_of(std::span<const Point> points) {
  Ring vertices;
  for (const Point point : points) vertices.push_back(lonlat::canonical(point));
  const lonlat::Frame frame = lonlat::frame_of(vertices);
  lonlat::Tracer tracer(frame);
  GeoRegion region;
  region.middle_ = frame.middle;
  region.reach_ = frame.reach;
  region.plane_ = Region::hull_of(tracer.trace(lonlat::ground_hull(frame.middle, frame.extremes)));
  region.side_error_ = tracer.error();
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
