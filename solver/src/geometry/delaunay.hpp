// An exact Delaunay triangulation of any points in the local frame: repeated, collinear or
// cocircular. It takes O(K log K), and does not depend on the number of threads.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp::detail {

class Delaunay {
 public:
  // Sites are numbered in a spatial order. Each edge is a pair of half-edges, a and a ^ 1.
  using Site = std::uint32_t;
  using HalfEdge = std::uint32_t;
  static constexpr std::uint32_t none = ~0U;

  struct Input {
    Point point;
    std::uint32_t index;  // the caller's own
    HalfEdge half_edge = none;
  };
  struct Ends {
    Site origin;    // `none` in an unused pair
    HalfEdge next;  // counter-clockwise round the origin
    HalfEdge previous;
  };

  // The points must have been through snap().
  Delaunay(std::vector<Input> sites, unsigned threads);
  explicit Delaunay(std::span<const Point> points, unsigned threads = 1);

  [[nodiscard]] Site site_count() const { return static_cast<Site>(sites_.size()); }
  [[nodiscard]] Point point(Site s) const { return sites_[s].point; }
  [[nodiscard]] std::uint32_t index(Site s) const { return sites_[s].index; }
  // A repeat has no edges, and stands right after an equal site.
  [[nodiscard]] bool is_repeat(Site s) const { return s > 0 && sites_[s].half_edge == none; }

  [[nodiscard]] HalfEdge half_edge_count() const {
    return static_cast<HalfEdge>(half_edges_.size());
  }
  [[nodiscard]] Site origin(HalfEdge a) const { return half_edges_[a].origin; }
  [[nodiscard]] Site target(HalfEdge a) const { return half_edges_[a ^ 1].origin; }
  // The half-edge after `a` round the face on its left.
  [[nodiscard]] HalfEdge follow(HalfEdge a) const { return half_edges_[a ^ 1].previous; }

  template <class Visit>
  void for_each_neighbor(Site s, Visit visit) const {
    const HalfEdge first = sites_[s].half_edge;
    if (first == none) return;
    HalfEdge a = first;
    do {
      visit(target(a));
      a = half_edges_[a].next;
    } while (a != first);
  }

  // Calls visit(a, b, c) once for each three-sided face whose least half-edge is in [begin, end).
  // If the hull is a triangle, the outer face is one of them, and the only one that turns right.
  template <class Visit>
  void for_each_triangle(HalfEdge begin, HalfEdge end, Visit visit) const {
    for (HalfEdge a = begin; a < end; ++a) {
      if (origin(a) == none) continue;
      const HalfEdge b = follow(a);
      const HalfEdge c = half_edges_[a].next ^ 1;
      if (a < b && a < c && follow(b) == c) visit(a, b, c);
    }
  }

  // The site nearest to p, by walking from `start`, which must not be a repeat.
  [[nodiscard]] Site nearest(Point p, Site start) const;

 private:
  std::vector<Input> sites_;
  std::vector<Ends> half_edges_;
};

}  // namespace cdcp::detail
