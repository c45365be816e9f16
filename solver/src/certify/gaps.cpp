#include "certify/gaps.hpp"

#include "geometry/predicates.hpp"

namespace cdcp::detail {
namespace {

using HalfEdge = Delaunay::HalfEdge;

// Passes each corner beyond a floor to report(gap), which returns the floor from then on.
template <class Report>
class Scan {
 public:
  Scan(const Shape& shape, const Delaunay& mesh, double floor, Report report)
      : shape_(shape), mesh_(mesh), floor2_(square(floor)), report_(report) {}

  void interior() {
    Locator locator(shape_);
    const Box box = box_of(shape_.hull());
    mesh_.for_each_triangle(0, mesh_.half_edge_count(), [&](HalfEdge ab, HalfEdge bc, HalfEdge ca) {
      const Point a = mesh_.point(mesh_.origin(ab));
      const Point b = mesh_.point(mesh_.origin(bc));
      const Point c = mesh_.point(mesh_.origin(ca));
      const Circumcircle circle = circumcircle(a, b, c);
      const double distance2 = norm2(circle.offset);
      if (distance2 <= floor2_) return;
      const Point place = circle.base + circle.offset;
      if (!overlap(box, {place, place}) || orient(a, b, c) < 0 || !locator.contains(place)) return;
      floor2_ = square(report_(Gap{place, std::sqrt(distance2), mesh_.index(mesh_.origin(ab))}));
    });
  }

  // Looks at about `count` vertices of the outline.
  void sample(std::size_t count) {
    const std::size_t stride = shape_.vertex_count() / count + 1;
    const std::vector<Ring>& rings = shape_.outline().rings;
    std::size_t at = 0;
    for (ring_ = 0; ring_ < rings.size(); at -= rings[ring_++].size()) {
      for (; at < rings[ring_].size(); at += stride) {
        side_ = static_cast<std::uint32_t>(at);
        offer(rings[ring_][at]);
      }
    }
  }

  void outline() {
    const std::vector<Ring>& rings = shape_.outline().rings;
    for (ring_ = 0; ring_ < rings.size(); ++ring_) {
      side_ = 0;
      for_each_side(rings[ring_], [&](Point a, Point b) {
        // A side within the floor of any one center has nothing to report, so `site_` may lag.
        if (is_beyond_floor(a) || is_beyond_floor(b)) walk(a, b);
        ++side_;
      });
    }
  }

 private:
  [[nodiscard]] bool is_beyond_floor(Point p) const {
    return norm2(p - mesh_.point(site_)) > floor2_;
  }

  // Reports p at its distance from `site`, which is the nearest.
  void report_if_beyond(Point p, Delaunay::Site site) {
    const double distance2 = norm2(p - mesh_.point(site));
    if (distance2 <= floor2_) return;
    floor2_ = square(report_(Gap{p, std::sqrt(distance2), mesh_.index(site), ring_, side_}));
  }

  // Rounding may put a walk in the wrong one of several thin cells, so this asks exactly.
  void offer(Point p) {
    if (is_beyond_floor(p)) report_if_beyond(p, mesh_.nearest(p, site_));
  }

  void walk(Point a, Point b) {
    const Point step = b - a;
    site_ = mesh_.nearest(a, site_);
    report_if_beyond(a, site_);
    // Each cell's center is farther along the side than the last, so none is entered twice.
    for (double t = 0;;) {
      const Point center = mesh_.point(site_);
      const Point start = a - center;
      double exit = 1;
      Delaunay::Site entered = Delaunay::none;
      mesh_.for_each_neighbor(site_, [&](Delaunay::Site s) {
        const Point apart = mesh_.point(s) - center;
        const double speed = dot(step, apart);
        const double room = dot(0.5 * apart - start, apart);
        if (room >= exit * speed || !advances(step, apart)) return;
        exit = room / speed;
        entered = s;
      });
      if (entered == Delaunay::none) return;
      t = std::max(t, exit);
      offer(between(a, b, t));
      site_ = entered;
    }
  }

  // Whether dot(step, apart) is surely positive. If it is this near zero, the side runs along the
  // bisector, and either center will do.
  static bool advances(Point step, Point apart) {
    return dot(step, apart) >
           2 * epsilon * (std::abs(step.x * apart.x) + std::abs(step.y * apart.y));
  }

  const Shape& shape_;
  const Delaunay& mesh_;
  double floor2_;
  Report report_;
  Delaunay::Site site_ = 0;
  std::uint32_t ring_ = 0;
  std::uint32_t side_ = 0;
};

}  // namespace

Gap widest_gap(const Shape& shape, const Delaunay& centers) {
  Gap widest = {shape.hull()[0], 0, centers.index(0)};
  Scan scan(shape, centers, 0, [&](const Gap& gap) {
    widest = gap;
    // Lattices have millions of corners that tie but for rounding.
    return gap.distance * (1 + 4 * epsilon);
  });
  // A high floor lets most sides be skipped, which matters in a cell with many neighbours.
  scan.sample(16);
  scan.interior();
  scan.outline();
  return widest;
}

std::vector<Gap> gaps_wider_than(double radius, const Shape& shape, const Delaunay& centers) {
  std::vector<Gap> gaps;
  Scan scan(shape, centers, radius, [&](const Gap& gap) {
    gaps.push_back(gap);
    return radius;
  });
  scan.interior();
  scan.outline();
  return gaps;
}

std::vector<Gap> widest_of_each_center(std::vector<Gap> gaps) {
  std::stable_sort(gaps.begin(), gaps.end(),
                   [](const Gap& a, const Gap& b) { return a.distance > b.distance; });
  std::vector<bool> seen;
  std::erase_if(gaps, [&](const Gap& gap) {
    seen.resize(std::max<std::size_t>(seen.size(), gap.center + 1));
    if (seen[gap.center]) return true;
    seen[gap.center] = true;
    return false;
  });
  return gaps;
}

}  // namespace cdcp::detail
