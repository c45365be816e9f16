// Where new centers may stand: the region, or allowed polygons, lines and points, or the whole
// plane, less the inside of the avoided polygons. It is a closed set in the local frame, and cheap
// to copy.
//
// The outline of avoided ground stays allowed, but a side that two avoided polygons share does not.
// Polygons may overlap. The ground may be empty; nearest() must then not be called.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "geometry/shape.hpp"

namespace cdcp::detail {

class Ground {
 public:
  // A polygon is its rings: the outer one counter-clockwise, and holes clockwise.
  struct Parts {
    enum Base { listed, region, anywhere } base = listed;
    std::vector<std::vector<Ring>> polygons = {};
    std::vector<Ring> lines = {};  // each goes there and back; a point is a ring of one vertex
    std::vector<std::vector<Ring>> avoided = {};
  };

  // The shape must outlive the ground.
  explicit Ground(const Shape& region) : region_(&region) {}
  Ground(const Shape& region, Parts parts);

  [[nodiscard]] bool is_region() const { return index_ == nullptr; }
  [[nodiscard]] bool is_within_region() const;
  [[nodiscard]] bool holds_region() const;
  [[nodiscard]] bool is_empty() const;
  // Whether it is a finite set of points: the ends of edges().
  [[nodiscard]] bool is_discrete() const;
  [[nodiscard]] bool has_area() const;

  // Its boundary, its lines and its points, as segments. They may also cross its inside.
  [[nodiscard]] std::span<const SideTree::Side> edges() const;

  struct Location {
    Point nearest;     // the point itself, if it is on the ground
    double clearance;  // no edge is closer than this
  };
  [[nodiscard]] Location locate(Point p) const;
  [[nodiscard]] Point nearest(Point p) const { return is_inside(p) ? p : on_edge(p).nearest; }
  // Less what rounding may have added to it; infinite if the ground is empty.
  [[nodiscard]] double distance(Point p) const;
  // Whether p is one of its points, with no line or area beside it.
  [[nodiscard]] bool is_lone_point(Point p) const;
  // Whether p is in one of its areas. On an edge, the answer may be either.
  [[nodiscard]] bool is_inside(Point p) const;

 private:
  struct Index;

  [[nodiscard]] const SideTree* edge_tree() const;
  [[nodiscard]] Location on_edge(Point p) const;

  const Shape* region_;
  std::shared_ptr<const Index> index_;  // null for the region itself
};

}  // namespace cdcp::detail
