#include "methods/stand_in.hpp"

#include <algorithm>
#include <utility>

#include "geometry/silhouette.hpp"
#include "geometry/simplify.hpp"
#include "geometry/tolerance.hpp"
#include "methods/repair.hpp"
#include "methods/search/tuning.hpp"

namespace cdcp::detail {

using namespace tuning;

std::unique_ptr<const Shape> stand_in_for(const Problem& problem, double radius) {
  const Shape& shape = problem.shape;
  if (!problem.suits_patterns() || shape.convex() != nullptr ||
      shape.vertex_count() < crowded_vertices)
    return nullptr;
  const std::vector<Ring>& rings = shape.outline().rings;
  const double crowded = crowded_length * static_cast<double>(problem.k) * radius;
  if (perimeter(rings) < crowded) return nullptr;
  const double length = perimeter(simplify(rings, outline_tolerance.high * radius).rings);
  const double reach = std::min(problem.link_ratio, 1.0) * radius;
  const double square = std::max(silhouette_square.low * reach, shape.size() / max_silhouette_rows);
  // The squares must survive the rounding to the user's coordinates, and stay within their limit.
  const bool representable =
      shape.frame().to_world(square) > 1024 * shape.ulp() && shape.ulp() < ulp(max_coordinate) / 8;
  if (length < crowded || square > silhouette_square.high * reach || !representable) return nullptr;
  std::vector<Polygon> parts = silhouette(rings, square);
  double shorter = 0;
  std::size_t vertices = 0;
  for_each_ring(parts, [&](Ring& ring) {
    shorter += perimeter(ring);
    vertices += ring.size();
    for (Point& p : ring) p = shape.frame().to_world(p);
  });
  if (shorter > silhouette_share * length || vertices > max_vertices) return nullptr;
  return std::make_unique<const Shape>(std::move(parts), Region::Kind::area);
}

Placement bring_back(const Problem& problem, const Shape& stand_in, Placement layout) {
  const Frame& frame = problem.shape.frame();
  for (Point& center : layout.centers) center = frame.to_local(stand_in.frame().to_world(center));
  return fill_and_measure(problem, std::move(layout.centers),
                          frame.to_local(stand_in.frame().to_world(layout.radius)));
}

}  // namespace cdcp::detail
