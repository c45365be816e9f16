#include "lonlat/contacts.hpp"

#include <utility>

#include "cdcp/error.hpp"
#include "cdcp/region.hpp"
#include "geometry/contacts.hpp"
#include "lonlat/earth.hpp"

namespace cdcp::lonlat {
namespace {

Point on_map(Point lonlat, double middle_longitude) {
  return {std::remainder(lonlat.x - middle_longitude, 360), lonlat.y};
}

bool passes_a_pole(Point from_on_map, Point to_on_map) {
  return std::abs(from_on_map.x - to_on_map.x) > 180;
}

}  // namespace

void join_near_contacts(Polygon& polygon, double reach) {
  detail::join_contacts(detail::rings_of(polygon), {[&](Point, Point) { return reach; }});
}

void join_drawn_contacts(Polygon& polygon, double middle_longitude) {
  constexpr double rounding = 1e-12;  // in degrees: the last of 15 digits
  const auto flatten = [&](Point lonlat) { return on_map(lonlat, middle_longitude); };
  // Across the equator a geodesic is drawn as an S, so its middle alone would not do.
  const auto reach = [&](Point a, Point b) {
    if (passes_a_pole(flatten(a), flatten(b))) return -1.0;
    const Course side = course(a, b);
    double widest = 0;
    for (const double share : {0.25, 0.5, 0.75}) {
      const Point on_ground = flatten(travel(a, {share * side.length, side.azimuth}));
      widest = std::max(widest, std::abs(beside(flatten(a), flatten(b), on_ground).left));
    }
    return 2 * widest + rounding;
  };
  const auto touches = [](const detail::Touch& touch) {
    return std::abs(touch.left) <= rounding ||
           touch.left * offset_from_geodesic(touch.a, touch.b, touch.vertex) < 0;
  };
  // The pieces of a joined side are new geodesics, which may pass other vertices in turn.
  constexpr int rounds = 4;
  for (int round = 0; round < rounds; ++round) {
    if (detail::join_contacts(detail::rings_of(polygon), {reach, touches, flatten}) == 0) break;
  }
}

bool crosses_as_drawn(Polygon polygon, double middle_longitude) {
  constexpr double rounding = 1e-5;  // in degrees: files may keep only five decimals
  bool is_round_a_pole = false;
  for_each_ring(polygon, [&](Ring& ring) {
    for (Point& point : ring) point = on_map(point, middle_longitude);
    for (std::size_t i = 0; i < ring.size(); ++i)
      is_round_a_pole = is_round_a_pole || passes_a_pole(ring[i], ring[(i + 1) % ring.size()]);
  });
  if (is_round_a_pole) return false;
  for (const double reach : {0.0, rounding}) {
    if (reach > 0) join_near_contacts(polygon, reach);
    try {
      const Region drawn(std::vector{polygon});
      return false;
    } catch (const InputError& error) {
      if (!error.place()) throw;
    }
  }
  return true;
}

}  // namespace cdcp::lonlat
