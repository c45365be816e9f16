// Where the m-th nearest center is farthest, for m = 2 or 3, from a mesh of the centers. Inside,
// those are the middles of circles through three centers with m − 1 others within. On the outline
// they are its vertices, and the places where the m-th nearest and the next change roles.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "methods/search/moving_mesh.hpp"

namespace cdcp::detail {

class Ranks {
 public:
  explicit Ranks(std::uint32_t m) : m_(m) {}

  // Those circles that are wider than the radius. Their triangles have no twins.
  std::span<const MovingMesh::Triangle> wide_circles(const MovingMesh& mesh, double radius);

  // `share` of the pull is on `left`, as in Stress::add_outline().
  struct Corner {
    Point place;
    std::uint32_t left;
    std::uint32_t right;
    double share;
  };
  // Those beyond the radius. A vertex comes once for each of its m nearest centers that is.
  // `first_cell` is a center near the first vertex, and is kept so.
  std::span<const Corner> wide_corners(const MovingMesh& mesh, double radius, const Ring& ring,
                                       bool is_closed, std::uint32_t& first_cell);

  // Since the last call, as in Stress::work().
  std::size_t take_steps();

 private:
  using Around = std::vector<std::uint32_t>;  // clockwise

  template <class Visit>
  void fill_hole(const MovingMesh& mesh, const Around& around, Visit visit);
  void add_pairs(const MovingMesh& mesh, std::uint32_t center, double radius2);
  void find_nearest(const MovingMesh& mesh, Point p, std::uint32_t first);
  void cross_side(const MovingMesh& mesh, Point from, Point step, double radius2);
  [[nodiscard]] bool is_rival(const MovingMesh& mesh, std::uint32_t center) const;

  std::uint32_t m_;
  std::vector<MovingMesh::Triangle> circles_;
  std::vector<Corner> corners_;
  Around around_, around_pair_;
  std::vector<std::array<std::uint32_t, 2>> spans_, diagonals_;
  std::array<std::uint32_t, 3> nearest_ = {};
  std::size_t ticks_ = 0;  // quarters of a step
};

}  // namespace cdcp::detail
