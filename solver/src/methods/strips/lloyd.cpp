#include "methods/strips/lloyd.hpp"

#include <algorithm>
#include <utility>

#include "certify/gaps.hpp"
#include "geometry/spanning_tree.hpp"
#include "methods/repair.hpp"

namespace cdcp::detail {
namespace {

constexpr std::size_t max_rounds = 12;  // twice as many gain about 1% more
// In vertices of the outline. Large lattices gain little, and get fewer rounds.
constexpr std::size_t max_work = 400'000;
constexpr std::size_t work_per_center = 64;

// What one center must reach.
struct Duties {
  Ring corners;
  std::vector<std::uint32_t> linked;
};

std::vector<Duties> duties_of(const Problem& problem, std::span<const Point> centers) {
  const Delaunay mesh(centers);
  std::vector<Delaunay::Site> site_of(centers.size());
  for (Delaunay::Site s = 0; s < mesh.site_count(); ++s) site_of[mesh.index(s)] = s;
  std::vector<Duties> duties(centers.size());
  for (const Gap& gap : gaps_wider_than(0, problem.shape, mesh)) {
    duties[gap.center].corners.push_back(gap.place);
    mesh.for_each_neighbor(site_of[gap.center], [&](Delaunay::Site other) {
      const bool shares = norm2(mesh.point(other) - gap.place) <= square(gap.distance * (1 + 1e-6));
      if (shares) duties[mesh.index(other)].corners.push_back(gap.place);
    });
  }
  for (const Link link : minimum_spanning_tree(mesh)) {
    duties[link.from].linked.push_back(link.to);
    duties[link.to].linked.push_back(link.from);
  }
  return duties;
}

// A place in the region from which `center` does its duties with less radius, or else `center`.
Point better_place(const Problem& problem, Projector& projector, std::span<const Point> centers,
                   Point center, const Duties& duties) {
  const auto radius_at = [&](Point p) {
    double most = 0;
    for (const Point corner : duties.corners) most = std::max(most, norm2(corner - p));
    for (const std::uint32_t i : duties.linked) {
      most = std::max(most, norm2(centers[i] - p) / square(problem.link_ratio));
    }
    return most;
  };
  // From where the center stands, a link needs as much radius as a corner 1/ρ of the way along it.
  Ring targets = duties.corners;
  for (const std::uint32_t i : duties.linked) {
    targets.push_back(between(center, centers[i], 1 / problem.link_ratio));
  }
  for (Point& target : targets) target = snap(target);
  const Point mid = smallest_enclosing_circle(targets).center;
  const double now = radius_at(center);
  for (const double share : {1.0, 0.5, 0.25}) {
    const Point p =
        projector.nearest(between(center, mid, share * std::min(problem.link_ratio, 1.0)));
    if (radius_at(p) < now) return p;
  }
  return center;
}

}  // namespace

Placement lloyd(const Problem& problem, Placement layout) {
  const std::size_t rounds =
      std::min(max_rounds, max_work / (work_per_center * problem.k + problem.shape.vertex_count()));
  if (rounds == 0) return layout;
  std::vector<Point> centers = layout.centers;
  Projector projector(problem);
  for (std::size_t round = 0; round < rounds; ++round) {
    const std::vector<Duties> duties = duties_of(problem, centers);
    for (std::size_t i = 0; i < centers.size(); ++i) {
      centers[i] = better_place(problem, projector, centers, centers[i], duties[i]);
    }
  }
  Placement relaxed = fill_and_measure(problem, std::move(centers), layout.radius);
  return std::move(relaxed.radius < layout.radius ? relaxed : layout);
}

}  // namespace cdcp::detail
