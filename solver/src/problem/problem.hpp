// The one value that says which problem is being solved: what to cover, where a new center may
// stand, which centers are fixed, and how they must be linked. Methods and bounds take it whole.
//
// Everything is in the local frame of `shape`. A Problem only refers to its shape and constraints,
// and is cheap to copy. Derive one from another with the with_… functions, which keep every field
// that they do not name.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "geometry/shape.hpp"
#include "problem/constraints.hpp"

namespace cdcp::detail {

class Problem {
 public:
  // With null `limits`, centers stand in the region and form one network.
  Problem(const Shape& to_cover, std::size_t count, double ratio, unsigned thread_limit,
          const Constraints* limits = nullptr)
      : shape(to_cover), k(count), link_ratio(ratio), threads(thread_limit), constraints(limits) {}

  [[nodiscard]] Problem with_count(std::size_t count) const {
    Problem other = *this;
    other.k = count;
    return other;
  }
  [[nodiscard]] Problem with_one_thread() const {
    Problem other = *this;
    other.threads = 1;
    return other;
  }
  [[nodiscard]] Problem with_constraints(const Constraints* limits) const {
    Problem other = *this;
    other.constraints = limits;
    return other;
  }

  [[nodiscard]] bool is_constrained() const { return constraints != nullptr; }

  // The sites that already stand, gateways first. A layout may leave any of them out.
  [[nodiscard]] std::span<const Point> fixed() const {
    return is_constrained() ? std::span(constraints->fixed) : std::span<const Point>();
  }
  [[nodiscard]] LinkRule link_rule() const {
    return is_constrained() ? constraints->rule : LinkRule{};
  }

  // For bounds: a layout has at most this many disks, and its radio links join them into at most
  // this many trees. Wires are not short, so each gateway may root a tree.
  [[nodiscard]] std::size_t disk_count() const { return k + fixed().size(); }
  [[nodiscard]] std::size_t tree_count() const {
    const LinkRule rule = link_rule();
    const std::size_t wires = std::max<std::size_t>(rule.gateways, 1) - 1;
    return std::min(std::min(rule.networks, disk_count()) + wires, disk_count());
  }

  // Whether every center, fixed or new, is in the region.
  [[nodiscard]] bool centers_stay_inside() const {
    return !is_constrained() || (fixed().empty() && constraints->ground->is_within_region());
  }

  // Whether moving centers to the nearest place where they may stand never lengthens a distance,
  // so that cover and links survive it. That is so in a convex region. A method may then lay a
  // pattern out with no regard to the outline; otherwise it has to measure and repair.
  [[nodiscard]] bool projection_is_safe() const {
    return !is_constrained() && shape.convex() != nullptr;
  }

  const Shape& shape;  // what to cover
  std::size_t k;       // the number of new centers
  double link_ratio;   // ρ
  unsigned threads;
  const Constraints* constraints;
};

// Finds the nearest place where a new center may stand, fastest for queries close to each other.
class Projector {
 public:
  explicit Projector(const Problem& problem)
      : region_(problem.shape),
        ground_(problem.is_constrained() ? problem.constraints->ground.get() : nullptr) {}

  [[nodiscard]] Point nearest(Point p) {
    return ground_ != nullptr ? ground_->nearest(p) : region_.nearest(p);
  }
  [[nodiscard]] bool contains(Point p) { return nearest(p) == p; }

 private:
  Locator region_;
  const Ground* ground_;
};

}  // namespace cdcp::detail
