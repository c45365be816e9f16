#include "lonlat/tracer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "lonlat/earth.hpp"

namespace cdcp::lonlat {
namespace {

// At a distance d from the middle, a geodesic's image has a curvature of about 2d / 3R².
double most_geodesic_stray(Point a, Point b) {
  const double far = std::max(plane_distance({}, a), plane_distance({}, b));
  const double length = plane_distance(a, b);
  return far / (polar_radius * polar_radius) * length * length / 8;
}

// On a unit sphere, a path that is linear in λ and φ accelerates by 2 sin φ λ′φ′ eastwards and by
// sin φ cos φ λ′² northwards, and strays by an eighth of that. The factor pays for the flattening
// and for the projection's scale, which is under 1.12.
double most_bow(Point a, Point b) {
  const double east = std::abs(b.x - a.x) * degree;
  const double north = std::abs(b.y - a.y) * degree;
  return 1.2 * polar_radius * (2 * east * north + east * east / 2) / 8;
}

double distance_to_chord(Point a, Point b, Point point) {
  if (a == b) return plane_distance(a, point);
  const Beside place = beside(a, b, point);
  if (place.along >= 0 && place.along <= 1) return std::abs(place.left);
  return plane_distance(place.along < 0 ? a : b, point);
}

}  // namespace

double eastward(Point a, Point b) {
  const double step = b.x - a.x;
  return std::abs(step) <= 180 ? step : std::remainder(step, 360);
}

Tracer::End Tracer::at(Point lonlat) const { return {lonlat, project(middle_, lonlat)}; }

Ring Tracer::trace(const Ring& ring) {
  std::vector<End> corners;
  corners.reserve(ring.size());
  for (const Point point : ring) corners.push_back(at(canonical(point)));
  Ring result;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const std::size_t next = (i + 1) % ring.size();
    result.push_back(corners[i].in_plane);
    const auto order = [&](std::size_t j) {
      return std::pair(corners[j].lonlat.x, corners[j].lonlat.y);
    };
    const bool backwards = order(next) < order(i);
    const std::size_t from = backwards ? next : i;
    const std::size_t to = backwards ? i : next;
    End a = corners[from];
    End b = corners[to];
    const std::ptrdiff_t start = std::ssize(result);
    if (sides_ == Sides::geodesic) {
      split_geodesic(a, b, result);
    } else if (a.lonlat != b.lonlat) {
      // The longitude that is written at a pole says how the side arrives there.
      if (std::abs(a.lonlat.y) == 90) a.lonlat.x = ring[from].x;
      b.lonlat.x = a.lonlat.x + eastward(ring[from], ring[to]);
      split_straight(a, b, result);
    }
    if (backwards) std::reverse(result.begin() + start, result.end());
  }
  return result;
}

void Tracer::count_vertex() {
  if (++added_ <= max_vertices) return;
  throw InputError(InputError::Kind::limit,
                   fmt::format("following the long sides takes more than the limit of {} vertices",
                               max_vertices));
}

void Tracer::split_geodesic(const End& a, const End& b, Ring& out) {
  double stray = most_geodesic_stray(a.in_plane, b.in_plane);
  if (stray > limit_) {
    const Course side = course(a.lonlat, b.lonlat);
    const End half = at(travel(a.lonlat, {side.length / 2, side.azimuth}));
    // The image is so nearly a parabola that it strays most near its middle.
    stray = 1.1 * std::abs(beside(a.in_plane, b.in_plane, half.in_plane).left);
    if (stray > limit_) {
      count_vertex();
      split_geodesic(a, half, out);
      out.push_back(half.in_plane);
      split_geodesic(half, b, out);
      return;
    }
  }
  error_ = std::max(error_, stray);
}

void Tracer::split_straight(const End& a, const End& b, Ring& out) {
  // Within this many degrees a side's image is a cubic, which may be an S. A cubic strays at most
  // 1.1 times as far as at its quarters, and the rest of the factor pays for higher terms.
  constexpr double longest_cubic = 2;
  constexpr double between_quarters = 1.15;
  // verify() takes a chord for a geodesic, so the geodesic has to stay near it too.
  const double geodesic_stray = most_geodesic_stray(a.in_plane, b.in_plane);
  double stray = geodesic_stray + most_bow(a.lonlat, b.lonlat);
  if (stray > limit_) {
    const Point step = b.lonlat - a.lonlat;
    const End half = at(halfway(a.lonlat, b.lonlat));
    const auto off = [&](const End& end) {
      return between_quarters * distance_to_chord(a.in_plane, b.in_plane, end.in_plane);
    };
    const bool is_long = std::max(std::abs(step.x), std::abs(step.y)) > longest_cubic;
    stray = is_long || geodesic_stray > limit_ ? infinity : off(half);
    for (const double share : {0.25, 0.75}) {
      if (stray <= limit_) stray = std::max(stray, off(at(a.lonlat + share * step)));
    }
    if (stray > limit_) {
      count_vertex();
      split_straight(a, half, out);
      out.push_back(half.in_plane);
      split_straight(half, b, out);
      return;
    }
  }
  error_ = std::max(error_, stray);
}

}  // namespace cdcp::lonlat
