// What a descent minimises, over the centers and the radius r together:
//
//   pressure × K × r  +  Σ max(0, d − r)²  +  Σ (distance of a center from the region)²
//
// where d runs over the distances from the corners of the clipped Voronoi cells to their centers,
// and over the lengths / ρ of a spanning tree. As the pressure falls to 0, its minima become those
// of the true radius. Lengths are in units of about one radius.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/disjoint_sets.hpp"
#include "methods/search/moving_mesh.hpp"
#include "methods/search/terrain.hpp"

namespace cdcp::detail {

// A corner of a cell that is not covered.
struct Hole {
  Point place;
  double excess;  // d − r
};

class Stress {
 public:
  Stress(const Terrain& terrain, std::size_t k, double link_ratio);

  struct Reading {
    double penalty;  // the two sums; infinite if the centers cannot be triangulated
    double pull;     // their derivative with respect to −r
  };

  // Also fills `gradient`, with respect to the centers. Keeps the spanning tree, unless told.
  Reading evaluate(std::span<const Point> centers, double radius, bool relink,
                   std::span<Point> gradient);

  // Call when the centers have jumped. The next evaluation must relink.
  void forget() { mesh_.forget(); }

  // Of the last evaluation.
  [[nodiscard]] const std::vector<Hole>& holes() const { return holes_; }

  // In units of about the cost of one center in one evaluation.
  [[nodiscard]] double work() const;

 private:
  struct Edge {
    double length2;
    Link link;
  };

  double strain(Point place, double distance2);
  void add_interior();
  void add_outline(const Ring& ring, std::uint32_t& cell);
  void find_links();
  void add_links();
  void add_strays(std::span<const Point> centers);

  const Terrain& terrain_;
  std::size_t k_;
  double link_ratio_;
  MovingMesh mesh_;
  std::vector<std::uint32_t> first_cells_;  // where each ring started last time
  std::vector<Link> links_;
  std::vector<Edge> edges_;
  DisjointSets joined_;
  std::vector<Hole> holes_;
  std::vector<std::uint32_t> wide_;
  std::size_t steps_ = 0;

  double radius_ = 0;
  Reading reading_ = {};
  Point* gradient_ = nullptr;
};

}  // namespace cdcp::detail
