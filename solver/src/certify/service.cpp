#include "certify/service.hpp"

#include <algorithm>
#include <array>

namespace cdcp::detail {

namespace {

bool meets_disk(const Ring& ring, Point center, double radius) {
  bool meets = false;
  for_each_side(ring, [&](Point a, Point b) {
    meets = meets || distance2_to_segment(center, a, b) < square(radius);
  });
  return meets;
}

}  // namespace

Metric cover_metric(const Problem& problem) {
  Metric metric = problem.metric;
  if (!problem.demand.is_all_once() && problem.shape.kind() != Region::Kind::points)
    metric.stretch = 1;
  return metric;
}

Service::Service(const Problem& problem, const Weighing& weighing, std::span<const Point> centers,
                 double floor, std::optional<Box> window)
    : weighing_(weighing),
      share_(problem.demand.share),
      floor_(floor),
      widest_{problem.shape.hull()[0]} {
  const Shape& shape = problem.shape;
  if (centers.size() < problem.demand.need) {
    widest_.distance = infinity;
    for (const Point p : weighing.points) gaps_.push_back({p, infinity});
    if (gaps_.empty()) gaps_ = {widest_};
    return;
  }
  if (!weighing.points.empty()) serve_points(problem, centers);
  if (weighing.region.sides.empty()) return;
  // Askew, so that no border of a box runs along the side of a tidy shape.
  const Box all = box_of(shape.hull());
  const Box box = window.value_or(Box{all.min - shape.size() * Point{0.0137, 0.0171},
                                      all.max + shape.size() * Point{0.0113, 0.0193}});
  for_each_cell(shape, weighing.region, box, centers, problem.demand.need, [&](const Cell& cell) {
    const Point last = centers[cell.last];
    for (const Point p : cell.corners) {
      const double distance = norm(p - last);
      if (distance > std::min(floor_, widest_.distance) && shape.area() > 0 &&
          shape.sides().winding(p) > 0)
        see({p, distance, cell.last});
    }
    Piece piece = {{cell.within.areas, {}}, cell.nearest, last};
    for (const Patchwork::Stretch& side : cell.within.sides) {
      for (const Point p : {side.from, side.to}) see({p, norm(p - last), cell.last});
      if (side.density > 0) piece.within.sides.push_back(side);
    }
    if (!piece.within.areas.empty() || !piece.within.sides.empty())
      pieces_.push_back(std::move(piece));
  });
}

void Service::see(const Gap& gap) {
  if (gap.distance > widest_.distance) widest_ = gap;
  if (gap.distance > floor_) gaps_.push_back(gap);
}

void Service::serve_points(const Problem& problem, std::span<const Point> centers) {
  const Metric& metric = problem.metric;
  std::vector<SideTree::Side> sites;
  for (std::uint32_t i = 0; i < centers.size(); ++i)
    sites.push_back({centers[i], centers[i], i, 0});
  const SideTree tree(std::move(sites));
  const std::size_t last = problem.demand.need - 1;
  for (const Point p : weighing_.points) {
    std::array<std::pair<double, std::uint32_t>, 4> nearest;
    nearest.fill({infinity, 0});
    const auto limit2 = [&] { return square(nearest[last].first * metric.stretch); };
    tree.best_first([&](const Box& box) { return distance2_to_box(p, box); }, limit2,
                    [&](const SideTree::Side& site) {
                      if (norm2(site.from - p) > limit2()) return;
                      nearest[3] = {metric.length(p, site.from), site.ring};
                      std::sort(nearest.begin(), nearest.end());
                    });
    points_.push_back({nearest[0].second, nearest[0].first, nearest[last].first});
    see({p, nearest[last].first, nearest[last].second});
  }
}

double Service::covered(double radius, std::span<double> loads) const {
  long double all = 0;
  const auto add = [&](std::uint32_t nearest, double weight) {
    all += weight;
    if (!loads.empty()) loads[nearest] += weight;
  };
  for (std::size_t i = 0; i < points_.size(); ++i) {
    if (points_[i].to_last <= radius) add(points_[i].nearest, weighing_.point_weights[i]);
  }
  for (const Piece& piece : pieces_) {
    double weight = 0;
    for (const Patchwork::Piece& area : piece.within.areas) {
      // The sectors of a ring that the disk misses cancel, but for rounding.
      const double inside = area_in_disk(area.points, piece.last, radius);
      if (std::abs(inside) > 64 * epsilon * square(radius) ||
          meets_disk(area.points, piece.last, radius))
        weight += area.density * inside;
    }
    for (const Patchwork::Stretch& side : piece.within.sides)
      weight += side.density * length_in_disk(side.from, side.to, piece.last, radius);
    add(piece.nearest, weight);
  }
  for (double& load : loads) load = std::max(load, 0.0);
  return std::clamp(static_cast<double>(all), 0.0, weighing_.total);
}

double Service::share(double radius) const {
  return widest_.distance <= radius ? 1 : std::min(covered(radius) / weighing_.total, 1 - epsilon);
}

bool Service::meets(double radius) const {
  return widest_.distance <= radius ||
         (share_ < 1 && reaches_share(covered(radius), share_, weighing_));
}

double Service::needed_radius() const {
  if (share_ < 1 && meets(0)) return 0;
  if (share_ == 1 || widest_.distance == infinity) return widest_.distance;
  double low = 0;
  double high = widest_.distance;
  for (int step = 0; step < 200 && high - low > (pieces_.empty() ? 4 * epsilon : 1e-11) * high;
       ++step) {
    const double mid = (low + high) / 2;
    (meets(mid) ? high : low) = mid;
  }
  // Among points it is the distance of one of them.
  double least = 0;
  for (const Served& point : points_)
    least = std::max(least, point.to_last <= high ? point.to_last : 0);
  return pieces_.empty() ? least : high;
}

}  // namespace cdcp::detail
