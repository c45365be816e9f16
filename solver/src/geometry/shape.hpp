// A Region as the algorithms see it: checked, in the local frame, and with its indexes. It says
// what to cover; a Problem says where centers may stand.
//
// A Shape never changes, and threads may share it. It always has a vertex. A single point has size
// 0, and a point or a segment counts as convex. Lines and points have no area.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "cdcp/region.hpp"
#include "geometry/calipers.hpp"
#include "geometry/convex_polygon.hpp"
#include "geometry/digest.hpp"
#include "geometry/enclosing_circle.hpp"
#include "geometry/frame.hpp"
#include "geometry/outline.hpp"
#include "geometry/side_tree.hpp"
#include "geometry/straits.hpp"

namespace cdcp::detail {

// Throws InputError unless the point is finite and within the limit. `what` names its kind.
void check_coordinates(Point p, const char* what, std::size_t index);

class WidenedArea;

class Shape {
 public:
  Shape(std::vector<Polygon> parts, Region::Kind kind, double around = 1);
  static const Shape& of(const Region& region) { return *region.shape_; }
  // A region of one point, with a frame for lengths of about `around`.
  static Region at_scale(Region point, double around);

  [[nodiscard]] Region::Kind kind() const { return kind_; }

  // In the user's coordinates.
  [[nodiscard]] const std::vector<Polygon>& parts() const { return parts_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] double ulp() const { return ulp_; }  // of the largest coordinate
  [[nodiscard]] std::size_t vertex_count() const { return vertex_count_; }

  // In the local frame.
  [[nodiscard]] const Outline& outline() const { return outline_; }
  [[nodiscard]] const Ring& hull() const { return hull_; }
  [[nodiscard]] double size() const { return frame_.to_local(extent(bounds_)); }
  [[nodiscard]] double area() const { return area_; }
  [[nodiscard]] const Calipers& calipers() const { return calipers_; }
  [[nodiscard]] const EnclosingCircle& circle() const { return circle_; }
  [[nodiscard]] const std::vector<Strait>& straits() const { return straits_; }
  [[nodiscard]] double widest_strait() const { return straits_.empty() ? 0 : straits_[0].width; }
  [[nodiscard]] const SideTree& sides() const;
  [[nodiscard]] const WidenedArea& widened() const;
  // Of all rings. They are found on first use, so that later calls do not grow with n.
  struct Totals {
    double length = 0;
    Digest digest;  // in the coordinates given
  };
  [[nodiscard]] const Totals& totals() const;
  // The hull if the region is convex, which it then stands in for; otherwise null.
  [[nodiscard]] const ConvexPolygon* convex() const { return convex_ ? &*convex_ : nullptr; }
  // Whether a convex region may fall short of its hull, by rounding.
  [[nodiscard]] bool may_have_dents() const { return vertex_count_ > hull_.size(); }

 private:
  Region::Kind kind_;
  std::vector<Polygon> parts_;
  std::size_t vertex_count_ = 0;
  Box bounds_;
  Frame frame_;
  double ulp_;
  Outline outline_;
  Ring hull_;
  double area_ = 0;
  Calipers calipers_;
  EnclosingCircle circle_ = {};
  std::vector<Strait> straits_;
  std::optional<ConvexPolygon> convex_;
  mutable std::once_flag totals_found_;
  mutable Totals totals_;
  mutable std::once_flag sides_built_;
  mutable std::optional<SideTree> sides_;
  mutable std::once_flag widened_built_;
  mutable std::shared_ptr<const WidenedArea> widened_;
};

// Finds nearest points of a shape, fastest when each query is close to the one before.
class Locator {
 public:
  explicit Locator(const Shape& shape) : shape_(shape), convex_(shape.convex()) {}

  [[nodiscard]] Point nearest(Point p) {
    return convex_ != nullptr ? convex_->nearest(p, hint_) : nearest_by_sides(p);
  }
  [[nodiscard]] bool contains(Point p) { return nearest(p) == p; }
  [[nodiscard]] double distance(Point p) {
    return convex_ != nullptr ? convex_->distance(p, hint_) : distance_by_sides(p);
  }

  // By the rings themselves, even if the shape counts as convex.
  [[nodiscard]] Point nearest_by_sides(Point p);
  [[nodiscard]] double distance_by_sides(Point p);

 private:
  SideTree::Nearest side_if_outside(Point p);

  const Shape& shape_;
  const ConvexPolygon* convex_;
  std::uint32_t hint_ = 0;
  Point anchor_;  // the middle of a disk that is known to be inside
  double clearance2_ = 0;
};

}  // namespace cdcp::detail
