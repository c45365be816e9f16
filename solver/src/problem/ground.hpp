// Where new centers may stand: allowed polygons, lines and points, or the whole plane, less the
// inside of the avoided polygons. It is a closed set in the local frame.
//
// The outline of avoided ground stays allowed, but a side that two avoided polygons share does not.
// Polygons may overlap. The ground may be empty; nearest() must then not be called.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/side_tree.hpp"

namespace cdcp::detail {

class Ground {
 public:
  struct Parts {
    // Outer rings run counter-clockwise and holes clockwise. A line goes there and back, and a
    // point is a ring of one vertex.
    std::vector<Ring> rings;
    std::vector<Ring> avoided;
    bool anywhere = false;   // instead of `rings`
    bool is_region = false;  // `rings` are those of the region to cover
  };

  explicit Ground(Parts parts);

  [[nodiscard]] bool is_empty() const { return !anywhere_ && !edges_; }
  [[nodiscard]] bool is_within_region() const { return is_region_; }
  [[nodiscard]] bool holds_region() const { return (anywhere_ || is_region_) && !avoided_; }
  // Whether it is a finite set of points: the ends of edges(), each of them once.
  [[nodiscard]] bool is_discrete() const { return discrete_; }
  [[nodiscard]] bool has_area() const { return anywhere_ || areas_.has_value(); }

  // Its boundary, its lines and its points, as segments. They may also cross its inside.
  [[nodiscard]] std::span<const SideTree::Side> edges() const {
    return edges_ ? edges_->sides() : std::span<const SideTree::Side>();
  }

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
  [[nodiscard]] bool is_inside(Point p) const {
    return is_in_allowed_area(p) && !(avoided_ && avoided_->winding(p) > 0);
  }

 private:
  [[nodiscard]] bool is_in_allowed_area(Point p) const {
    return anywhere_ || (areas_ && areas_->winding(p) > 0);
  }
  [[nodiscard]] Location on_edge(Point p) const;
  [[nodiscard]] bool is_forbidden(Point p) const;
  void keep_free_pieces(const SideTree::Side& side, bool bounds_avoided,
                        std::vector<SideTree::Side>& pieces) const;

  bool anywhere_;
  bool is_region_;
  bool discrete_ = false;
  std::optional<SideTree> areas_;
  std::optional<SideTree> avoided_;
  std::optional<SideTree> edges_;
};

}  // namespace cdcp::detail
