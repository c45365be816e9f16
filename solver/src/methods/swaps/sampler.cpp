#include "methods/swaps/sampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "certify/heaviest_disk.hpp"
#include "geometry/delaunay.hpp"
#include "geometry/disjoint_sets.hpp"
#include "geometry/point_grid.hpp"
#include "methods/strips/lattice.hpp"
#include "methods/swaps/tuning.hpp"

namespace cdcp::detail {

using namespace swap_tuning;

namespace {

// Below this share of the region's size, a lattice's indices lose their meaning.
constexpr double least_lattice_spacing = 1e-9;

void check_samples(double count) {
  if (count <= max_samples) return;
  throw InputError(
      InputError::Kind::limit,
      "the radius is too small beside the region and the allowed ground to plan sites");
}

// The fractions of a side that are in the box; none if the first is above the second.
std::pair<double, double> clip(const SideTree::Side& side, const Box& box) {
  double low = 0;
  double high = 1;
  for (const auto axis : {&Point::x, &Point::y}) {
    const double from = side.from.*axis;
    const double step = side.to.*axis - from;
    if (step == 0) {
      if (from < box.min.*axis || from > box.max.*axis) return {1, 0};
      continue;
    }
    const double a = (box.min.*axis - from) / step;
    const double b = (box.max.*axis - from) / step;
    low = std::max(low, std::min(a, b));
    high = std::min(high, std::max(a, b));
  }
  return {low, high};
}

// The nearest points of a set to those of a square grid round the focus, if they are in a step.
template <class Nearest>
std::vector<Point> grid_near(const Focus& focus, double step, Nearest nearest) {
  const double steps = std::ceil(focus.reach / step);  // along a block
  std::vector<Point> blocks;
  for (const Point p : focus.places)
    blocks.push_back({std::floor(p.x / step / steps), std::floor(p.y / step / steps)});
  blocks = with_cells_around(std::move(blocks));
  check_samples(static_cast<double>(blocks.size()) * square(steps));
  std::vector<Point> samples;
  for (const Point block : blocks) {
    for (int row = 0; row < static_cast<int>(steps); ++row) {
      for (int column = 0; column < static_cast<int>(steps); ++column) {
        const Point p = step * (steps * block + Point{column + 0.5, row + 0.5});
        if (const Point on = nearest(p); norm(on - p) < step) samples.push_back(on);
      }
    }
  }
  return one_per_cell(samples, step / 2);
}

}  // namespace

Sampler::Sampler(const Problem& problem, double effort, bool is_taut)
    : problem_(problem),
      ground_(problem.ground),
      is_taut_(is_taut),
      wanted_(wanted_samples * (ground_.is_discrete() ? 1 : std::min(effort, 1.0))) {
  for (const Ring& ring : problem.shape.outline().rings) length_ += perimeter(ring);
  for (const SideTree::Side& side : ground_.edges()) {
    if (side.from == side.to) points_.push_back(side.from);
    edge_length_ += norm(side.to - side.from);
  }
  if (points_.size() > max_unthinned) straits_ = straits_between(points_);
}

double Sampler::disks_of(double radius) const {
  return problem_.shape.area() / square(radius) + length_ / radius + 1;
}

double Sampler::spacing(double radius, double coarsest) const {
  const double wanted = radius > 0 ? std::sqrt(disks_of(radius) / wanted_) : 0;
  return radius * std::min(std::max(wanted, finest_spacing), coarsest);
}

double Sampler::site_spacing(double radius) const {
  const bool linked = problem_.rule.networks != any_networks;
  const double step =
      spacing(radius, coarsest_spacing * (linked ? std::min(problem_.link_ratio, 1.0) : 1));
  const double link = problem_.link_ratio * radius * (1 - 1e-7);
  return is_taut_ && linked && step > 0 ? link / std::ceil(link / step) : step;
}

std::vector<Point> Sampler::lattice_near_region(double spacing, double margin) const {
  const Shape& shape = problem_.shape;
  if (!(spacing > least_lattice_spacing * std::max(shape.size(), margin))) return {};
  check_samples(shape.area() / square(spacing) + length_ / spacing);
  Simplified outline = simplify(shape.outline().rings, spacing / 4);
  outline.error += margin;
  Problem any_count = problem_.with_count(0);
  any_count.ground = Ground(shape, {Ground::Parts::anywhere});  // so that rows get no bridges
  constexpr Pattern hexagons = {std::numbers::sqrt3, {0.25, 0.25}};
  Lattice lattice(any_count, outline, {1, 0});
  const double cell_radius = spacing / std::numbers::sqrt3;
  if (!lattice.fits(hexagons, cell_radius, static_cast<std::size_t>(max_samples)))
    check_samples(infinity);
  return lattice.lay(hexagons, cell_radius).centers;
}

// Each point is within a diagonal of one that is kept, so only links that are nearly taut need
// their very ends.
std::vector<Point> Sampler::thinned_points(double spacing, double link) const {
  if (points_.size() <= max_unthinned) return points_;
  std::vector<Point> kept = one_per_cell(points_, spacing);
  for (const Strait& strait : straits_) {
    if (strait.width < link - 2 * std::numbers::sqrt2 * spacing) break;
    if (strait.width <= link) kept.insert(kept.end(), {strait.from, strait.to});
  }
  return kept;
}

void Sampler::add_edges(double spacing, double margin, std::vector<Point>& samples) const {
  const std::span<const Point> roots =
      problem_.fixed.first(problem_.rule.rooted ? problem_.rule.gateways : 0);
  const Box window = grown(box_of(roots, box_of(problem_.shape.hull())), margin);
  std::vector<Point> along;
  for (const SideTree::Side& side : ground_.edges()) {
    const auto [low, high] = clip(side, window);
    if (low > high || side.from == side.to) continue;
    const double pieces = std::ceil((high - low) * norm(side.to - side.from) / spacing) + 1;
    check_samples(static_cast<double>(along.size()) + pieces);
    for (int i = 0; i <= static_cast<int>(pieces); ++i) {
      along.push_back(between(side.from, side.to, low + (high - low) * i / pieces));
    }
  }
  along = one_per_cell(along, spacing);
  samples.insert(samples.end(), along.begin(), along.end());
}

// Projected gradient descent on the width. Under half way, each end stays on its own shore.
Strait Sampler::narrowed(Point from, Point to, bool from_is_fixed) const {
  for (int step = 0; step < narrowing_steps; ++step) {
    if (!from_is_fixed) from = ground_.nearest(between(from, to, 0.4));
    to = ground_.nearest(between(to, from, 0.4));
  }
  return {from, to, norm(to - from)};
}

// Where no link joins two groups of samples, tries the ground on the way between them, and the
// narrowest crossing nearby. False if nothing was added.
bool Sampler::add_bridges(double spacing, double link, std::vector<Point>& samples) const {
  const std::size_t before = samples.size();
  for (Point& p : samples) p = snap(p);
  for (Strait strait : straits_between(samples)) {
    if (strait.width <= link) break;
    const double pieces = std::ceil(strait.width / spacing);
    if (strait.width > link * max_sites ||
        static_cast<double>(samples.size()) + pieces > max_samples / 4)
      continue;
    for (int i = 1; i < static_cast<int>(pieces); ++i) {
      const Point p = between(strait.from, strait.to, i / pieces);
      const Point nearest = ground_.nearest(p);
      if (norm(nearest - p) < link && norm(nearest - samples.back()) > spacing / 4)
        samples.push_back(nearest);
    }
    if (strait.width > link + 4 * spacing) continue;
    strait = narrowed(strait.from, strait.to, false);
    samples.insert(samples.end(), {strait.from, strait.to});
  }
  return samples.size() > before;
}

std::vector<Point> Sampler::candidates(double radius) const {
  if (ground_.is_empty()) return {};
  const bool linked = problem_.rule.networks != any_networks;
  double step = site_spacing(radius);
  const double link = problem_.link_ratio * radius;
  std::vector<Point> samples = thinned_points(step, link);
  if (ground_.is_discrete() || step == 0) return samples;
  if (problem_.shape.kind() == Region::Kind::points &&
      problem_.shape.vertex_count() <= max_crossed && radius > DiskSweep::least_radius) {
    // A few points are best covered from where their circles cross.
    const std::vector<Point> points = witnesses(radius);
    for (const Point p : DiskSweep(problem_, max_unthinned)
                             .full_disks(points, radius * (1 - 3 * DiskSweep::margin))
                             .centers)
      samples.push_back(ground_.nearest(p));
    if (!linked) return samples;
  }
  if (ground_.has_area()) {
    for (const Point p : lattice_near_region(step, ground_.is_within_region() ? 0 : radius / 2)) {
      if (ground_.is_inside(p)) samples.push_back(p);
    }
  }
  // At a tiny radius, points that need no links can do with the ground nearest to each, which
  // SetCover adds. Others must, where the edges are past the limit.
  const bool apart = problem_.rule.networks >= problem_.shape.vertex_count();
  const double near_edges = std::min(edge_length_, 8 * problem_.shape.size());
  if (length_ == 0 && near_edges > step * max_samples / (apart ? 100 : 2)) return samples;
  // Far from a few points the edges hold relays alone, and those need only be well within a link.
  if (length_ == 0 && linked) {
    const double most = edge_samples_per_point * static_cast<double>(problem_.shape.vertex_count());
    step = std::max(step, std::min(finest_spacing * link, near_edges / most));
  }
  // Relays may go far round, where disks would be of no use.
  add_edges(step, radius + (linked ? 2 * problem_.shape.size() : 0), samples);
  if (!linked || samples.empty()) return samples;
  for (std::size_t i = 0; i < problem_.fixed.size(); ++i) {
    const Point site = problem_.fixed[i];
    const Point nearest = ground_.nearest(site);
    const bool is_root = problem_.rule.rooted && i < problem_.rule.gateways;
    if ((nearest != site || is_root) && norm(nearest - site) <= link) samples.push_back(nearest);
  }
  // Where links are long, relays need not be as close as the samples that cover.
  step = std::max(step, (link - 2 * radius) / 16);
  for (int round = 0; round < bridging_rounds && add_bridges(step, link, samples);) ++round;
  return samples;
}

Focus Sampler::focus_on(std::vector<Point> centers, double radius) const {
  const bool is_dwarfed =
      problem_.demand.share < 1 && length_ > 0 && radius > 0 && !centers.empty() &&
      disks_of(radius) > focus_disks * static_cast<double>(centers.size() + 2) + wanted_;
  return is_dwarfed ? Focus{std::move(centers), 2 * radius} : Focus{};
}

std::vector<Point> Sampler::candidates_near(const Focus& focus, double radius) const {
  return grid_near(focus, site_spacing(radius), [&](Point p) { return ground_.nearest(p); });
}

std::vector<Point> Sampler::witnesses_near(const Focus& focus, double spacing) const {
  Locator locator(problem_.shape);
  return grid_near(focus, spacing, [&](Point p) { return locator.nearest(p); });
}

std::vector<Point> Sampler::other_crossings(std::span<const Point> sites, double radius) const {
  if (ground_.is_empty() || ground_.is_discrete()) return {};
  const double link = problem_.link_ratio * radius;
  const double widest = link + 4 * std::max(site_spacing(radius), finest_spacing * link);
  const std::size_t fixed = problem_.fixed.size();
  const Delaunay mesh(sites, problem_.threads);
  DisjointSets groups(sites.size());
  std::vector<Link> near_misses;
  for (Delaunay::Site site = 0; site < mesh.site_count(); ++site) {
    // A candidate may stand on a fixed center, and can move where that cannot.
    const auto last_copy = [&](Delaunay::Site first) {
      std::uint32_t index = mesh.index(first);
      while (++first < mesh.site_count() && mesh.is_repeat(first))
        index = std::max(index, mesh.index(first));
      return index;
    };
    mesh.for_each_neighbor(site, [&](Delaunay::Site other) {
      const Link edge = {last_copy(site), last_copy(other)};
      const double width = norm(sites[edge.from] - sites[edge.to]);
      if (width <= link) groups.unite(edge.from, edge.to);
      if (width > link && width <= widest && edge.from < edge.to && edge.to >= fixed)
        near_misses.push_back(edge);
    });
  }
  std::vector<Point> ends;
  for (const Link edge : near_misses) {
    if (groups.find(edge.from) == groups.find(edge.to)) continue;
    const Strait strait = narrowed(sites[edge.from], sites[edge.to], edge.from < fixed);
    if (strait.width > link) continue;
    if (edge.from >= fixed) ends.push_back(strait.from);
    ends.push_back(strait.to);
    if (norm(strait.from - sites[edge.from]) <= link && norm(strait.to - sites[edge.to]) <= link)
      groups.unite(edge.from, edge.to);
  }
  return ends;
}

std::vector<Point> Sampler::witnesses(double radius) const {
  const Shape& shape = problem_.shape;
  // Short links need closer sites, but no more witnesses.
  const double step = witness_spacing * spacing(radius, coarsest_spacing);
  std::vector<Point> samples;
  for (const Ring& ring : shape.outline().rings)
    samples.insert(samples.end(), ring.begin(), ring.end());
  if (shape.kind() == Region::Kind::points) {
    return one_per_cell(samples, samples.size() > max_unthinned ? step : 0);
  }
  Locator locator(shape);
  for (const Point p : lattice_near_region(step, 0)) samples.push_back(locator.nearest(p));
  return one_per_cell(samples, step / 2);
}

}  // namespace cdcp::detail
