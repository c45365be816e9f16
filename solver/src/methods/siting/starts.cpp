#include "methods/siting/starts.hpp"

#include <algorithm>
#include <numbers>
#include <tuple>
#include <utility>

#include "certify/gaps.hpp"
#include "certify/site_choice.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/spanning_tree.hpp"
#include "geometry/tolerance.hpp"
#include "methods/strips/lattice.hpp"
#include "methods/strips/strips.hpp"

namespace cdcp::detail {
namespace {

constexpr int max_filling_rounds = 60;  // each may double the count

// For points, which the plain method would take for as many islands to be joined.
std::vector<Point> lattice_over_points(const Problem& plain) {
  constexpr double precision = 0.003;
  const Shape& shape = plain.shape;
  const Constraints anywhere = unconstrained_covering();
  const Problem problem = plain.with_constraints(&anywhere);
  const Pattern pattern = {best_spacing(plain.link_ratio), {0.25, 0.25}};
  Lattice lattice(problem, {shape.outline().rings}, {1, 0});
  double high = 2 * shape.size() / pattern.spacing;
  if (!lattice.fits(pattern, high, plain.k)) return {};
  const double low = high / static_cast<double>(8 * plain.k);
  return lattice.lay(pattern, lattice.shrink(pattern, low, high, plain.k, precision)).centers;
}

}  // namespace

Placement measure_sited(const Problem& problem, std::vector<Point> centers) {
  project(problem, centers);
  for (Point& center : centers) center = snap(center);
  centers = one_per_cell(centers, 0);
  SiteChoice::Least least = SiteChoice(problem, centers).least_radius();
  return {least.radius, std::move(centers), {}, std::move(least.unused)};
}

Placement measure_sited(const Problem& problem, Placement layout) {
  Placement chosen = measure_sited(problem, layout.centers);
  if (chosen.unused == layout.unused) return chosen;
  const Constraints in_use = without(*problem.constraints, layout.unused);
  layout.radius = SiteChoice(problem.with_constraints(&in_use), layout.centers).radius_with_all();
  // A gain that is only rounding is no reason to leave a site out.
  return std::move(layout.radius < chosen.radius * (1 - relative_slack / 100) ? layout : chosen);
}

void add_towards_gaps(const Problem& problem, std::vector<Point>& centers) {
  const Ground& ground = *problem.constraints->ground;
  if (centers.empty() && problem.fixed().empty()) {
    centers.push_back(snap(ground.nearest(problem.shape.circle().center)));
  }
  // A center that goes only part of the way stays linked as the gap closes.
  const bool linked = problem.link_rule().networks < problem.disk_count();
  const double share = linked ? std::min(1.0, problem.link_ratio / std::numbers::sqrt2) : 1;
  for (int round = 0; round < max_filling_rounds && centers.size() < problem.k; ++round) {
    std::vector<Point> all = centers;
    all.insert(all.end(), problem.fixed().begin(), problem.fixed().end());
    for (Point& p : all) p = snap(p);
    const std::vector<Gap> gaps =
        widest_of_each_center(gaps_wider_than(0, problem.shape, Delaunay(all)));
    std::vector<Point> added;
    double widest = 0;
    for (const Gap& gap : gaps) {
      if (gap.distance < widest / std::numbers::sqrt2 || centers.size() + added.size() == problem.k)
        break;
      const Point p = snap(ground.nearest(between(all[gap.center], gap.place, share)));
      if (!(norm(p - gap.place) < 0.99 * gap.distance)) continue;
      widest = std::max(widest, gap.distance);
      added.push_back(p);
    }
    if (added.empty()) return;
    for (const Point p : one_per_cell(added, widest)) centers.push_back(p);
  }
}

void add_relays(const Problem& problem, double radius, std::vector<Point>& centers) {
  std::vector<Point> all(problem.fixed().begin(), problem.fixed().end());
  for (const Point center : centers) all.push_back(snap(center));
  const LinkLength length = [&](Link link) { return norm(all[link.from] - all[link.to]); };
  const LinkRule rule = problem.link_rule();
  std::vector<Link> tree =
      without_wired(minimum_spanning_tree(Delaunay(all)), all.size(), rule.gateways, length);
  tree.resize(tree.size() - std::min(tree.size(), rule.networks - 1));
  for (; !tree.empty() && centers.size() < problem.k; tree.pop_back()) {
    // A link that is a little too long is for the descent to shorten.
    if (length(tree.back()) < std::numbers::sqrt2 * problem.link_ratio * radius) return;
    centers.push_back(between(all[tree.back().from], all[tree.back().to], 0.5));
  }
}

Placement with_all_centers(const Problem& problem, Placement layout) {
  const Ground& ground = *problem.constraints->ground;
  if (ground.is_discrete() || layout.centers.size() >= problem.k) return layout;
  if (layout.centers.empty()) {
    // Beside whichever site in use has ground nearest to it.
    Point best = {infinity, infinity};
    double least = infinity;
    for (const Point site : without(problem.fixed(), layout.unused)) {
      const Point p =
          ground.nearest(site + Point{layout.radius * std::min(problem.link_ratio, 1.0) / 8, 0});
      if (norm(p - site) < least) best = p;
      least = std::min(least, norm(p - site));
    }
    layout = measure_sited(problem, Placement{infinity, {snap(best)}, {}, layout.unused});
  }
  // The ground nearest to a point a step away is at most two steps away.
  const double step = layout.radius * std::min(problem.link_ratio, 1.0) / 4;
  constexpr double golden_angle = 2.399963229728653;
  const std::size_t needed = layout.centers.size();
  for (std::size_t i = 0; layout.centers.size() < problem.k; ++i) {
    const Point beside = layout.centers[i % needed];
    const double turn = static_cast<double>(i);
    const double distance = step * (0.5 + 0.5 * (turn + 1) / static_cast<double>(problem.k));
    Point p = ground.nearest(beside + distance * direction(golden_angle * turn));
    if (p == beside) p = ground.nearest(beside - distance * direction(golden_angle * turn));
    layout.centers.push_back(snap(p));
  }
  if (!layout.unused.empty()) {
    layout.unused = SiteChoice(problem, layout.centers)
                        .still_unused(std::move(layout.unused), problem.link_ratio * layout.radius);
  }
  return layout;
}

std::size_t fixed_near_region(const Problem& problem, double margin) {
  Locator locator(problem.shape);
  const std::vector<Point> sites = one_per_cell(problem.fixed(), margin);
  return static_cast<std::size_t>(std::count_if(
      sites.begin(), sites.end(), [&](Point site) { return locator.distance(site) <= margin; }));
}

// Pairs the closest first, and each site once. Sites that are left over take the centers nearest to
// any.
double make_way_for_fixed(std::span<const Point> fixed, std::size_t k,
                          std::vector<Point>& centers) {
  if (centers.size() <= k || fixed.empty()) {
    centers.resize(std::min(centers.size(), k));
    return 0;
  }
  const Delaunay mesh(fixed);
  std::vector<std::tuple<double, std::uint32_t, Delaunay::Site>> pairs;
  Delaunay::Site nearest = 0;
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    const auto offer = [&](Delaunay::Site site) {
      pairs.emplace_back(norm2(mesh.point(site) - centers[i]), i, site);
    };
    offer(nearest = mesh.nearest(snap(centers[i]), nearest));
    mesh.for_each_neighbor(nearest, offer);
  }
  std::sort(pairs.begin(), pairs.end());
  std::vector<bool> is_paired(fixed.size());
  std::size_t surplus = centers.size() - k;
  double misfit = 0;
  for (const bool once : {true, false}) {
    for (const auto& [distance2, i, site] : pairs) {
      if (surplus == 0 || centers[i].x == infinity || (once && is_paired[site])) continue;
      is_paired[site] = true;
      centers[i].x = infinity;
      misfit += distance2;
      --surplus;
    }
  }
  std::erase_if(centers, [](Point p) { return p.x == infinity; });
  return misfit;
}

Problem plain_problem(const Problem& problem, std::size_t k) {
  Problem plain = problem.with_constraints(nullptr).with_count(k);
  if (problem.link_rule().networks >= problem.disk_count()) plain.link_ratio = max_link_ratio;
  return plain;
}

std::vector<Point> lattice_start(const Problem& problem) {
  const Shape& shape = problem.shape;
  if (shape.size() == 0) return {shape.hull()[0]};
  const double about = shape.size() / std::sqrt(static_cast<double>(problem.disk_count())) / 4;
  const Problem plain = plain_problem(problem, problem.k + fixed_near_region(problem, about));
  std::vector<Point> centers =
      shape.kind() == Region::Kind::points ? lattice_over_points(plain) : strips(plain).centers;
  make_way_for_fixed(problem.fixed(), problem.k, centers);
  return centers;
}

}  // namespace cdcp::detail
