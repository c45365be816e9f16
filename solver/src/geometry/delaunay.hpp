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
  // Sites are numbered in a spatial order. Each edge is a pair of arrows, a and a ^ 1.
  using Site = std::uint32_t;
  using Arrow = std::uint32_t;
  static constexpr std::uint32_t none = ~0U;

  struct Input {
    Point point;
    std::uint32_t index;  // the caller's own
    Arrow arrow = none;
  };
  struct Ends {
    Site origin;  // `none` in an unused pair
    Arrow next;   // counter-clockwise round the origin
    Arrow previous;
  };

  // The points must have been through snap().
  Delaunay(std::vector<Input> sites, unsigned threads);
  explicit Delaunay(std::span<const Point> points, unsigned threads = 1);

  [[nodiscard]] Site site_count() const { return static_cast<Site>(sites_.size()); }
  [[nodiscard]] Point point(Site s) const { return sites_[s].point; }
  [[nodiscard]] std::uint32_t index(Site s) const { return sites_[s].index; }
  // A repeat has no edges, and stands right after an equal site.
  [[nodiscard]] bool is_repeat(Site s) const { return s > 0 && sites_[s].arrow == none; }

  [[nodiscard]] Arrow arrow_count() const { return static_cast<Arrow>(arrows_.size()); }
  [[nodiscard]] Site origin(Arrow a) const { return arrows_[a].origin; }
  [[nodiscard]] Site target(Arrow a) const { return arrows_[a ^ 1].origin; }
  // The arrow after `a` round the face on its left.
  [[nodiscard]] Arrow follow(Arrow a) const { return arrows_[a ^ 1].previous; }

  template <class Visit>
  void for_each_neighbor(Site s, Visit visit) const {
    const Arrow first = sites_[s].arrow;
    if (first == none) return;
    Arrow a = first;
    do {
      visit(target(a));
      a = arrows_[a].next;
    } while (a != first);
  }

  // Calls visit(a, b, c) once for each three-sided face whose least arrow is in [begin, end). If
  // the hull is a triangle, the outer face is one of them, and the only one that turns right.
  template <class Visit>
  void for_each_triangle(Arrow begin, Arrow end, Visit visit) const {
    for (Arrow a = begin; a < end; ++a) {
      if (origin(a) == none) continue;
      const Arrow b = follow(a);
      const Arrow c = arrows_[a].next ^ 1;
      if (a < b && a < c && follow(b) == c) visit(a, b, c);
    }
  }

  // The site nearest to p, by walking from `start`, which must not be a repeat.
  [[nodiscard]] Site nearest(Point p, Site start) const;

 private:
  std::vector<Input> sites_;
  std::vector<Ends> arrows_;
};

}  // namespace cdcp::detail
