#include "certify/weighing.hpp"

#include <algorithm>
#include <map>

#include <numeric>
#include "geometry/hull.hpp"

namespace cdcp::detail {

namespace {

double ring_area(const Ring& ring) { return area_in_disk(ring, ring[0], infinity); }

// The union of parts that overlap, cut at every vertex and crossing.
std::vector<Ring> trapezoids(const Shape& shape) {
  const SideTree& tree = shape.sides();
  std::vector<double> cuts;
  for (const SideTree::Side& side : tree.sides()) {
    cuts.push_back(side.from.x);
    tree.query_later(side, [&](const SideTree::Side& other) {
      const double from = cross(side.to - side.from, other.from - side.from);
      const double to = cross(side.to - side.from, other.to - side.from);
      if (from * to < 0 && overlap(side.box(), other.box()))
        cuts.push_back(between(other.from, other.to, from / (from - to)).x);
    });
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  std::vector<Ring> pieces;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const double left = cuts[i - 1];
    const double right = cuts[i];
    std::vector<std::tuple<double, double, double, int>> crossing;
    tree.query({{left, -infinity}, {right, infinity}}, [&](const SideTree::Side& side) {
      if (side.box().min.x > left || side.box().max.x < right) return;
      const auto y_at = [&](double x) {
        return between(side.from, side.to, (x - side.from.x) / (side.to.x - side.from.x)).y;
      };
      crossing.emplace_back(y_at(left) + y_at(right), y_at(left), y_at(right),
                            side.from.x < side.to.x ? 1 : -1);
    });
    std::sort(crossing.begin(), crossing.end());
    int winding = 0;
    for (const auto& [order, at_left, at_right, turn] : crossing) {
      if (winding <= 0 && winding + turn > 0)
        pieces.push_back({{left, at_left}, {right, at_right}});
      if (winding > 0 && winding + turn <= 0)
        pieces.back().insert(pieces.back().end(), {{right, at_right}, {left, at_left}});
      winding += turn;
    }
  }
  return pieces;
}

// Areas by their density, the highest first.
std::map<double, double, std::greater<>> areas_by_density(const Weighing& weighing) {
  std::map<double, double, std::greater<>> areas;
  double weight = 0;
  for (const Patchwork::Piece& piece : weighing.region.areas) {
    areas[piece.density] += ring_area(piece.points);
    weight += piece.density * ring_area(piece.points);
  }
  if (weighing.overlaps || weight < weighing.total * (1 - relative_slack)) areas.clear();
  return areas;
}

}  // namespace

Weighing::Weighing(const Problem& problem) {
  const Shape& shape = problem.shape;
  const Outline& outline = shape.outline();
  const std::span<const double> weights = problem.demand.weights;
  if (shape.kind() == Region::Kind::points) {
    // The outline has them in another order.
    for (const Polygon& part : shape.parts())
      points.push_back(shape.frame().to_local(part.outer[0]));
    point_weights.assign(weights.begin(), weights.end());
    point_weights.resize(points.size(), 1);
    total = static_cast<double>(std::accumulate(point_weights.begin(), point_weights.end(), 0.0L));
    return;
  }
  std::vector<double> areas(outline.part_count());
  std::vector<double> lengths(outline.part_count());
  double all_areas = 0;
  for (std::size_t i = 0; i < outline.rings.size(); ++i) {
    const double area = shape.area() > 0 ? ring_area(outline.rings[i]) : 0;
    areas[outline.part[i]] += area;
    all_areas += area;
    lengths[outline.part[i]] += perimeter(outline.rings[i]);
  }
  // A sliver whose area rounds to nothing is weighed as the line that it is.
  const bool by_area = shape.area() > 0 && all_areas > 0;
  overlaps = all_areas > shape.area() * (1 + relative_slack);
  const double unit = shape.frame().to_world(1.0);
  const bool has_lengths = *std::max_element(lengths.begin(), lengths.end()) > 0;
  // Units that underflow would leave no weight to share.
  const double per_area = std::max(unit * unit, 1e-250);
  if (weights.empty() && has_lengths)
    to_user =
        by_area ? (per_area > 1e-250 ? 1 : square(unit * 1e125)) : unit / std::max(unit, 1e-250);
  for (std::size_t i = 0; i < outline.rings.size(); ++i) {
    const std::uint32_t part = outline.part[i];
    const Ring& ring = outline.rings[i];
    const double weight = !weights.empty() ? weights[part]
                          : by_area        ? areas[part] * per_area
                          : has_lengths    ? lengths[part] / 2 * std::max(unit, 1e-250)
                                           : 1;
    const bool has_area =
        areas[part] > 64 * epsilon * square(lengths[part]) || (weights.empty() && by_area);
    if (!outline.is_hole(i)) total += weight;
    if (has_area) region.areas.push_back({ring, weights.empty() ? per_area : weight / areas[part]});
    if (lengths[part] == 0) {
      points.push_back(ring[0]);
      point_weights.push_back(weight);
    } else {
      for_each_side(ring, [&](Point a, Point b) {
        region.sides.push_back({a, b, has_area ? 0 : weight / lengths[part]});
      });
    }
  }
  if (!overlaps || !weights.empty()) return;
  overlaps = false;
  std::vector<Patchwork::Piece> pieces;
  double united = 0;
  for (Ring& ring : trapezoids(shape)) {
    united += ring_area(ring) * per_area;
    pieces.push_back({std::move(ring), per_area});
  }
  if (!(united > 0)) return;
  region.areas = std::move(pieces);
  total = united;
}

double area_for_share(const Weighing& weighing, double share) {
  double left = (share - 2 * relative_slack) * weighing.total;
  double needed = 0;
  for (const auto& [density, area] : areas_by_density(weighing)) {
    if (left > 0 && density > 0) needed += std::min(area, left / density);
    left -= density * area;
  }
  return needed;
}

double share_for_area(const Weighing& weighing, double area) {
  const auto areas = areas_by_density(weighing);
  double held = 0;
  for (const auto& [density, own] : areas) {
    held += density * std::clamp(area, 0.0, std::max(own, 0.0));
    area -= own;
  }
  return areas.empty() ? 1 : std::min(1.0, held / weighing.total + 2 * relative_slack);
}

}  // namespace cdcp::detail
