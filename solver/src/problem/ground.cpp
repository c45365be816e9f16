#include "problem/ground.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>
#include <utility>

#include "geometry/tolerance.hpp"

namespace cdcp::detail {
namespace {

using Side = SideTree::Side;

// Adds the fractions of `side` at which it meets a side of `tree`, or passes within rounding of a
// vertex: there an outline that runs along it may turn away without ever crossing it.
void add_cuts(const Side& side, const SideTree& tree, std::vector<double>& cuts) {
  const Point step = side.to - side.from;
  const double near = 4 * construction_error * std::max({norm(side.from), norm(side.to), 1.0});
  const Box box = side.box();
  const auto cut_at = [&](Point p) {
    const double t = dot(p - side.from, step) / norm2(step);
    if (t > 0 && t < 1) cuts.push_back(t);
  };
  tree.query({box.min - Point{near, near}, box.max + Point{near, near}}, [&](const Side& other) {
    for (const Point end : {other.from, other.to}) {
      if (distance2_to_segment(end, side.from, side.to) <= square(near)) cut_at(end);
    }
    const double from = orient(side.from, side.to, other.from);
    const double to = orient(side.from, side.to, other.to);
    if ((from > 0 && to < 0) || (from < 0 && to > 0)) {
      cut_at(between(other.from, other.to, from / (from - to)));
    }
  });
}

// A line's ring passes each side twice, and parcels share theirs.
void drop_repeats(std::vector<Side>& sides) {
  for (Side& side : sides) {
    if (xy_less(side.to, side.from)) std::swap(side.from, side.to);
  }
  const auto key = [](const Side& s) { return std::tie(s.from.x, s.from.y, s.to.x, s.to.y); };
  std::sort(sides.begin(), sides.end(),
            [&](const Side& a, const Side& b) { return key(a) < key(b); });
  const auto same = [&](const Side& a, const Side& b) { return key(a) == key(b); };
  sides.erase(std::unique(sides.begin(), sides.end(), same), sides.end());
}

// Whether a wedge between two sides that meet at p is outside the polygons, however narrow, as long
// as rounding cannot explain its width a short way off.
bool is_in_notch(Point p, const SideTree& polygons, double near) {
  const double reach = 1e4 * near;
  std::vector<double> angles;
  polygons.query(Box{p - Point{near, near}, p + Point{near, near}}, [&](const Side& side) {
    if (distance2_to_segment(p, side.from, side.to) > square(near)) return;
    for (const Point end : {side.from, side.to}) {
      if (norm(end - p) > reach) angles.push_back(std::atan2(end.y - p.y, end.x - p.x));
    }
  });
  if (angles.empty()) return false;
  std::sort(angles.begin(), angles.end());
  angles.push_back(angles[0] + 2 * std::numbers::pi);
  for (std::size_t i = 1; i < angles.size(); ++i) {
    const double half = (angles[i] - angles[i - 1]) / 2;
    if (half * reach > 2 * near && polygons.winding(p + reach * direction(angles[i] - half)) <= 0)
      return true;
  }
  return false;
}

bool encloses_nothing(const Ring& ring) {
  return ring.size() < 3 || std::equal(ring.begin() + 1, ring.end(), ring.rbegin());
}

}  // namespace

Ground::Ground(Parts parts) : anywhere_(parts.anywhere), is_region_(parts.is_region) {
  std::vector<Side> sides;
  for (const Ring& ring : parts.rings) {
    for_each_side(ring, [&](Point a, Point b) { sides.push_back({a, b, 0, 0}); });
  }
  drop_repeats(sides);
  std::erase_if(parts.rings, encloses_nothing);
  if (!parts.rings.empty()) areas_.emplace(parts.rings);
  if (!parts.avoided.empty()) {
    avoided_.emplace(parts.avoided);
    std::vector<Side> pieces;
    for (const Side& side : sides) keep_free_pieces(side, false, pieces);
    for (const Side& side : avoided_->sides()) keep_free_pieces(side, true, pieces);
    sides = std::move(pieces);
    drop_repeats(sides);
  }
  discrete_ = !has_area() &&
              std::all_of(sides.begin(), sides.end(), [](const Side& s) { return s.from == s.to; });
  if (!sides.empty()) edges_.emplace(std::move(sides));
}

// Whether avoided ground lies all round p, at a distance that rounding cannot explain.
bool Ground::is_forbidden(Point p) const {
  const double near = construction_error * std::max({std::abs(p.x), std::abs(p.y), 1.0});
  constexpr int directions = 8;
  for (int i = 0; i < directions; ++i) {
    // Askew, so as not to run along the sides of tidy shapes.
    const Point away = near * direction(0.3 + 2 * std::numbers::pi * i / directions);
    if (avoided_->winding(p + away) <= 0) return false;
    if (i == 0 && avoided_->nearest_side(p).distance2 > square(2 * near)) return true;
  }
  return !is_in_notch(p, *avoided_, near);
}

// Between the places where it meets other outlines, a side is wholly on the ground or off it.
void Ground::keep_free_pieces(const Side& side, bool bounds_avoided,
                              std::vector<Side>& pieces) const {
  std::vector<double> cuts = {0, 1};
  if (side.from != side.to) {
    add_cuts(side, *avoided_, cuts);
    if (bounds_avoided && areas_) add_cuts(side, *areas_, cuts);
  }
  std::sort(cuts.begin(), cuts.end());
  const auto at = [&](double t) { return t == 1 ? side.to : between(side.from, side.to, t); };
  const auto is_free = [&](Point p) {
    return (!bounds_avoided || is_in_allowed_area(p)) && !is_forbidden(p);
  };
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const Point from = at(cuts[i - 1]);
    const Point to = at(cuts[i]);
    if (is_free(0.5 * (from + to))) {
      pieces.push_back({from, to, 0, 0});
    } else if (!bounds_avoided && from != to) {
      // Allowed ground may just touch the outline of avoided ground from within.
      for (const Point end : {from, to}) {
        if (is_free(end)) pieces.push_back({end, end, 0, 0});
      }
    }
  }
}

Ground::Location Ground::on_edge(Point p) const {
  if (!edges_) return {p, infinity};
  const SideTree::Nearest nearest = edges_->nearest_side(p);
  return {nearest_on_segment(p, nearest.side->from, nearest.side->to),
          std::sqrt(nearest.distance2)};
}

double Ground::distance(Point p) const {
  if (is_inside(p)) return 0;
  if (!edges_) return infinity;
  const SideTree::Nearest nearest = edges_->nearest_side(p);
  const double largest = std::max(norm(nearest.side->from), norm(nearest.side->to));
  return std::max(0.0, std::sqrt(nearest.distance2) - construction_error * largest);
}

bool Ground::is_lone_point(Point p) const {
  bool found = false;
  for (const SideTree::Side& side : edges()) {
    if (side.from == side.to) {
      found = found || side.from == p;
    } else if (distance2_to_segment(p, side.from, side.to) <= square(construction_error)) {
      return false;
    }
  }
  return found && !is_inside(p);
}

Ground::Location Ground::locate(Point p) const {
  const Location edge = on_edge(p);
  return {is_inside(p) ? p : edge.nearest, edge.clearance};
}

}  // namespace cdcp::detail
