// Each disk is clipped to its Voronoi cell, and each cell is a signed sum of right triangles: from
// the center, to the middle of an edge, to the circumcenter of a face beside it. Gathered by faces,
// the angles cancel and no circumcenter is needed, so slivers are harmless:
//   - a face whose circumradius is at most the radius is covered, and gives its area;
//   - any other gives a half disk, less half of the lens on each edge, or plus it if the angle
//     opposite is obtuse;
//   - each half-edge of the hull gives the same for its one edge, and the hull's corners one disk.
#include "geometry/disk_union.hpp"

#include <array>
#include <numbers>

#include "geometry/predicates.hpp"

namespace cdcp::detail {

double disk_union_area(const Delaunay& centers, double radius) {
  using HalfEdge = Delaunay::HalfEdge;
  const auto tail = [&](HalfEdge a) { return centers.point(centers.origin(a)); };
  const double diameter2 = square(2 * radius);
  std::vector<int> half_lenses(centers.half_edge_count() / 2, 2);  // of each edge
  double covered = 0;
  long half_disks = 2;
  centers.for_each_triangle(0, centers.half_edge_count(), [&](HalfEdge a, HalfEdge b, HalfEdge c) {
    if (orient(tail(a), tail(b), tail(c)) < 0) return;
    const std::array edges = {a / 2, b / 2, c / 2};
    const std::array sides = {tail(b) - tail(a), tail(c) - tail(b), tail(a) - tail(c)};
    const std::array lengths2 = {norm2(sides[0]), norm2(sides[1]), norm2(sides[2])};
    const auto longest = std::max_element(lengths2.begin(), lengths2.end()) - lengths2.begin();
    const double twice_area = cross(sides[(longest + 1) % 3], sides[(longest + 2) % 3]);
    const bool small = lengths2[0] * lengths2[1] * lengths2[2] <= diameter2 * square(twice_area);
    covered += small ? twice_area / 2 : 0;
    half_disks -= small ? 3 : 2;  // its half-edges count as the hull's below
    for (std::size_t i = 0; i < 3; ++i) {
      const bool obtuse = dot(sides[(i + 1) % 3], sides[(i + 2) % 3]) > 0;
      half_lenses[edges[i]] -= small ? 1 : obtuse ? 2 : 0;
    }
  });
  // Summed in the wider type, as it nearly cancels the half disks.
  long double lenses = 0;
  for (HalfEdge a = 0; a < centers.half_edge_count(); a += 2) {
    if (centers.origin(a) == Delaunay::none) continue;
    half_disks += 2;
    const double apart2 = norm2(tail(a) - tail(a + 1)) / diameter2;
    if (half_lenses[a / 2] == 0 || apart2 >= 1) continue;
    const double x = std::sqrt(apart2);
    lenses += half_lenses[a / 2] * (std::acos(x) - x * std::sqrt((1 - x) * (1 + x)));
  }
  const long double round = std::numbers::pi_v<long double> / 2 * half_disks - lenses;
  return covered + square(radius) * static_cast<double>(round);
}

}  // namespace cdcp::detail
