// Guibas and Stolfi's divide and conquer (1985), with Dwyer's cuts across the longer side (1987).
#include "geometry/delaunay.hpp"

#include <algorithm>
#include <utility>

#include "geometry/frame.hpp"
#include "geometry/predicates.hpp"
#include "support/large_vector.hpp"
#include "support/parallel.hpp"

namespace cdcp::detail {
namespace {

using Site = Delaunay::Site;
using HalfEdge = Delaunay::HalfEdge;
constexpr std::uint32_t none = Delaunay::none;

// A planar graph has under three edges a site, so a range of sites can own a range of half-edges.
constexpr HalfEdge half_edges_per_site = 6;

// Ranges larger than this are built as two tasks. The size alone decides, so that half-edges get
// the same numbers on any number of threads.
constexpr Site task_size = 40'000;

// A triangulated range of sites.
struct Patch {
  Site site;
  HalfEdge hull;  // runs counter-clockwise round it; `none` if all sites are equal
};

class Builder {
 public:
  Builder(Delaunay::Input* sites, Delaunay::Ends* half_edges, Site first)
      : sites_(sites), half_edges_(half_edges), fresh_(half_edges_per_site * first) {}

  // `box` holds the sites in [begin, end).
  Patch build(Site begin, Site end, Box box, unsigned threads) {
    if (end - begin == 1) return {begin, none};
    if (end - begin == 2 && point(begin) != point(begin + 1)) {
      return {begin, join(begin, none, begin + 1, none)};
    }
    for (bool tight = end - begin <= 8;; tight = true) {
      if (tight) {
        box = empty_box;
        for (Site s = begin; s < end; ++s) extend(box, point(s));
        if (box.min == box.max) return {begin, none};
      }
      const bool by_x = box.max.x - box.min.x >= box.max.y - box.min.y;
      const auto axis = by_x ? &Point::x : &Point::y;
      const double half = middle(box).*axis;
      const double cut = half > box.min.*axis ? half : box.max.*axis;
      const Site split = partition(begin, end, axis, cut);
      if (split == begin || split == end) continue;
      Box low = box;
      low.max.*axis = box.min.*axis = cut;
      if (end - begin > task_size)
        return build_in_tasks(begin, split, end, low, box, by_x, threads);
      const Patch first = build(begin, split, low, 1);
      return merge(first, build(split, end, box, 1), by_x);
    }
  }

 private:
  Patch build_in_tasks(Site begin, Site split, Site end, const Box& low, const Box& high, bool by_x,
                       unsigned threads) {
    Builder other(sites_, half_edges_, split);
    Patch first = {};
    Patch second = {};
    // A lopsided cut keeps all threads for the larger side.
    const bool even = std::min(split - begin, end - split) > (end - begin) / 8;
    parallel_for(2, even ? threads : 1, [&](std::size_t task) {
      const unsigned share = even ? (threads + 1) / 2 : threads;
      if (task == 0) first = build(begin, split, low, share);
      if (task == 1) second = other.build(split, end, high, share);
    });
    for (; fresh_ < half_edges_per_site * split; fresh_ += 2) release(fresh_);
    while (other.free_ != none) release(other.allocate());
    fresh_ = other.fresh_;
    return merge(first, second, by_x);
  }

  // Without branches, since either outcome is as likely.
  Site partition(Site begin, Site end, double Point::*axis, double cut) {
    Site split = begin;
    for (Site s = begin; s < end; ++s) {
      const Delaunay::Input moved = sites_[s];
      sites_[s] = sites_[split];
      sites_[split] = moved;
      split += moved.point.*axis < cut ? 1 : 0;
    }
    return split;
  }

  [[nodiscard]] Point point(Site s) const { return sites_[s].point; }
  [[nodiscard]] Point tail(HalfEdge a) const { return point(half_edges_[a].origin); }
  [[nodiscard]] Point head(HalfEdge a) const { return tail(a ^ 1); }
  [[nodiscard]] HalfEdge next(HalfEdge a) const { return half_edges_[a].next; }
  [[nodiscard]] HalfEdge previous(HalfEdge a) const { return half_edges_[a].previous; }

  HalfEdge allocate() {
    if (free_ == none) return std::exchange(fresh_, fresh_ + 2);
    return std::exchange(free_, next(free_));
  }

  void release(HalfEdge a) {
    a &= ~1U;
    half_edges_[a] = half_edges_[a + 1] = {none, free_, none};
    free_ = a;
  }

  // Puts `a` right after `before` round `origin`; alone, if that is `none`.
  void attach(HalfEdge a, Site origin, HalfEdge before) {
    if (before == none) {
      half_edges_[a] = {origin, a, a};
      return;
    }
    const HalfEdge after = next(before);
    half_edges_[a] = {origin, after, before};
    half_edges_[before].next = half_edges_[after].previous = a;
  }

  HalfEdge join(Site from, HalfEdge before_at_from, Site to, HalfEdge before_at_to) {
    const HalfEdge a = allocate();
    attach(a, from, before_at_from);
    attach(a ^ 1, to, before_at_to);
    return a;
  }

  void remove(HalfEdge a) {
    for (const HalfEdge end : {a, a ^ 1}) {
      half_edges_[previous(end)].next = next(end);
      half_edges_[next(end)].previous = previous(end);
    }
    release(a);
  }

  // The hull half-edge out of the site that is farthest along `axis`, or least far if sign is -1.
  [[nodiscard]] Patch extreme(Patch patch, bool by_x, double sign) const {
    if (patch.hull == none) return patch;
    const auto key = [&](HalfEdge a) {
      return sign * (by_x ? tail(a) : Point{tail(a).y, -tail(a).x});
    };
    HalfEdge best = patch.hull;
    for (HalfEdge a = next(best ^ 1); a != patch.hull; a = next(a ^ 1)) {
      if (xy_less(key(best), key(a))) best = a;
    }
    return {half_edges_[best].origin, best};
  }

  // The lower common tangent, as a new half-edge from `right` to `left`.
  HalfEdge join_below(Patch left, Patch right) {
    HalfEdge l = left.hull == none ? none : previous(left.hull);  // runs clockwise
    HalfEdge r = right.hull;
    while (true) {
      if (l != none && orient(tail(l), head(l), point(right.site)) > 0) {
        l = previous(l ^ 1);
        left.site = half_edges_[l].origin;
      } else if (r != none && orient(tail(r), head(r), point(left.site)) < 0) {
        r = next(r ^ 1);
        right.site = half_edges_[r].origin;
      } else {
        return join(right.site, r == none ? none : previous(r), left.site, l);
      }
    }
  }

  // Zips two patches together from the bottom up, removing the edges that the other side spoils.
  Patch merge(Patch left, Patch right, bool by_x) {
    HalfEdge base = join_below(extreme(left, by_x, 1), extreme(right, by_x, -1));
    const Patch merged = {half_edges_[base ^ 1].origin, base ^ 1};
    while (true) {
      const Point a = head(base);
      const Point b = tail(base);
      const auto rises = [&](HalfEdge half_edge) {
        return (half_edge | 1) != (base | 1) && orient(a, b, head(half_edge)) > 0;
      };
      const auto spoils = [&](HalfEdge behind, HalfEdge half_edge) {
        return (behind | 1) != (base | 1) && in_circle(a, b, head(half_edge), head(behind));
      };
      HalfEdge l = next(base ^ 1);
      const bool left_rises = rises(l);
      while (left_rises && spoils(next(l), l)) remove(std::exchange(l, next(l)));
      HalfEdge r = previous(base);
      const bool right_rises = rises(r);
      while (right_rises && spoils(previous(r), r)) remove(std::exchange(r, previous(r)));
      if (!left_rises && !right_rises) return merged;
      if (!left_rises || (right_rises && in_circle(a, b, head(l), head(r)))) {
        base = join(half_edges_[r ^ 1].origin, previous(r ^ 1), half_edges_[base ^ 1].origin,
                    base ^ 1);
      } else {
        base = join(half_edges_[base].origin, previous(base), half_edges_[l ^ 1].origin, l ^ 1);
      }
    }
  }

  Delaunay::Input* sites_;
  Delaunay::Ends* half_edges_;
  HalfEdge fresh_;
  HalfEdge free_ = none;
};

std::vector<Delaunay::Input> numbered(std::span<const Point> points) {
  std::vector<Delaunay::Input> sites = large_vector<Delaunay::Input>(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) sites.push_back({snap(points[i]), i});
  return sites;
}

}  // namespace

Delaunay::Delaunay(std::span<const Point> points, unsigned threads)
    : Delaunay(numbered(points), threads) {}

Delaunay::Delaunay(std::vector<Input> sites, unsigned threads)
    : sites_(std::move(sites)),
      half_edges_(large_vector(half_edges_per_site * sites_.size(), Ends{none, none, none})) {
  Box box = empty_box;
  for (const Input& site : sites_) extend(box, site.point);
  threads = site_count() > task_size ? thread_count(threads) : 1;
  Builder(sites_.data(), half_edges_.data(), 0).build(0, site_count(), box, threads);
  for (HalfEdge a = 0; a < half_edge_count(); ++a) {
    if (origin(a) != none) sites_[origin(a)].half_edge = a;
  }
}

Site Delaunay::nearest(Point p, Site start) const {
  for (Site at = none; at != start;) {
    at = start;
    for_each_neighbor(at, [&](Site s) {
      if (closer(p, point(s), point(start))) start = s;
    });
  }
  return start;
}

}  // namespace cdcp::detail
