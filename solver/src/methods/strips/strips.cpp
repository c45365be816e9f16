#include "methods/strips/strips.hpp"

#include <algorithm>
#include <cmath>

#include "cdcp/error.hpp"
#include "certify/lower_bound.hpp"
#include "methods/paper/paper.hpp"
#include "methods/repair.hpp"
#include "methods/rows.hpp"
#include "methods/search/tuning.hpp"
#include "methods/stand_in.hpp"
#include "methods/strips/growth.hpp"
#include "methods/strips/lloyd.hpp"
#include "methods/strips/settle.hpp"
#include "methods/strips/shore.hpp"

namespace cdcp::detail {
namespace {

constexpr double lattice_tolerance = 0.004;  // of the radius
constexpr std::size_t max_directions = 8;

// With no centers if best_fit() finds none.
Placement best_lattice(const Problem& problem, const Simplified& outline, std::size_t budget,
                       double low, double limit) {
  const Fit fit = best_fit(problem, outline, budget, low, limit);
  if (fit.radius == infinity) return {};
  return Lattice(problem, outline, fit.along).lay(fit.pattern, fit.radius);
}

Placement project_and_fill(const Problem& problem, Placement layout) {
  project(problem, layout.centers);
  merge_duplicates(problem.shape, layout);
  if (problem.k > max_measured) {
    split_links(problem, layout);
    return layout;
  }
  fill(problem, layout.centers);
  Placement measured = measure(problem, std::move(layout.centers));
  measured.radius = std::min(measured.radius, layout.radius);  // rounding aside, it is no more
  return measured;
}

// On every path the radius is at most that of each comb and zigzag, as docs/guarantee.md needs.
Placement convex_strips(const Problem& problem, double low) {
  const double by_paper = paper_radius(problem);
  const Rectangle* rectangle = nullptr;
  Rows rows = {std::nextafter(by_paper, infinity)};  // rows win a tie
  for (const Rectangle& r : problem.shape.calipers().rectangles) {
    const Rows tried = plan_comb(r.length, r.height, problem.k, problem.link_ratio, rows.radius);
    if (tried.count == 0) continue;
    rows = tried;
    rectangle = &r;
  }
  const double rival = std::min(by_paper, rows.radius);
  const auto lay_rival = [&] {
    return rectangle != nullptr ? lay_rows(*rectangle, rows, problem.k)
                                : paper(problem, Projection::search);
  };
  // Projection can shrink a small lattice's radius by much, so a worse one may yet win.
  const bool small = problem.k <= max_measured;
  Placement lattice = best_lattice(problem, lattice_outline(problem.shape, low), problem.k, low,
                                   small ? 1.3 * rival : rival);
  if (lattice.centers.empty()) return project_and_fill(problem, lay_rival());
  // So may a bed of flowers. Rows seldom gain by it.
  const bool close = small && rectangle == nullptr && lattice.radius > 0.9 * rival;
  Placement best = project_and_fill(problem, std::move(lattice));
  if (!close && best.radius <= rival) return best;
  Placement other = project_and_fill(problem, lay_rival());
  return other.radius < best.radius ? other : best;
}

bool can_settle(const Problem& problem, const Simplified& outline) {
  return outline.side_count() <= tuning::max_grown_sides + 2 * problem.k;
}

// How many disks repairing a lattice takes is only known afterwards, so this tries a few reserves.
Placement general_strips(const Problem& problem, double low) {
  const Shape& shape = problem.shape;
  const Simplified outline = lattice_outline(shape, low);
  const Problem roomy = problem.with_count(4 * problem.k);
  const bool small = problem.k <= max_measured;
  Placement best;
  const auto offer = [&](std::vector<Point> centers, double radius) {
    centers.resize(std::min(centers.size(), problem.k));
    Placement layout = fill_and_measure(problem, std::move(centers), radius);
    if (layout.radius < best.radius) best = std::move(layout);
  };
  if (small) offer({best_single_disk(shape).center}, low);
  const int tries = small ? 4 : 3;
  std::size_t budget = problem.k;
  for (int attempt = 1; attempt <= tries; ++attempt) {
    Placement lattice = best_lattice(problem, outline, budget, low,
                                     64 * shape.size() / best_spacing(problem.link_ratio));
    if (lattice.centers.empty()) lattice = {shape.size(), {shape.hull()[0]}};
    const double radius = lattice.radius;
    const auto laid = static_cast<double>(lattice.centers.size());
    std::vector<Point> centers = repair_lattice(roomy, std::move(lattice));
    const auto needed = static_cast<double>(centers.size());
    const bool fits = centers.size() <= problem.k;
    if (small || fits || attempt == tries) offer(std::move(centers), radius);
    if (fits && (attempt == 1 || !small)) break;
    // Repairs vary from one lattice to the next by about their square root.
    const double caution = fits ? 0 : std::sqrt(std::max(0.0, needed - laid)) * attempt;
    const double scaled = laid * (static_cast<double>(problem.k) - caution) / needed;
    budget = std::min(static_cast<std::size_t>(std::max(scaled, 1.0)), problem.k);
  }
  if (!small) return best;
  best = lloyd(problem, std::move(best));
  if (!can_settle(problem, outline)) return best;
  Placement settled = Settler(problem).settle(best.centers, best.radius, tuning::settling_steps);
  return std::move(settled.radius < best.radius ? settled : best);
}

}  // namespace

Problem pattern_problem(const Problem& problem, const Shape& shape, std::size_t k) {
  Problem plain(shape, k, problem.needs_links() || k == 1 ? problem.link_ratio : max_link_ratio,
                problem.threads);
  plain.rule.networks = problem.rule.networks;
  return plain;
}

Simplified lattice_outline(const Shape& shape, double radius) {
  // A coast's lattice is repaired afterwards, so it can be fitted more roughly.
  return simplify(
      shape.convex() != nullptr ? std::span(&shape.hull(), 1) : std::span(shape.outline().rings),
      lattice_tolerance * radius * (shape.convex() != nullptr ? 1 : 10));
}

std::vector<Point> main_directions(const Shape& shape, const Simplified& outline) {
  std::vector<Point> sides;
  for (const Ring& ring : outline.rings) {
    for_each_side(ring, [&](Point a, Point b) { sides.push_back(b - a); });
  }
  std::stable_sort(sides.begin(), sides.end(),
                   [](Point a, Point b) { return norm2(a) > norm2(b); });
  std::vector<Point> directions = {shape.calipers().rectangles[0].along};
  for (const Point side : sides) {
    if (directions.size() == max_directions || norm(side) <= norm(sides[0]) / 20) break;
    const auto is_same = [&](Point d) { return norm(d - unit(side)) < 1e-12; };
    if (std::none_of(directions.begin(), directions.end(), is_same))
      directions.push_back(unit(side));
  }
  return directions;
}

Fit best_fit(const Problem& problem, const Simplified& outline, std::size_t budget, double low,
             double limit) {
  const bool convex = problem.projection_is_safe();
  const double precision = convex ? 1e-7 : 1e-4;
  // Flush with a side is best for straight sides, and the others matter while rows are few.
  const int rises = budget <= max_measured && convex ? 4 : 2;
  Fit best;
  for (const Point along : main_directions(problem.shape, outline)) {
    Lattice lattice(problem, outline, along);
    for (int y = 0; y < rises; ++y) {
      for (const double x : {0.0, 0.25, 0.5}) {
        const Pattern pattern = {best_spacing(problem.link_ratio), {x, 1.0 * y / rises}};
        const double better = std::min(best.radius, limit) * (1 - 100 * precision);
        if (better < low || !lattice.fits(pattern, better, budget)) continue;
        best = {lattice.shrink(pattern, low, better, budget, precision), along, pattern};
      }
    }
  }
  return best;
}

void land_lattice(const Problem& problem, Placement& lattice) {
  project(problem, lattice.centers);
  if (problem.projection_is_safe()) return;
  // A link across a wide strait must start from its very ends.
  std::vector<Point> shores;
  const std::span<const Strait> straits = problem.shape.straits();
  for (const Strait& strait :
       straits.subspan(std::min(problem.rule.networks - 1, straits.size()))) {
    if (strait.width < problem.link_ratio * lattice.radius / 2) break;
    shores.insert(shores.end(), {strait.from, strait.to});
  }
  shores.resize(std::min(shores.size(), problem.k));
  lattice.centers.insert(lattice.centers.begin(), shores.begin(), shores.end());
  merge_duplicates(problem.shape, lattice);
}

std::vector<Point> repair_lattice(const Problem& problem, Placement lattice) {
  land_lattice(problem, lattice);
  if (!problem.projection_is_safe()) repair(problem, lattice.radius, lattice.centers);
  return std::move(lattice.centers);
}

Placement strips(const Problem& problem) {
  const Shape& shape = problem.shape;
  if (problem.k == 1 || shape.size() == 0) {
    const EnclosingCircle disk = best_single_disk(shape);
    Placement layout = {disk.radius, {disk.center}};
    split_links(problem, layout);
    return layout;
  }
  const double low = lower_bound(problem).radius;
  if (problem.projection_is_safe()) return convex_strips(problem, low);
  if (const std::unique_ptr<const Shape> stand_in = stand_in_for(problem, low))
    return bring_back(problem, *stand_in, strips(pattern_problem(problem, *stand_in, problem.k)));
  if (can_grow(problem)) return grow(problem);
  std::optional<Placement> large =
      problem.k > max_measured ? lay_by_shore(problem, low) : std::nullopt;
  return large ? std::move(*large) : general_strips(problem, low);
}

}  // namespace cdcp::detail
