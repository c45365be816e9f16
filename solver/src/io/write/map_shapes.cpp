#include "io/write/map_shapes.hpp"

#include <algorithm>

#include "gis/mend.hpp"
#include "gis/systems.hpp"
#include "lonlat/earth.hpp"

namespace cdcp::io {
namespace {

using detail::for_each_side;
using lonlat::degree;
using lonlat::travel;

constexpr int disk_sides = 64;

Point at_longitude(Point a, Point b, double longitude) {
  return {longitude, a.y + (b.y - a.y) * (longitude - a.x) / (b.x - a.x)};
}

// The part of an open ring east of the meridian if `side` is 1, or west of it if that is -1.
Ring clipped(const Ring& ring, double longitude, double side) {
  Ring result;
  for_each_side(ring, [&](Point a, Point b) {
    if ((a.x - longitude) * side >= 0) result.push_back(a);
    if ((a.x - longitude) * (b.x - longitude) < 0) result.push_back(at_longitude(a, b, longitude));
  });
  return result;
}

// A ring that goes round the Earth holds the pole at that latitude.
std::vector<Ring> cut_at_antimeridian(Ring ring, double pole) {
  ring.push_back(ring.front());
  for (std::size_t i = 1; i < ring.size(); ++i) {
    ring[i].x -= 360 * std::round((ring[i].x - ring[i - 1].x) / 360);
  }
  const double turn = ring.back().x - ring.front().x;
  ring.pop_back();
  std::vector<double> shifts = {-360, 0, 360};
  if (std::abs(turn) > 180) {
    // Round a pole: three laps, closed along the pole, span the map whatever the start.
    Ring laps;
    for (const double shift : {-turn, 0.0, turn}) {
      for (const Point point : ring) laps.push_back({point.x + shift, point.y});
    }
    laps.push_back({laps.back().x, pole});
    laps.push_back({laps.front().x, pole});
    ring = laps;
    shifts = {0};
  }
  std::vector<Ring> pieces;
  for (const double shift : shifts) {
    Ring piece = clipped(clipped(ring, shift - 180, 1), shift + 180, -1);
    for (Point& point : piece) point.x -= shift;
    if (piece.size() >= 3) pieces.push_back(piece);
  }
  return pieces;
}

void orient_and_close(Ring& ring, double turn) {
  if (turn * detail::signed_area(ring) < 0) std::reverse(ring.begin(), ring.end());
  while (ring.size() < 4 || ring.back() != ring.front()) ring.push_back(ring.front());
}

}  // namespace

std::vector<Ring> disk_rings(const Scene& scene, std::size_t index) {
  const Point center = scene.unconverted[index];
  // The sides touch the circle, so that the map shows no gap where there is none.
  const double reach = scene.radius / std::cos(std::numbers::pi / disk_sides);
  Ring ring;
  for (int i = 0; i < disk_sides; ++i) {
    const double azimuth = -360.0 * i / disk_sides;
    ring.push_back(scene.in_degrees ? travel(center, {reach, azimuth})
                                    : Point{center.x + reach * std::sin(azimuth * degree),
                                            center.y + reach * std::cos(azimuth * degree)});
  }
  if (scene.datum != nullptr) scene.datum->from_wgs84(ring);
  std::vector<Ring> rings = scene.in_degrees
                                ? cut_at_antimeridian(ring, std::copysign(90, center.y))
                                : std::vector<Ring>{ring};
  for (Ring& piece : rings) piece.push_back(piece.front());
  return rings;
}

std::vector<Polygon> map_polygons(const Scene& scene, const Polygon& polygon) {
  const auto pieces_of = [&](const Ring& ring, double turn) {
    const Box box = detail::box_of(ring);
    const bool wraps =
        scene.in_degrees && (box.max.x - box.min.x > 180 || box.max.x > 180 || box.min.x < -180);
    const double pole = std::copysign(90, detail::middle(box).y);
    std::vector<Ring> pieces = wraps ? cut_at_antimeridian(ring, pole) : std::vector<Ring>{ring};
    for (Ring& piece : pieces) orient_and_close(piece, turn);
    return pieces;
  };
  std::vector<Polygon> parts;
  const Box whole = detail::box_of(polygon.outer);
  const bool is_cut = scene.in_degrees &&
                      (whole.max.x - whole.min.x > 180 || whole.max.x > 180 || whole.min.x < -180);
  if (auto pieces = is_cut ? gis::cut_at_antimeridian(polygon) : std::nullopt;
      pieces && !pieces->empty()) {
    for (Polygon& piece : *pieces) {
      detail::for_each_ring(
          piece, [&](Ring& ring) { orient_and_close(ring, &ring == &piece.outer ? 1 : -1); });
    }
    return *pieces;
  }
  for (Ring& outer : pieces_of(polygon.outer, 1)) parts.push_back({std::move(outer)});
  for (const Ring& hole : polygon.holes) {
    for (Ring& piece : pieces_of(hole, -1)) {
      const auto holds = [&](const Polygon& part) {
        return detail::overlap(detail::box_of(part.outer), detail::box_of(piece));
      };
      const auto part = std::find_if(parts.begin(), parts.end(), holds);
      if (part != parts.end()) part->holes.push_back(std::move(piece));
    }
  }
  return parts;
}

std::vector<Ring> link_lines(const Scene& scene, Link link) {
  const Point a = scene.centers[link.from];
  const Point b = scene.centers[link.to];
  if (!scene.in_degrees || std::abs(b.x - a.x) <= 180) return {{a, b}};
  const double edge = std::copysign(180, a.x);
  const Point beyond = {b.x + 2 * edge, b.y};
  const double latitude = beyond.x == a.x ? a.y : at_longitude(a, beyond, edge).y;
  return {{a, {edge, latitude}}, {{-edge, latitude}, b}};
}

}  // namespace cdcp::io
