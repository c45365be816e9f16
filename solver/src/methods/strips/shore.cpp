#include "methods/strips/shore.hpp"

#include <algorithm>
#include <utility>

#include "methods/repair.hpp"
#include "methods/search/tuning.hpp"
#include "methods/strips/lattice.hpp"
#include "methods/strips/strips.hpp"
#include "support/large_vector.hpp"

namespace cdcp::detail {
namespace {

using namespace tuning;

// The radius at which `count` cells have the area of the region. No lattice of as many is smaller.
double radius_by_area(const Problem& problem, std::size_t count) {
  const double spacing = best_spacing(problem.link_ratio);
  const double cell = spacing * (1 + std::sqrt(1 - square(spacing) / 4));
  return std::sqrt(problem.shape.area() / (static_cast<double>(count) * cell));
}

struct Attempt {
  Placement shore;
  std::vector<Inland::Row> rows;
  double goal = 0;
  std::size_t laid = 0;    // by the lattice
  std::size_t needed = 0;  // after the repair
};

Attempt attempt(const Problem& problem, std::size_t budget, double low) {
  const double least = radius_by_area(problem, budget);
  const Simplified outline = lattice_outline(problem.shape, least);
  const Fit fit = best_fit(problem, outline, budget, least, 2 * least);
  if (fit.radius == infinity) return {};
  Lattice lattice(problem, outline, fit.along);
  Inland inland = {[&](Point p) { return lattice.is_inland(p); }, {}};
  Placement shore = lattice.lay_shore(fit.pattern, fit.radius, inland.rows);
  std::size_t inside = 0;
  for (const Inland::Row& row : inland.rows) inside += row.between;
  Attempt result = {{}, {}, std::max(fit.radius, low), inside + shore.centers.size()};
  shore.radius = result.goal;
  const Problem roomy = problem.with_count(4 * problem.k);
  land_lattice(roomy, shore);
  result.shore = repair_shore(roomy, result.goal, std::move(shore.centers), inland);
  result.rows = std::move(inland.rows);
  result.needed = inside + result.shore.centers.size();
  return result;
}

// Spare disks go along the rows, where they are sure to be in the region.
Placement write_out(const Problem& problem, const Attempt& found) {
  Placement layout = {found.shore.radius, large_vector<Point>(problem.k),
                      large_vector<Link>(problem.k)};
  layout.centers.insert(layout.centers.end(), found.shore.centers.begin(),
                        found.shore.centers.end());
  for (const Inland::Row& row : found.rows) {
    std::uint32_t last = row.ends.from;
    const auto pieces = static_cast<double>(row.between + 1);
    for (std::size_t i = 1; i <= row.between; ++i) {
      const auto fresh = static_cast<std::uint32_t>(layout.centers.size());
      layout.centers.push_back(between(row.from, row.to, static_cast<double>(i) / pieces));
      layout.links.push_back({std::exchange(last, fresh), fresh});
    }
    layout.links.push_back({last, row.ends.to});
  }
  split_links(problem, layout);
  layout.links.insert(layout.links.end(), found.shore.links.begin(), found.shore.links.end());
  return layout;
}

}  // namespace

std::optional<Placement> lay_by_shore(const Problem& problem, double low) {
  const Shape& shape = problem.shape;
  if (!(shape.area() > 0)) return std::nullopt;
  const double radius = radius_by_area(problem, problem.k);
  const double length = perimeter(lattice_outline(shape, radius).rings);
  if (length * shore_width * radius > shape.area()) return std::nullopt;
  // Repairs grow with the shore, so a lattice with a quarter of the rows tells how many to expect.
  const Attempt pilot = attempt(problem, problem.k / 16, low);
  const auto repairs = [](const Attempt& tried) {
    return std::max(0.0, static_cast<double>(tried.needed) - static_cast<double>(tried.laid));
  };
  double reserve = 4 * repairs(pilot);
  reserve += reserve_caution * std::sqrt(reserve + 1);
  const auto k = static_cast<double>(problem.k);
  std::optional<Attempt> best;
  for (int tries = 1; tries <= shore_tries && 2 * reserve < k; ++tries) {
    Attempt found = attempt(problem, problem.k - static_cast<std::size_t>(reserve), low);
    if (found.rows.empty() || found.shore.radius > found.goal * (1 + shore_slack)) break;
    const double spare = k - static_cast<double>(found.needed);
    // Repairs vary from one lattice to the next by about their square root.
    const double noise = std::sqrt(repairs(found));
    reserve = repairs(found) + (spare < 0 ? tries * noise : 0);
    if (spare < 0) continue;
    if (!best || found.shore.radius < best->shore.radius) best = std::move(found);
    if (spare <= std::max(noise, max_spare * k)) break;
  }
  return best ? std::optional(write_out(problem, *best)) : std::nullopt;
}

}  // namespace cdcp::detail
