#include "lonlat/contacts.hpp"

#include <utility>

#include "cdcp/error.hpp"
#include "cdcp/region.hpp"
#include "lonlat/point_tree.hpp"

namespace cdcp::lonlat {
namespace {

// `flatten` maps vertices to a plane. Those within `reach(a, b)` of the side from a to b there are
// put into it if `touches(a, b, vertex, offset to the left)` agrees. Says whether any was.
template <typename Flatten, typename Reach, typename Touches>
bool join(Polygon& polygon, Flatten flatten, Reach reach, Touches touches) {
  Ring vertices;
  for_each_ring(polygon, [&](const Ring& ring) {
    vertices.insert(vertices.end(), ring.begin(), ring.end());
  });
  if (vertices.empty()) return false;
  std::vector<Xyz> flat;
  for (const Point vertex : vertices) flat.push_back({flatten(vertex).x, flatten(vertex).y, 0});
  const PointTree tree(flat.size(), [&](std::uint32_t i) -> const Xyz& { return flat[i]; });

  // Sides that all lie along each other would take quadratic time and space. They stay unjoined.
  std::ptrdiff_t steps_left = 400 * std::ssize(vertices) + 100'000;
  std::ptrdiff_t joins_left = 2 * std::ssize(vertices) + 1000;
  bool joined = false;
  for_each_ring(polygon, [&](Ring& ring) {
    Ring result;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point a = ring[i];
      const Point b = ring[(i + 1) % ring.size()];
      const Point from = flatten(a);
      const Point to = flatten(b);
      result.push_back(a);
      if (from == to) continue;
      const double width = reach(a, b);
      const double length = plane_distance(from, to);
      std::vector<std::pair<double, std::uint32_t>> found;
      const auto enter = [&](const PointTree::Node& node, std::size_t /*index*/) {
        const Point min = {node.min[0], node.min[1]};
        const Point max = {node.max[0], node.max[1]};
        const Beside center = beside(from, to, halfway(min, max));
        const double size = plane_distance(min, max) / 2 + width;
        return --steps_left > 0 && joins_left > 0 && std::abs(center.left) <= size &&
               (std::abs(center.along - 0.5) - 0.5) * length <= size;
      };
      tree.search({from.x, from.y, 0}, enter, [&](std::uint32_t index) {
        const Point vertex = vertices[index];
        const Beside place = beside(from, to, {flat[index][0], flat[index][1]});
        if (vertex != a && vertex != b && place.along > 0 && place.along < 1 &&
            std::abs(place.left) <= width && touches(a, b, vertex, place.left)) {
          found.emplace_back(place.along, index);
          --joins_left;
        }
      });
      std::sort(found.begin(), found.end());
      for (const auto& contact : found) result.push_back(vertices[contact.second]);
      joined = joined || !found.empty();
    }
    ring = std::move(result);
  });
  return joined;
}

Point on_map(Point lonlat, double middle_longitude) {
  return {std::remainder(lonlat.x - middle_longitude, 360), lonlat.y};
}

bool passes_a_pole(Point from_on_map, Point to_on_map) {
  return std::abs(from_on_map.x - to_on_map.x) > 180;
}

}  // namespace

void join_near_contacts(Polygon& polygon, double reach) {
  join(
      polygon, [](Point point) { return point; }, [&](Point, Point) { return reach; },
      [](Point, Point, Point, double) { return true; });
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
  const auto touches = [](Point a, Point b, Point vertex, double drawn_left) {
    return std::abs(drawn_left) <= rounding || drawn_left * offset_from_geodesic(a, b, vertex) < 0;
  };
  // The pieces of a joined side are new geodesics, which may pass other vertices in turn.
  constexpr int rounds = 4;
  for (int round = 0; round < rounds; ++round) {
    if (!join(polygon, flatten, reach, touches)) break;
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
