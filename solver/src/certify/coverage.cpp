#include "certify/coverage.hpp"
#include "certify/service.hpp"

namespace cdcp::detail {
namespace {

// The plane's scale varies too slowly for any center to be nearest but that one or a neighbour.
void take_true_distances(const Metric& metric, const Delaunay& mesh, std::span<Gap> gaps) {
  Delaunay::Site site = 0;
  for (Gap& gap : gaps) {
    site = mesh.nearest(snap(gap.place), site);
    const auto offer = [&](Delaunay::Site s) {
      if (metric.within(gap.place, mesh.point(s), gap.distance))
        gap.distance = metric.length(gap.place, mesh.point(s));
    };
    offer(site);
    mesh.for_each_neighbor(site, offer);
  }
}

}  // namespace

Gap widest_gap(const Problem& problem, std::span<const Point> centers, const Delaunay& mesh) {
  const Metric& metric = problem.metric;
  Gap widest = widest_gap(problem.shape, mesh);
  if (metric.stretch == 1) return widest;
  if (problem.shape.kind() == Region::Kind::points) {
    std::vector<Gap> gaps = gaps_wider_than(widest.distance / metric.stretch, problem.shape, mesh);
    take_true_distances(metric, mesh, gaps);
    const auto is_nearer = [](const Gap& a, const Gap& b) { return a.distance < b.distance; };
    return gaps.empty() ? widest : *std::max_element(gaps.begin(), gaps.end(), is_nearer);
  }
  const Frame& frame = problem.shape.frame();
  Verdict verdict = {.cover_radius = frame.to_world(widest.distance),
                     .worst_gap = frame.to_world(widest.place)};
  std::vector<Point> places;
  for (const Point center : centers) places.push_back(metric.to_user(center));
  metric.surface->correct(places, metric.scale_at(centers), verdict);
  const Point place = frame.to_local(verdict.worst_gap);
  return {place, std::min(widest.distance, frame.to_local(verdict.cover_radius)),
          mesh.index(mesh.nearest(place, 0))};
}

std::vector<Gap> uncovered(const Problem& problem, std::span<const Point> centers, double radius) {
  if (problem.demand.need > 1) return Service(problem, Weighing(problem), centers, radius).gaps();
  const Delaunay mesh(centers);
  std::vector<Gap> gaps = gaps_wider_than(radius, problem.shape, mesh);
  std::erase_if(gaps, [&](const Gap& gap) {
    return norm2(gap.place - centers[gap.center]) <= square(radius);
  });
  if (gaps.empty() || problem.metric.stretch == 1) return gaps;
  take_true_distances(problem.metric, mesh, gaps);
  std::erase_if(gaps, [&](const Gap& gap) { return gap.distance <= radius; });
  // The corners of true cells are a little off those in the plane.
  if (gaps.empty()) gaps.push_back(widest_gap(problem, centers, mesh));
  std::erase_if(gaps, [&](const Gap& gap) { return gap.distance <= radius; });
  return gaps;
}

}  // namespace cdcp::detail
