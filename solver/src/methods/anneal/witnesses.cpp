#include "methods/anneal/witnesses.hpp"

#include <algorithm>

#include <tuple>
#include "certify/service.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/samples.hpp"
#include "methods/anneal/tuning.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {
namespace {

// Estimated from a few of the sites.
double pairs_within(std::span<const Point> places, std::span<const Point> sites, double radius) {
  const PointGrid grid(places, radius);
  const std::size_t stride = sites.size() / 64 + 1;
  std::size_t pairs = 0;
  for (std::size_t i = 0; i < sites.size(); i += stride)
    grid.for_each_near(sites[i], [&](std::uint32_t /*place*/) { pairs += stride; });
  return static_cast<double>(pairs);
}

std::vector<Point> even_samples(const Shape& shape, const Weighing& weighing, double radius) {
  using anneal_tuning::weighed_samples;
  const double length = outline_length(shape);
  const double spread =
      std::max(std::sqrt(shape.area() / weighed_samples), length / weighed_samples / 4);
  const double spacing =
      std::max(std::clamp(spread, swap_tuning::finest_spacing * radius, radius / 2), spread / 16);
  std::vector<Point> places = weighing.points;
  if (length == 0) return one_per_cell(places, spacing);
  // So that a part smaller than the spacing keeps its weight to itself.
  for (const Ring& ring : shape.outline().rings) places.push_back(ring[0]);
  add_inner_points(shape, spacing, places);
  add_side_points(shape, spacing, places);
  return one_per_cell(places, spacing / 2);
}

// So that those of one site are close together in memory.
Witnesses in_rows(const Weighing& weighing, double radius) {
  std::vector<std::tuple<double, double, std::size_t>> order;
  for (const Point p : weighing.points)
    order.emplace_back(radius > 0 ? std::floor(p.y / radius) : 0, p.x, order.size());
  std::sort(order.begin(), order.end());
  Witnesses witnesses = {{}, {}, true};
  for (const auto& [row, x, index] : order) {
    witnesses.places.push_back(weighing.points[index]);
    witnesses.weights.push_back(weighing.point_weights[index]);
  }
  return witnesses;
}

}  // namespace

Witnesses witnesses_for(const Problem& problem, const Weighing& weighing, double radius,
                        std::span<const Point> sites, bool weighed, const Focus& focus) {
  if (weighing.region.sides.empty() &&
      pairs_within(weighing.points, sites, radius) <=
          std::max(anneal_tuning::max_entries, 8 * static_cast<double>(weighing.points.size())))
    return in_rows(weighing, radius);
  const double near = radius / 3;
  Witnesses witnesses = {focus.reach > 0 ? Sampler(problem, 1).witnesses_near(focus, near)
                         : weighed       ? even_samples(problem.shape, weighing, radius)
                                         : Sampler(problem, 1).witnesses(radius),
                         {}};
  witnesses.weights.assign(witnesses.places.size(), weighed ? 0 : 1);
  if (!weighed) return witnesses;
  Problem once = problem;
  once.demand.need = 1;
  once.metric.stretch = 1;
  const Service nearest(once, weighing, witnesses.places);
  std::ignore =
      nearest.covered(focus.reach > 0 ? near : 2 * nearest.widest().distance, witnesses.weights);
  return witnesses;
}

}  // namespace cdcp::detail
