// What a descent minimises, over the centers and the radius r together:
//
//   pressure × K × r  +  Σ max(0, d − r)²  +  Σ (distance of a center from its ground)²
//
// where d runs over the distances from the corners of the clipped Voronoi cells to their centers,
// and over the lengths / ρ of a spanning tree. As the pressure falls to 0, its minima become those
// of the true radius. Lengths are in units of about one radius.
//
// Where a place needs m centers, the corners are those of Ranks and d is to the m-th nearest. Where
// networks must survive, the links are those of Bracing.
//
// The terrain's fixed centers have cells and links like the others, and no gradient. With N
// networks, the N − 1 longest links are free. Given a patch, only its part of the sums is taken,
// and its held centers are the fixed ones.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/disjoint_sets.hpp"
#include "methods/search/bracing.hpp"
#include "methods/search/moving_mesh.hpp"
#include "methods/search/patch.hpp"
#include "methods/search/ranks.hpp"
#include "methods/search/terrain.hpp"

namespace cdcp::detail {

// A corner of a cell that is not covered, or the middle of a link that is too long.
struct Violation {
  Point place;
  double excess;             // d − r
  std::uint32_t center = 0;  // one of those that it strains
};

class Stress {
 public:
  Stress(const Terrain& terrain, std::size_t k, double link_ratio, const Patch* patch = nullptr);

  struct Reading {
    double penalty;  // the two sums; infinite if the centers cannot be triangulated
    double pull;     // their derivative with respect to −r
  };

  // Also fills `gradient`, with respect to the centers. Keeps the spanning tree, unless told.
  Reading evaluate(std::span<const Point> centers, double radius, bool relink,
                   std::span<Point> gradient);

  // Call when the centers have jumped. The next evaluation must relink.
  void forget() { mesh_.forget(); }

  // Of the last evaluation that relinked.
  [[nodiscard]] const std::vector<Violation>& violations() const { return violations_; }
  [[nodiscard]] const std::vector<Link>& links() const { return links_; }
  [[nodiscard]] bool links_matter() const { return links_matter_; }
  // Of the last evaluation.
  [[nodiscard]] const MovingMesh& mesh() const { return mesh_; }

  // In units of about the cost of one center in one evaluation.
  [[nodiscard]] double work() const;

 private:
  struct Edge {
    double length2;
    Link link;
  };

  double strain(Point place, double distance2, std::uint32_t center);
  [[nodiscard]] bool corners_are_nearest() const;
  void add_interior(std::span<const MovingMesh::Triangle> triangles);
  void add_backup();
  void add_outline(const Ring& ring, std::uint32_t& first_cell);
  void find_links();
  void add_links();
  void add_strays(std::span<const Point> centers);
  [[nodiscard]] Point nearest_ground(std::size_t center, Point p);

  const Terrain& terrain_;
  const Patch* patch_;
  std::span<const Point> fixed_;
  std::span<const Ring> outline_;  // open lines in a patch
  std::size_t networks_;
  std::size_t k_;  // the moving centers, and after them the fixed ones
  double link_ratio_;
  bool links_matter_;
  MovingMesh mesh_;
  std::vector<std::uint32_t> first_cells_;  // where each ring started last time
  std::vector<Link> links_;
  std::vector<Edge> edges_;
  DisjointSets joined_;
  std::vector<Violation> violations_;
  std::vector<std::uint32_t> wide_;
  std::size_t steps_ = 0;

  // With fixed centers, evaluations work on these longer copies.
  std::vector<Point> all_centers_;
  std::vector<Point> all_gradients_;
  // For each moving center, a disk that is known to be on the ground.
  std::vector<Ground::Location> clearings_;

  double radius_ = 0;
  bool noting_ = false;  // the violations
  Reading reading_ = {};
  Point* gradient_ = nullptr;

  Ranks ranks_;
  Bracing bracing_;
};

}  // namespace cdcp::detail
