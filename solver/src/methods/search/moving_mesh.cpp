#include "methods/search/moving_mesh.hpp"

#include <algorithm>

#include "geometry/delaunay.hpp"

namespace cdcp::detail {

MovingMesh::MovingMesh(const Box& region, std::size_t k)
    : k_(static_cast<std::uint32_t>(k)), points_(k), half_edge_into_(k + 4) {
  // Far enough to be nearest to no point of the region, and askew so as to tie with nothing.
  const Point mid = middle(region);
  const double size = extent(region);
  bounds_ = {mid - Point{size, size}, mid + Point{size, size}};
  for (const Point corner : {Point{-2.1, -2.3}, {2.2, -2.0}, {2.05, 2.4}, {-2.35, 2.15}}) {
    points_.push_back(mid + size * corner);
  }
}

bool MovingMesh::move_to(std::span<const Point> centers) {
  const auto is_near = [&](Point p) { return overlap(bounds_, {p, p}); };
  if (!std::all_of(centers.begin(), centers.end(), is_near)) return false;
  std::copy(centers.begin(), centers.end(), points_.begin());
  if (!triangles_.empty() && unfold() && make_delaunay()) return true;
  return rebuild();
}

std::uint32_t MovingMesh::nearest(Point p, std::uint32_t start) const {
  std::uint32_t best = start;
  do {
    start = best;
    for_each_neighbor(start, [&](std::uint32_t other) {
      if (is_center(other) && norm2(points_[other] - p) < norm2(points_[best] - p)) best = other;
    });
  } while (best != start);
  return best;
}

bool MovingMesh::rebuild() {
  ++rebuilds_;
  triangles_.clear();
  const Delaunay exact(points_);
  for (Delaunay::Site s = 0; s < exact.site_count(); ++s) {
    if (exact.is_repeat(s)) return false;
  }
  std::vector<HalfEdge> renamed(exact.half_edge_count(), none);
  exact.for_each_triangle(0, exact.half_edge_count(), [&](HalfEdge a, HalfEdge b, HalfEdge c) {
    auto half_edge = static_cast<HalfEdge>(4 * triangles_.size());
    Triangle& triangle = triangles_.emplace_back();
    for (const HalfEdge old : {a, b, c}) {
      const HalfEdge other = renamed[old ^ 1];
      triangle.corner[half_edge & 3U] = exact.index(exact.origin(old));
      triangle.twin[half_edge & 3U] = other;
      if (other != none) triangles_[other >> 2U].twin[other & 3U] = half_edge;
      half_edge_into_[exact.index(exact.target(old))] = half_edge;
      renamed[old] = half_edge++;
    }
    fit_circle(triangle);
  });
  return true;
}

inline void MovingMesh::fit_circle(Triangle& triangle) const {
  const Point a = points_[triangle.corner[0]];
  const Point u = points_[triangle.corner[1]] - a;
  const Point v = points_[triangle.corner[2]] - a;
  triangle.twice_area = cross(u, v);
  const double scale = 0.5 / std::max(triangle.twice_area, 1e-100);
  const Point offset = scale * left_of(norm2(v) * u - norm2(u) * v);
  triangle.center = a + offset;
  triangle.radius2 = norm2(offset);
}

// Whether the vertex across the half-edge is in its triangle's circle, by more than rounding.
inline bool MovingMesh::is_spoiled(HalfEdge a) const {
  const Triangle& triangle = triangles_[a >> 2U];
  return norm2(points_[origin(previous(twin(a)))] - triangle.center) <
         triangle.radius2 * (1 - 1e-12);
}

// Swaps the diagonal of the two triangles at the half-edge, unless that would fold one over.
bool MovingMesh::flip(HalfEdge a) {
  const HalfEdge b = twin(a);
  if (b == none) return false;
  const HalfEdge a_back = previous(a);
  const HalfEdge b_back = previous(b);
  const std::uint32_t from = origin(a);
  const std::uint32_t to = origin(b);
  const std::uint32_t left = origin(a_back);
  const std::uint32_t right = origin(b_back);
  const Point across = points_[left] - points_[right];
  if (cross(across, points_[from] - points_[right]) <= 0 ||
      cross(across, points_[to] - points_[right]) >= 0) {
    return false;
  }
  const auto pair = [&](HalfEdge x, HalfEdge y) {
    triangles_[x >> 2U].twin[x & 3U] = y;
    if (y != none) triangles_[y >> 2U].twin[y & 3U] = x;
  };
  const HalfEdge beyond_a = twin(a_back);
  pair(a, twin(b_back));
  pair(b, beyond_a);
  pair(a_back, b_back);
  triangles_[a >> 2U].corner[a & 3U] = right;
  triangles_[b >> 2U].corner[b & 3U] = left;
  half_edge_into_[to] = a;
  half_edge_into_[from] = b;
  half_edge_into_[right] = a_back;
  half_edge_into_[left] = b_back;
  fit_circle(triangles_[a >> 2U]);
  fit_circle(triangles_[b >> 2U]);
  return true;
}

// Fits every circle, and flips back the triangles that a center has turned over by crossing an
// edge.
bool MovingMesh::unfold() {
  pending_.clear();
  HalfEdge first = 0;
  for (Triangle& triangle : triangles_) {
    fit_circle(triangle);
    if (triangle.twice_area <= 0) pending_.push_back(first);
    first += 4;
  }
  while (!pending_.empty()) {
    const auto unfolded = [&](HalfEdge a) {
      return triangles_[a >> 2U].twice_area > 0 || flip(a) || flip(a + 1) || flip(a + 2);
    };
    if (std::erase_if(pending_, unfolded) == 0) return false;
  }
  return true;
}

// Lawson's flips. False if they take longer than a rebuild would.
bool MovingMesh::make_delaunay() {
  const auto end = static_cast<HalfEdge>(4 * triangles_.size());
  for (HalfEdge first = 0; first < end; first += 4) {
    for (HalfEdge a = first; a < first + 3; ++a) {
      if (twin(a) < a && is_spoiled(a)) pending_.push_back(a);
    }
  }
  for (std::size_t flips = 0; !pending_.empty();) {
    const HalfEdge a = pending_.back();
    const HalfEdge b = twin(a);
    pending_.pop_back();
    if (b == none || !is_spoiled(a) || !flip(a)) continue;
    if (++flips > end) return false;
    for (const HalfEdge outer : {a, next(a), b, next(b)}) pending_.push_back(outer);
  }
  return true;
}

}  // namespace cdcp::detail
