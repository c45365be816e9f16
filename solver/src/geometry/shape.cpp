#include "geometry/shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "geometry/delaunay.hpp"
#include "geometry/hull.hpp"
#include "geometry/tolerance.hpp"
#include "geometry/topology.hpp"

namespace cdcp::detail {
namespace {

void drop_repeats(Ring& ring) {
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.back() == ring.front()) ring.pop_back();
}

// Refuses bad rings, drops repeated vertices, and counts the rest.
std::size_t clean(std::vector<Polygon>& parts) {
  if (parts.empty())
    throw InputError(InputError::Kind::empty, "the region is empty: it has no polygon");
  std::size_t read = 0;
  std::size_t kept = 0;
  for_each_ring(parts, [&](Ring& ring) {
    if (ring.empty())
      throw InputError(InputError::Kind::empty, "a ring is empty: it has no vertices");
    for (const Point p : ring) check_coordinates(p, "vertex", read++);
    drop_repeats(ring);
    kept += ring.size();
  });
  if (kept > max_vertices) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format("the region has {} vertices, and the limit is {}", kept, max_vertices));
  }
  return kept;
}

Box bounds_of(const std::vector<Polygon>& parts) {
  Box box = empty_box;
  for_each_ring(parts, [&](const Ring& ring) { box = box_of(ring, box); });
  return box;
}

// Also turns the rings of `parts` the right way round.
Outline to_local(std::vector<Polygon>& parts, const Frame& frame) {
  Outline outline;
  const auto add = [&](Ring& ring, double sign, std::uint32_t part) {
    Ring local(ring.size());
    std::transform(ring.begin(), ring.end(), local.begin(),
                   [&](Point p) { return frame.to_local(p); });
    if (sign * signed_area(local) < 0) {
      std::reverse(ring.begin() + 1, ring.end());
      std::reverse(local.begin() + 1, local.end());
    }
    drop_repeats(local);
    outline.rings.push_back(std::move(local));
    outline.part.push_back(part);
  };
  for (std::uint32_t i = 0; i < parts.size(); ++i) {
    add(parts[i].outer, 1, i);
    for (Ring& hole : parts[i].holes) add(hole, -1, i);
  }
  return outline;
}

Ring hull_of(const Outline& outline) {
  if (outline.rings.size() == 1) return convex_hull(outline.rings[0]);
  Ring all;
  for (const Ring& ring : outline.rings) all.insert(all.end(), ring.begin(), ring.end());
  return convex_hull(all);
}

}  // namespace

void check_coordinates(Point p, const char* what, std::size_t index) {
  if (std::abs(p.x) <= max_coordinate && std::abs(p.y) <= max_coordinate) return;
  const std::string name = fmt::format("{} {} ({}, {})", what, index, p.x, p.y);
  if (std::isnan(p.x) || std::isnan(p.y))
    throw InputError(InputError::Kind::coordinate, name + " is not a number (NaN)");
  if (std::isinf(p.x) || std::isinf(p.y))
    throw InputError(InputError::Kind::coordinate, name + " is infinite");
  throw InputError(InputError::Kind::coordinate,
                   name + " is past the limit of 1e100 on coordinates");
}

const Shape::Totals& Shape::totals() const {
  std::call_once(totals_found_, [&] {
    for (const Ring& ring : outline_.rings) totals_.length += perimeter(ring);
    for_each_ring(parts_, [&](const Ring& ring) { totals_.digest.add(ring); });
  });
  return totals_;
}

Region Shape::at_scale(Region point, double around) {
  point.shape_ = std::make_shared<const Shape>(point.parts(), point.kind(), around);
  return point;
}

Shape::Shape(std::vector<Polygon> parts, Region::Kind kind, double around)
    : kind_(kind),
      parts_(std::move(parts)),
      vertex_count_(clean(parts_)),
      bounds_(bounds_of(parts_)),
      frame_(bounds_, around),
      ulp_(detail::ulp(std::max({-bounds_.min.x, -bounds_.min.y, bounds_.max.x, bounds_.max.y}))),
      outline_(to_local(parts_, frame_)),
      hull_(hull_of(outline_)),
      calipers_(rotate_calipers(hull_)),
      circle_(smallest_enclosing_circle(hull_)) {
  if (kind == Region::Kind::points) {
    Ring points;
    for (const Ring& ring : outline_.rings) points.push_back(ring[0]);
    // Scans walk from each point to the next, so the order of the triangulation keeps them short.
    const Delaunay mesh(points);
    for (Delaunay::Site s = 0; s < mesh.site_count(); ++s) outline_.rings[s][0] = mesh.point(s);
    straits_ = straits_between(points);
    return;
  }
  if (kind == Region::Kind::lines) {
    straits_ = find_straits(sides(), islands_of_lines(outline_, sides()));
    return;
  }
  const double tolerance = frame_.to_local(slack_ulps * ulp_);
  if (outline_.rings.size() == 1 && follows_hull(outline_.rings[0], hull_, tolerance)) {
    convex_.emplace(hull_);
    area_ = std::max(0.0, std::min(signed_area(outline_.rings[0]), signed_area(hull_)));
    return;
  }
  const Topology topology = check_topology(outline_, sides(), frame_, tolerance);
  area_ = std::max(0.0, topology.area);
  straits_ = find_straits(sides(), topology.island);
}

const SideTree& Shape::sides() const {
  std::call_once(sides_built_, [&] { sides_.emplace(outline_.rings); });
  return *sides_;
}

SideTree::Nearest Locator::side_if_outside(Point p) {
  if (norm2(p - anchor_) < clearance2_) return {nullptr, 0};
  const SideTree::Nearest nearest = shape_.sides().nearest_side(p);
  if (shape_.sides().winding(p) <= 0) return nearest;
  anchor_ = p;
  clearance2_ = nearest.distance2;
  return {nullptr, 0};
}

Point Locator::nearest_by_sides(Point p) {
  const SideTree::Side* side = side_if_outside(p).side;
  return side != nullptr ? nearest_on_segment(p, side->from, side->to) : p;
}

double Locator::distance_by_sides(Point p) { return std::sqrt(side_if_outside(p).distance2); }

}  // namespace cdcp::detail
