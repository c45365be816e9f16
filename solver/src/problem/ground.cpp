#include "problem/ground.hpp"

#include <algorithm>
#include <tuple>

#include "problem/areas.hpp"

namespace cdcp::detail {
namespace {

using Side = SideTree::Side;

double blur_of(const Side& side) {
  return 4 * construction_error * std::max({norm(side.from), norm(side.to), 1.0});
}

// Adds the fractions of `side` at which it meets a side of `tree`, or passes within rounding of a
// vertex: there an outline that runs along it may turn away without ever crossing it.
void add_cuts(const Side& side, const SideTree& tree, std::vector<double>& cuts) {
  const Point step = side.to - side.from;
  const double near = blur_of(side);
  const auto cut_at = [&](Point p) {
    const double t = dot(p - side.from, step) / norm2(step);
    if (t > 0 && t < 1) cuts.push_back(t);
  };
  tree.query(grown(side.box(), near), [&](const Side& other) {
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

bool meets(const Shape& region, const Box& box) {
  bool met = region.sides().winding(box.min) > 0;
  region.sides().query(box, [&](const Side& side) { met = met || overlap(side.box(), box); });
  return met;
}

}  // namespace

struct Ground::Index {
  explicit Index(const Parts& parts)
      : base(parts.base), allowed(parts.polygons), avoided(parts.avoided) {
    std::vector<Side> sides;
    for (const SideTree& polygon : allowed.polygons())
      sides.insert(sides.end(), polygon.sides().begin(), polygon.sides().end());
    for (const Ring& ring : parts.lines) {
      for_each_side(ring, [&](Point a, Point b) { sides.push_back({a, b, 0, 0}); });
    }
    drop_repeats(sides);
    if (!parts.avoided.empty()) {
      std::vector<Side> pieces;
      for (const Side& side : sides) keep_free_pieces(side, false, pieces);
      for (const SideTree& polygon : avoided.polygons()) {
        for (const Side& side : polygon.sides()) keep_free_pieces(side, true, pieces);
      }
      sides = std::move(pieces);
      drop_repeats(sides);
    }
    only_points =
        std::all_of(sides.begin(), sides.end(), [](const Side& s) { return s.from == s.to; });
    if (!sides.empty()) edges.emplace(std::move(sides));
  }

  [[nodiscard]] bool allows(Point p) const {
    return base == Parts::anywhere || allowed.contains(p);
  }

  // Between the places where it meets other outlines, a side is wholly on the ground or off it.
  // What one polygon buries is peeled off first, or piles of them would cut it into many pieces.
  void keep_free_pieces(const Side& side, bool bounds_avoided, std::vector<Side>& pieces) const {
    const auto at = [&](double t) { return t == 1 ? side.to : between(side.from, side.to, t); };
    const auto is_free = [&](Point p) {
      return (!bounds_avoided || allows(p)) && !avoided.surround(p);
    };
    for (std::vector<std::pair<double, double>> left = {{0, 1}}; !left.empty();) {
      const double low = left.back().first;
      const double high = left.back().second;
      const double mid = (low + high) / 2;
      left.pop_back();
      std::vector<double> cuts = {low, high};
      const auto cut_by = [&](const SideTree& polygon) {
        if (low < high && side.from != side.to) add_cuts(side, polygon, cuts);
        return false;
      };
      const SideTree* above = avoided.burying(at(mid), 4 * blur_of(side));
      const Box box = box_of(std::array{at(low), at(high)});
      if (above != nullptr) cut_by(*above);
      if (above == nullptr) avoided.find(box, blur_of(side), cut_by);
      if (above == nullptr && bounds_avoided) allowed.find(box, blur_of(side), cut_by);
      std::erase_if(cuts, [&](double t) { return t < low || t > high; });
      std::sort(cuts.begin(), cuts.end());
      for (std::size_t i = 1; i < cuts.size(); ++i) {
        const Point from = at(cuts[i - 1]);
        const Point to = at(cuts[i]);
        if (above != nullptr && (cuts[i] < mid || cuts[i - 1] > mid)) {
          left.emplace_back(cuts[i - 1], cuts[i]);
        } else if (above == nullptr && is_free(0.5 * (from + to))) {
          pieces.push_back({from, to, 0, 0});
        } else if (!bounds_avoided && from != to) {
          // Allowed ground may just touch the outline of avoided ground from within.
          for (const Point end : {from, to}) {
            if (is_free(end)) pieces.push_back({end, end, 0, 0});
          }
        }
      }
    }
  }

  Parts::Base base;
  Areas allowed;
  Areas avoided;
  std::optional<SideTree> edges;
  bool only_points = false;
};

Ground::Ground(const Shape& region, Parts parts) : region_(&region) {
  if (parts.base == Parts::region) {
    std::erase_if(parts.avoided,
                  [&](const std::vector<Ring>& rings) { return !meets(region, box_of(rings[0])); });
    // The index lists a side of a line once, where its ring has it twice.
    if (parts.avoided.empty() && region.kind() != Region::Kind::lines) return;
    (region.area() > 0 ? parts.polygons.emplace_back() : parts.lines) = region.outline().rings;
  }
  index_ = std::make_shared<const Index>(parts);
}

bool Ground::is_within_region() const { return is_region() || index_->base == Parts::region; }

bool Ground::holds_region() const {
  return is_region() || (index_->base != Parts::listed && index_->avoided.polygons().empty());
}

bool Ground::is_empty() const {
  return !is_region() && index_->base != Parts::anywhere && !index_->edges;
}

bool Ground::is_discrete() const {
  return is_region() ? region_->kind() == Region::Kind::points : !has_area() && index_->only_points;
}

bool Ground::has_area() const {
  return is_region() ? region_->area() > 0
                     : index_->base == Parts::anywhere || !index_->allowed.polygons().empty();
}

const SideTree* Ground::edge_tree() const {
  return is_region() ? &region_->sides() : index_->edges ? &*index_->edges : nullptr;
}

std::span<const Side> Ground::edges() const {
  return edge_tree() != nullptr ? edge_tree()->sides() : std::span<const Side>();
}

bool Ground::is_inside(Point p) const {
  if (is_region()) return region_->area() > 0 && region_->sides().winding(p) > 0;
  return index_->allows(p) && !index_->avoided.contains(p);
}

Ground::Location Ground::on_edge(Point p) const {
  if (edge_tree() == nullptr) return {p, infinity};
  const SideTree::Nearest nearest = edge_tree()->nearest_side(p);
  return {nearest_on_segment(p, nearest.side->from, nearest.side->to),
          std::sqrt(nearest.distance2)};
}

double Ground::distance(Point p) const {
  if (is_inside(p)) return 0;
  if (edge_tree() == nullptr) return infinity;
  const SideTree::Nearest nearest = edge_tree()->nearest_side(p);
  const double largest = std::max(norm(nearest.side->from), norm(nearest.side->to));
  return std::max(0.0, std::sqrt(nearest.distance2) - construction_error * largest);
}

bool Ground::is_lone_point(Point p) const {
  bool found = false;
  bool is_on_side = false;
  if (const SideTree* tree = edge_tree()) {
    tree->query(grown({p, p}, construction_error), [&](const SideTree::Side& side) {
      found = found || (side.from == side.to && side.from == p);
      is_on_side =
          is_on_side || (side.from != side.to &&
                         distance2_to_segment(p, side.from, side.to) <= square(construction_error));
    });
  }
  return found && !is_on_side && !is_inside(p);
}

Ground::Location Ground::locate(Point p) const {
  const Location edge = on_edge(p);
  return {is_inside(p) ? p : edge.nearest, edge.clearance};
}

}  // namespace cdcp::detail
