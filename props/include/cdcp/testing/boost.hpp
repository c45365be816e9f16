// Converts regions to and from Boost.Geometry's types. Every coordinate keeps its bits.
//
//   double area = boost::geometry::area(cdcp::testing::to_boost(given.region));
#pragma once

#include <boost/geometry/core/access.hpp>
#include <boost/geometry/core/exterior_ring.hpp>
#include <boost/geometry/core/interior_rings.hpp>
#include <boost/geometry/geometries/multi_polygon.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/polygon.hpp>
#include <type_traits>

#include "cdcp/region.hpp"

namespace cdcp::testing {

using BoostPoint = boost::geometry::model::d2::point_xy<double>;
using BoostPolygon = boost::geometry::model::polygon<BoostPoint>;
using BoostMultiPolygon = boost::geometry::model::multi_polygon<BoostPolygon>;

// One polygon for each part, closed and clockwise as that type asks. Parts that overlap or share a
// side stay so, which a Region allows and boost::geometry::is_valid() does not.
[[nodiscard]] inline BoostMultiPolygon to_boost(const Region& region) {
  const auto converted = [](const Ring& ring) {
    BoostPolygon::ring_type closed{{ring.front().x, ring.front().y}};
    for (const Point vertex : Ring(ring.rbegin(), ring.rend()))
      closed.emplace_back(vertex.x, vertex.y);
    return closed;
  };
  BoostMultiPolygon all;
  for (const Polygon& part : region.parts()) {
    all.emplace_back().outer() = converted(part.outer);
    for (const Ring& hole : part.holes) all.back().inners().push_back(converted(hole));
  }
  return all;
}

// From any ring, polygon or multi-polygon, open or closed and of either winding. Throws InputError
// as Region does.
template <typename Geometry>
[[nodiscard]] Region from_boost(const Geometry& geometry) {
  namespace bg = boost::geometry;
  const auto ring_of = [](const auto& points) {
    Ring ring;
    for (const auto& point : points) {
      ring.push_back(
          {static_cast<double>(bg::get<0>(point)), static_cast<double>(bg::get<1>(point))});
    }
    return ring;
  };
  const auto polygon_of = [&](const auto& polygon) {
    Polygon part{ring_of(bg::exterior_ring(polygon))};
    for (const auto& hole : bg::interior_rings(polygon)) part.holes.push_back(ring_of(hole));
    return part;
  };
  using Tag = typename bg::tag<Geometry>::type;
  if constexpr (std::is_same_v<Tag, bg::ring_tag>) {
    return Region(ring_of(geometry));
  } else if constexpr (std::is_same_v<Tag, bg::polygon_tag>) {
    return Region(polygon_of(geometry));
  } else {
    static_assert(std::is_same_v<Tag, bg::multi_polygon_tag>,
                  "not a ring, polygon or multi-polygon");
    std::vector<Polygon> parts;
    for (const auto& polygon : geometry) parts.push_back(polygon_of(polygon));
    return Region(std::move(parts));
  }
}

}  // namespace cdcp::testing
