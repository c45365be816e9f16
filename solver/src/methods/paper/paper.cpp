#include "methods/paper/paper.hpp"

#include "methods/paper/bed.hpp"
#include "methods/rows.hpp"

namespace cdcp::detail {
namespace {

// Rows or a bed in a rectangle. With no rectangle it is the smallest enclosing circle, which on a
// round shape stays the best for the first few k.
struct Plan {
  double radius;
  const Rectangle* rectangle = nullptr;
  Rows rows = {};
  Bed bed = {};
};

// The patterns are laid out for links of one radius, so shorter links need a larger one. The
// enclosing circle needs no link, and spare centers can stand as close to its middle as they must.
Plan best_plan(const Problem& problem) {
  const Shape& shape = problem.shape;
  const std::size_t k = problem.k;
  const double short_links = std::min(problem.link_ratio, 1.0);
  Plan best = {shape.circle().radius * short_links};
  if (k == 1) return {shape.circle().radius};
  for (const Rectangle& rectangle : shape.calipers().rectangles) {
    const Rows rows = plan_rows(rectangle.length, rectangle.height, k, 1);
    if (rows.radius < best.radius) best = {rows.radius, &rectangle, rows};
    for (const Flower& flower : flowers()) {
      const Bed bed = plan_bed(flower, rectangle.length, rectangle.height, k);
      if (bed.radius < best.radius) best = {bed.radius, &rectangle, {}, bed};
    }
  }
  best.radius = best.rectangle == nullptr ? shape.circle().radius : best.radius / short_links;
  return best;
}

Placement lay(const Shape& shape, const Plan& plan, std::size_t k) {
  if (plan.rectangle == nullptr) return {plan.radius, {shape.circle().center}};
  if (plan.bed.flower != nullptr) return lay_bed(*plan.rectangle, plan.bed, k);
  return lay_rows(*plan.rectangle, plan.rows, k);
}

}  // namespace

Placement paper(const Problem& problem, Projection projection) {
  const Shape& shape = problem.shape;
  const Plan plan = best_plan(problem);
  Placement layout = lay(shape, plan, problem.k);
  if (projection == Projection::scan) {
    for (Point& center : layout.centers) center = shape.convex()->nearest_by_scan(center);
  } else {
    project(problem, layout.centers);
  }
  split_links(problem, layout);
  if (plan.rectangle != nullptr) layout.radius /= std::min(problem.link_ratio, 1.0);
  return layout;
}

double paper_radius(const Problem& problem) { return best_plan(problem).radius; }

}  // namespace cdcp::detail
