#include "geometry/topology.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "cdcp/error.hpp"
#include "geometry/disjoint_sets.hpp"
#include "geometry/slab_sweep.hpp"

namespace cdcp::detail {
namespace {

using Side = SideTree::Side;

constexpr const char* self_crossing = "the ring crosses itself";
constexpr const char* stray_hole = "a hole lies outside its polygon";

struct Contact {
  Point place;
  double depth;  // how far the sides cross; 0 if they only touch
};

bool same_sign(double a, double b) { return (a > 0 && b > 0) || (a < 0 && b < 0); }

std::optional<Contact> contact(const Side& s, const Side& t) {
  if (!overlap(s.box(), t.box())) return std::nullopt;
  const double t_from = orient(s.from, s.to, t.from);
  const double t_to = orient(s.from, s.to, t.to);
  if (same_sign(t_from, t_to)) return std::nullopt;
  const double s_from = orient(t.from, t.to, s.from);
  const double s_to = orient(t.from, t.to, s.to);
  if (same_sign(s_from, s_to)) return std::nullopt;
  const auto lies_on = [](Point p, double turn, const Side& side) {
    return turn == 0 && overlap({p, p}, side.box());
  };
  if (lies_on(t.from, t_from, s)) return Contact{t.from, 0};
  if (lies_on(t.to, t_to, s)) return Contact{t.to, 0};
  if (lies_on(s.from, s_from, t)) return Contact{s.from, 0};
  if (lies_on(s.to, s_to, t)) return Contact{s.to, 0};
  return Contact{between(s.from, s.to, s_from / (s_from - s_to)),
                 std::min(std::min(std::abs(t_from), std::abs(t_to)) / norm(s.to - s.from),
                          std::min(std::abs(s_from), std::abs(s_to)) / norm(t.to - t.from))};
}

// Calls visit(s, t, contact) for each pair of sides that meet, other than neighbours in a ring.
template <class Visit>
void for_each_contact(const Outline& outline, const SideTree& tree, Visit visit) {
  for (const Side& s : tree.sides()) {
    tree.query_later(s, [&](const Side& t) {
      const std::size_t apart = std::max(s.index, t.index) - std::min(s.index, t.index);
      if (s.ring == t.ring && (apart == 1 || apart + 1 == outline.rings[s.ring].size())) return;
      if (const std::optional<Contact> found = contact(s, t)) visit(s, t, *found);
    });
  }
}

// Whether every hole is in its own part and no part is in another. Joins each ring to the
// parts that it lies in. A hole with no area may lie in none, and is then an island.
bool nests_plainly(const Outline& outline, const SideTree& tree, DisjointSets& islands) {
  bool plain = true;
  for (std::uint32_t ring = 0; ring < outline.rings.size(); ++ring) {
    const Point p = outline.rings[ring][0];
    const std::uint32_t own = outline.outer_of(ring);
    std::map<std::uint32_t, int> windings = {{own, 0}};  // of each part, by its outer ring
    tree.cast_ray(p, [&](const Side& side) {
      const int winding = side.ring == ring ? 0 : side.winding(p);
      if (winding != 0) windings[outline.outer_of(side.ring)] += winding;
    });
    for (const auto& [outer, winding] : windings) {
      if (winding > 0) islands.unite(outer, ring);
      plain = plain && winding == (outer == own && outline.is_hole(ring) ? 1 : 0);
    }
  }
  return plain;
}

// The sweep sees only areas, so it would miss a hole, or a spike of one, that has none.
void check_hole_vertices(const Outline& outline, const SideTree& tree, const Frame& frame,
                         double tolerance) {
  for (std::uint32_t ring = 0; ring < outline.rings.size(); ++ring) {
    if (!outline.is_hole(ring)) continue;
    const std::uint32_t outer = outline.outer_of(ring);
    for (const Point p : outline.rings[ring]) {
      int winding = 0;
      tree.cast_ray(p,
                    [&](const Side& side) { winding += side.ring == outer ? side.winding(p) : 0; });
      bool inside = winding != 0;
      if (inside) continue;
      const Point margin = {tolerance, tolerance};
      tree.query({p - margin, p + margin}, [&](const Side& side) {
        inside = inside || (side.ring == outer &&
                            distance2_to_segment(p, side.from, side.to) <= square(tolerance));
      });
      if (!inside)
        throw InputError(InputError::Kind::misplaced_hole, stray_hole, frame.to_world(p));
    }
  }
}

[[noreturn]] void refuse(const Misplaced& fault, const Outline& outline, const SideTree& tree,
                         const Frame& frame) {
  if (fault.kind == Misplaced::hole_outside) {
    throw InputError(InputError::Kind::misplaced_hole, stray_hole, frame.to_world(fault.place));
  }
  if (fault.kind == Misplaced::holes_overlap) {
    throw InputError(InputError::Kind::misplaced_hole, "two holes overlap",
                     frame.to_world(fault.place));
  }
  // The ring passes through itself at a vertex, which is a more useful place than its inside.
  Point place = fault.place;
  double least = infinity;
  for_each_contact(outline, tree, [&](const Side& s, const Side& t, const Contact& found) {
    if (s.ring != fault.ring || t.ring != fault.ring) return;
    if (norm2(found.place - fault.place) >= least) return;
    least = norm2(found.place - fault.place);
    place = found.place;
  });
  throw InputError(InputError::Kind::crossing, self_crossing, frame.to_world(place));
}

}  // namespace

Topology check_topology(const Outline& outline, const SideTree& tree, const Frame& frame,
                        double tolerance) {
  DisjointSets islands(outline.rings.size());
  std::vector<double> crossings;
  bool touching = false;
  for_each_contact(outline, tree, [&](const Side& s, const Side& t, const Contact& found) {
    if (s.ring == t.ring && found.depth > tolerance) {
      throw InputError(InputError::Kind::crossing, self_crossing, frame.to_world(found.place));
    }
    if (outline.part[s.ring] == outline.part[t.ring] && found.depth > tolerance &&
        outline.is_hole(s.ring) != outline.is_hole(t.ring)) {
      throw InputError(InputError::Kind::crossing, "a hole crosses the outline of its polygon",
                       frame.to_world(found.place));
    }
    if (found.depth > 0) crossings.push_back(found.place.x);
    islands.unite(s.ring, t.ring);
    touching = true;
  });

  Topology topology = {0, {}};
  if (nests_plainly(outline, tree, islands) && !touching) {
    for (const Ring& ring : outline.rings) topology.area += signed_area(ring);
  } else {
    const Sweep sweep = sweep_slabs(outline, std::move(crossings), tolerance);
    if (sweep.fault) refuse(*sweep.fault, outline, tree, frame);
    check_hole_vertices(outline, tree, frame, tolerance);
    topology.area = sweep.area;
  }
  for (std::uint32_t ring = 0; ring < outline.rings.size(); ++ring) {
    topology.island.push_back(islands.find(ring));
  }
  return topology;
}

std::vector<std::uint32_t> islands_of_lines(const Outline& outline, const SideTree& tree) {
  DisjointSets islands(outline.rings.size());
  for_each_contact(outline, tree, [&](const Side& s, const Side& t, const Contact& /*found*/) {
    islands.unite(s.ring, t.ring);
  });
  std::vector<std::uint32_t> island;
  for (std::uint32_t ring = 0; ring < outline.rings.size(); ++ring) {
    island.push_back(islands.find(ring));
  }
  return island;
}

}  // namespace cdcp::detail
