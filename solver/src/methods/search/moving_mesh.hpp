// A Delaunay triangulation that follows moving centers by flipping edges, which costs a tenth of
// building it anew. It uses plain floating point: it only guides a descent, whose result is
// measured exactly. Four far corners enclose the centers, so every center has a closed ring of
// neighbours.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/vec.hpp"

namespace cdcp::detail {

class MovingMesh {
 public:
  // HalfEdge i of triangle t is 4t + i, and runs from its corner i to the next.
  using HalfEdge = std::uint32_t;
  struct Triangle {
    std::uint32_t corner[3];
    HalfEdge twin[3];
    Point center;  // of its circle
    double radius2;
    double twice_area;
  };

  MovingMesh(const Box& region, std::size_t k);

  // False if the centers cannot be triangulated: two coincide, or one has strayed far off.
  bool move_to(std::span<const Point> centers);
  // Makes the next move build from scratch, which is faster after a jump.
  void forget() { triangles_.clear(); }

  [[nodiscard]] std::size_t rebuilds() const { return rebuilds_; }
  [[nodiscard]] std::uint32_t center_count() const { return k_; }
  [[nodiscard]] bool is_center(std::uint32_t vertex) const { return vertex < k_; }
  [[nodiscard]] Point point(std::uint32_t vertex) const { return points_[vertex]; }
  [[nodiscard]] std::span<const Triangle> triangles() const { return triangles_; }

  template <class Visit>
  void for_each_neighbor(std::uint32_t center, Visit visit) const {
    const HalfEdge first = half_edge_into_[center];
    HalfEdge a = first;
    do {
      visit(origin(a));
      a = twin(next(a));
    } while (a != first);
  }

  // The center nearest to p, by walking from `start`.
  [[nodiscard]] std::uint32_t nearest(Point p, std::uint32_t start) const;

  // A half-edge into a center stands for a corner of its cell: the middle of its triangle's circle.
  [[nodiscard]] HalfEdge any_corner(std::uint32_t center) const { return half_edge_into_[center]; }
  // The same place, as a corner of the cell beyond the wall that follows it clockwise.
  [[nodiscard]] static HalfEdge across(HalfEdge corner) { return next(corner); }
  [[nodiscard]] std::uint32_t neighbor_after(HalfEdge corner) const {
    return origin(previous(corner));
  }
  [[nodiscard]] bool is_left(HalfEdge corner, Point from, Point step) const {
    return cross(step, triangles_[corner >> 2U].center - from) > 0;
  }
  // Turns clockwise to the last corner that is on the same side of a line as this one, which is
  // `left` of it. False if they all are.
  bool turn_while(bool left, HalfEdge& corner, Point from, Point step) const {
    const HalfEdge first = corner;
    for (HalfEdge a = following(first); a != first; a = following(a)) {
      if (is_left(a, from, step) != left) return true;
      corner = a;
    }
    return false;
  }
  [[nodiscard]] HalfEdge following(HalfEdge corner) const { return twin(next(corner)); }

 private:
  static constexpr HalfEdge none = ~0U;
  static HalfEdge next(HalfEdge a) { return (a & 3U) == 2 ? a - 2 : a + 1; }
  static HalfEdge previous(HalfEdge a) { return (a & 3U) == 0 ? a + 2 : a - 1; }
  [[nodiscard]] std::uint32_t origin(HalfEdge a) const {
    return triangles_[a >> 2U].corner[a & 3U];
  }
  [[nodiscard]] HalfEdge twin(HalfEdge a) const { return triangles_[a >> 2U].twin[a & 3U]; }

  bool rebuild();
  void fit_circle(Triangle& triangle) const;
  [[nodiscard]] bool is_spoiled(HalfEdge a) const;
  bool flip(HalfEdge a);
  bool unfold();
  bool make_delaunay();

  std::uint32_t k_;
  Box bounds_;
  std::vector<Point> points_;
  std::vector<Triangle> triangles_;
  std::vector<HalfEdge> half_edge_into_;
  std::vector<HalfEdge> pending_;
  std::size_t rebuilds_ = 0;
};

}  // namespace cdcp::detail
