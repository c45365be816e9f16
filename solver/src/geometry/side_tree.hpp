// A bounding-box tree over the sides of some rings, built in O(n log n). There must be at least one
// side. Sides may cross, repeat or have no length, and winding numbers are exact.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/predicates.hpp"

namespace cdcp::detail {

class SideTree {
 public:
  struct Side {
    Point from;
    Point to;
    std::uint32_t ring;
    std::uint32_t index;  // of `from` in its ring

    [[nodiscard]] Box box() const { return box_of(std::array{from, to}); }
    // What the side adds to the winding number round p, by crossing the ray to its right.
    [[nodiscard]] int winding(Point p) const {
      if (from.y <= p.y) return to.y > p.y && orient(from, to, p) > 0 ? 1 : 0;
      return to.y <= p.y && orient(from, to, p) < 0 ? -1 : 0;
    }
  };

  explicit SideTree(std::span<const Ring> rings);
  explicit SideTree(std::vector<Side> sides);

  [[nodiscard]] std::span<const Side> sides() const { return sides_; }

  // Calls visit(side) for the sides in boxes whose cost(box) is below limit(), cheapest first.
  template <class Cost, class Limit, class Visit>
  void best_first(Cost cost, Limit limit, Visit visit) const {
    search(
        0, [&](std::uint32_t node) { return cost(nodes_[node].box); }, limit, visit);
  }

  // Calls visit(side) for at least those sides whose boxes meet `box`.
  template <class Visit>
  void query(const Box& box, Visit visit) const {
    best_first([&](const Box& node) { return overlap(node, box) ? 0.0 : 2.0; }, [] { return 1.0; },
               visit);
  }

  // Calls visit(other) for at least those sides that meet `side` and come after it in sides().
  template <class Visit>
  void query_later(const Side& side, Visit visit) const {
    const Box box = side.box();
    const auto index = static_cast<std::uint32_t>(&side - sides_.data());
    const auto cost = [&](std::uint32_t at) {
      const Node& node = nodes_[at];
      const bool apart = node.end <= index + 1 || !overlap(node.box, box) || node.band.misses(side);
      return apart ? infinity : 0;
    };
    const auto visit_later = [&](const Side& other) {
      if (&other > &side) visit(other);
    };
    search(
        0, cost, [] { return 1.0; }, visit_later);
  }

  // Calls visit(side) for at least those sides that cross the ray to the right of p.
  template <class Visit>
  void cast_ray(Point p, Visit visit) const {
    query({p, {infinity, p.y}}, visit);
  }

  // Positive inside, if outer rings run counter-clockwise and holes clockwise. On a side it is that
  // of one bank or the other.
  [[nodiscard]] int winding(Point p) const;

  struct Nearest {
    const Side* side = nullptr;
    double distance2 = infinity;
  };
  [[nodiscard]] Nearest nearest_side(Point p) const;

  // Rings sorted into groups, so that a search can skip the subtrees of its own group.
  struct Groups {
    std::vector<std::uint32_t> of_ring;
    std::vector<std::uint32_t> of_node;  // no group's number if the node mixes several
  };
  [[nodiscard]] Groups group(std::vector<std::uint32_t> of_ring) const;

  // The side of another group that is nearest to `side`, if one is closer than √limit2. Sides of
  // different groups must not meet.
  [[nodiscard]] Nearest nearest_foreign_side(const Side& side, const Groups& groups,
                                             double limit2) const;

 private:
  // Holds a node's sides between two lines along the longest of them. The teeth of a slanting comb
  // and the rays of a star have boxes that all overlap, but bands that do not.
  struct Band {
    Point across;
    double low = infinity;
    double high = -infinity;

    [[nodiscard]] bool misses(const Side& side) const {
      const double from = dot(side.from, across);
      const double to = dot(side.to, across);
      return std::max(from, to) < low || std::min(from, to) > high;
    }
  };
  struct Node {
    Box box;
    Band band;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t second;  // the first child follows its parent; 0 marks a leaf
  };

  void build(std::uint32_t begin, std::uint32_t end);

  template <class Cost, class Limit, class Visit>
  void search(std::uint32_t at, const Cost& cost, const Limit& limit, Visit& visit) const {
    const Node& node = nodes_[at];
    if (node.second == 0) {
      for (std::uint32_t i = node.begin; i < node.end; ++i) visit(sides_[i]);
      return;
    }
    std::uint32_t near = at + 1;
    std::uint32_t far = node.second;
    double near_cost = cost(near);
    double far_cost = cost(far);
    if (far_cost < near_cost) {
      std::swap(near, far);
      std::swap(near_cost, far_cost);
    }
    if (near_cost < limit()) search(near, cost, limit, visit);
    if (far_cost < limit()) search(far, cost, limit, visit);
  }

  std::vector<Side> sides_;
  std::vector<Node> nodes_;
};

}  // namespace cdcp::detail
