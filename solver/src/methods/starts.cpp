#include "methods/starts.hpp"

#include <algorithm>
#include <numbers>
#include <tuple>
#include <utility>

#include "certify/gaps.hpp"
#include "certify/site_choice.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/spanning_tree.hpp"
#include "geometry/tolerance.hpp"
#include "methods/repair.hpp"
#include "methods/strips/lattice.hpp"
#include "methods/strips/strips.hpp"

namespace cdcp::detail {
namespace {

constexpr int max_filling_rounds = 60;  // each may double the count

// For points, which `strips` would take for as many islands to be joined.
Placement lattice_over_points(const Problem& plain) {
  constexpr double precision = 0.003;
  const Pattern pattern = {best_spacing(plain.link_ratio), {0.25, 0.25}};
  Lattice lattice(plain, {plain.shape.outline().rings}, {1, 0});
  const double high = 2 * plain.shape.size() / pattern.spacing;
  if (!lattice.fits(pattern, high, plain.k)) return {};
  const double low = high / static_cast<double>(8 * plain.k);
  return lattice.lay(pattern, lattice.shrink(pattern, low, high, plain.k, precision));
}

// A forest of points, each after its children. A root is its own parent.
struct Branch {
  std::uint32_t point;
  std::uint32_t parent;
};

std::vector<Branch> leaves_first(std::size_t count, std::span<const Link> links) {
  std::vector<std::uint32_t> degree(count);
  std::vector<std::uint32_t> other(count);  // the exclusive or of those that it is linked to
  for (const Link link : links) {
    for (const std::uint32_t end : {link.from, link.to}) {
      ++degree[end];
      other[end] ^= link.from ^ link.to ^ end;
    }
  }
  std::vector<Branch> order;
  std::vector<bool> done(count);
  for (std::uint32_t start = 0; start < count; ++start) {
    for (std::uint32_t leaf = start; !done[leaf] && degree[leaf] <= 1; leaf = order.back().parent) {
      done[leaf] = true;
      order.push_back({leaf, degree[leaf] == 1 ? other[leaf] : leaf});
      if (degree[leaf] == 0) break;
      --degree[other[leaf]];
      other[other[leaf]] ^= leaf;
    }
  }
  return order;
}

// Walks from the leaves, and puts each center as late as cover and links allow. Stops past k.
std::vector<Point> walk_tree(const Problem& problem, std::span<const Point> points,
                             std::span<const Branch> order, double radius) {
  struct Walk {
    double left = infinity;      // before a center must stand
    double covered = -infinity;  // how much farther the last center reaches
    bool waits = false;          // whether anything needs that next center, if the way ends
  };
  std::vector<Walk> walks(points.size());
  std::vector<Point> centers;
  for (const Branch branch : order) {
    Walk walk = walks[branch.point];
    if (walk.covered < 0) walk = {std::min(walk.left, radius), walk.covered, true};
    const Point from = points[branch.point];
    if (branch.parent == branch.point && walk.waits) centers.push_back(from);
    const double length = norm(points[branch.parent] - from);
    for (; walk.left < length && centers.size() <= problem.k;
         walk = {walk.left + problem.link_ratio * radius, walk.left + radius})
      centers.push_back(between(from, points[branch.parent], walk.left / length));
    Walk& next = walks[branch.parent];
    next = {std::min(next.left, walk.left - length), std::max(next.covered, walk.covered - length),
            next.left < infinity || walk.waits};
  }
  return centers;
}

}  // namespace

std::vector<Link> links_of(std::span<const Point> centers, NetworkRule rule) {
  std::vector<Link> tree =
      without_wired(minimum_spanning_tree(Delaunay(centers)), centers.size(), rule.gateways,
                    [&](Link link) { return norm(centers[link.from] - centers[link.to]); });
  tree.resize(tree.size() - std::min(tree.size(), rule.networks - 1));
  return tree;
}

void add_towards_gaps(const Problem& problem, std::vector<Point>& centers) {
  const Ground& ground = problem.ground;
  if (centers.empty() && problem.fixed.empty()) {
    centers.push_back(snap(ground.nearest(problem.shape.circle().center)));
  }
  // A center that goes only part of the way stays linked as the gap closes.
  const double share =
      problem.needs_links() ? std::min(1.0, problem.link_ratio / std::numbers::sqrt2) : 1;
  for (int round = 0; round < max_filling_rounds && centers.size() < problem.k; ++round) {
    const std::vector<Point> all = after_fixed(problem, centers);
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
  const std::vector<Point> all = after_fixed(problem, centers);
  for (std::vector<Link> tree = links_of(all, problem.rule);
       !tree.empty() && centers.size() < problem.k; tree.pop_back()) {
    const Point from = all[tree.back().from];
    const Point to = all[tree.back().to];
    // A link that is a little too long is for the descent to shorten.
    if (norm(to - from) < std::numbers::sqrt2 * problem.link_ratio * radius) return;
    centers.push_back(between(from, to, 0.5));
  }
}

Placement with_all_centers(const Problem& problem, Placement layout) {
  const Ground& ground = problem.ground;
  if (ground.is_discrete() || layout.centers.size() >= problem.k) return layout;
  if (layout.centers.empty()) {
    // Beside whichever site in use has ground nearest to it.
    Point best = {infinity, infinity};
    double least = infinity;
    for (const Point site : without(problem.fixed, layout.unused)) {
      const Point p =
          ground.nearest(site + Point{layout.radius * std::min(problem.link_ratio, 1.0) / 8, 0});
      if (norm(p - site) < least) best = p;
      least = std::min(least, norm(p - site));
    }
    layout = measure(problem, Placement{infinity, {snap(best)}, {}, layout.unused});
  }
  layout.links.clear();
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
  const std::vector<Point> sites = one_per_cell(problem.fixed, margin);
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

Placement pattern_layout(const Problem& problem, double& unbent) {
  const Shape& shape = problem.shape;
  const double about = shape.size() / std::sqrt(static_cast<double>(problem.disk_count())) / 4;
  const Problem plain =
      pattern_problem(problem, shape, problem.k + fixed_near_region(problem, about));
  if (shape.size() == 0 && !problem.suits_patterns())
    return fill_and_measure(problem, {shape.hull()[0]}, 0);
  Placement layout =
      shape.kind() == Region::Kind::points ? lattice_over_points(plain) : strips(plain);
  unbent = layout.radius;
  if (problem.suits_patterns()) {
    if (plain.link_ratio != problem.link_ratio) layout.links.clear();
    if (problem.metric.stretch == 1) return layout;
    return measure(problem, std::move(layout.centers));
  }
  make_way_for_fixed(problem.fixed, problem.k, layout.centers);
  project(problem, layout.centers);
  add_towards_gaps(problem, layout.centers);
  return fill_and_measure(problem, std::move(layout.centers), 0);
}

Placement along_tree(const Problem& problem) {
  std::vector<Point> points;
  for (const Ring& ring : problem.shape.outline().rings) points.push_back(ring[0]);
  if (problem.rule.rooted)
    points.insert(points.begin(), problem.fixed.begin(),
                  problem.fixed.begin() + static_cast<std::ptrdiff_t>(problem.rule.gateways));
  const std::vector<Branch> order = leaves_first(
      points.size(),
      links_of(points, {problem.rule.networks, problem.rule.rooted ? problem.rule.gateways : 0}));
  double low = 0;
  double high = 2 * extent(box_of(points)) / std::min(problem.link_ratio, 1.0);
  for (int step = 0; step < 60 && high - low > high * relative_slack / 100; ++step) {
    const double mid = (low + high) / 2;
    (walk_tree(problem, points, order, mid).size() > problem.k ? low : high) = mid;
  }
  std::vector<Point> centers = walk_tree(problem, points, order, high);
  centers.resize(std::min(centers.size(), problem.k));
  return fill_and_measure(problem, std::move(centers), 0);
}

}  // namespace cdcp::detail
