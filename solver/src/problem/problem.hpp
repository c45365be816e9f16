// The one value that says which problem is being solved: what to cover, where a new center may
// stand, which centers are fixed, how they must be joined, and what a length is. The paper's
// problem is this value with its defaults. Methods, bounds and the evaluation take it whole.
//
// Everything is in the local frame of `shape`. A Problem only refers to its parts, which a Model
// holds, and is cheap to copy.
#pragma once

#include <algorithm>
#include <span>

#include "geometry/shape.hpp"
#include "problem/demand.hpp"
#include "problem/ground.hpp"
#include "problem/metric.hpp"
#include "problem/network_rule.hpp"

namespace cdcp::detail {

struct Problem {
  Problem(const Shape& to_cover, std::size_t count, double ratio, unsigned thread_limit)
      : shape(to_cover), k(count), link_ratio(ratio), threads(thread_limit), ground(to_cover) {}

  const Shape& shape;  // what to cover
  std::size_t k;       // the number of new centers
  double link_ratio;   // ρ
  unsigned threads;
  Ground ground;
  std::span<const Point> fixed =
      {};  // gateways first; they may repeat, and a layout may leave any out
  NetworkRule rule = {};
  Metric metric = {};
  Demand demand = {};

  [[nodiscard]] Problem with_count(std::size_t count) const {
    Problem other = *this;
    other.k = count;
    return other;
  }

  // For bounds: a layout has at most this many disks, and its radio links join them into at most
  // this many trees. Wires are not short, so each gateway may root a tree.
  [[nodiscard]] std::size_t disk_count() const { return k + fixed.size(); }
  [[nodiscard]] std::size_t tree_count() const {
    const std::size_t wires = std::max<std::size_t>(rule.gateways, 1) - 1;
    return std::min(std::min(rule.networks, disk_count()) + wires, disk_count());
  }
  [[nodiscard]] bool needs_links() const { return rule.networks < disk_count(); }

  // Whether every center is in the region.
  [[nodiscard]] bool centers_stay_inside() const {
    return fixed.empty() && ground.is_within_region();
  }
  // Whether any cover whose links make few enough trees will do.
  [[nodiscard]] bool asks_for_trees() const { return demand.is_all_once() && !rule.is_strict(); }

  // The looser problem, or under a share the tighter one, that does.
  [[nodiscard]] Problem with_trees() const {
    Problem other = *this;
    other.demand = {};
    other.rule = {rule.networks, rule.gateways, rule.rooted};
    return other;
  }

  // Whether a pattern that is laid over the region is an answer as it stands.
  [[nodiscard]] bool suits_patterns() const {
    return fixed.empty() && ground.is_region() && shape.kind() != Region::Kind::points &&
           asks_for_trees();
  }
  // Whether moving centers to the nearest place where they may stand never lengthens a distance,
  // so that cover and links survive it. That is so in a convex region. A method may then lay a
  // pattern out with no regard to the outline; otherwise it has to measure and repair.
  [[nodiscard]] bool projection_is_safe() const {
    return suits_patterns() && shape.convex() != nullptr;
  }
};

// Finds the nearest place where a new center may stand, fastest for queries close to each other.
class Projector {
 public:
  explicit Projector(const Problem& problem) : region_(problem.shape), ground_(problem.ground) {}

  [[nodiscard]] Point nearest(Point p) {
    return ground_.is_region() ? region_.nearest(p) : ground_.nearest(p);
  }
  [[nodiscard]] bool contains(Point p) { return nearest(p) == p; }

 private:
  Locator region_;
  const Ground& ground_;
};

}  // namespace cdcp::detail
