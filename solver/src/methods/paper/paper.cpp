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

Plan best_plan(const Shape& shape, std::size_t k) {
  Plan best = {shape.circle().radius};
  if (k == 1) return best;
  for (const Rectangle& rectangle : shape.calipers().rectangles) {
    const Rows rows = plan_rows(rectangle.length, rectangle.height, k, 1);
    if (rows.radius < best.radius) best = {rows.radius, &rectangle, rows};
    for (const Flower& flower : flowers()) {
      const Bed bed = plan_bed(flower, rectangle.length, rectangle.height, k);
      if (bed.radius < best.radius) best = {bed.radius, &rectangle, {}, bed};
    }
  }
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
  Placement layout = lay(shape, best_plan(shape, problem.k), problem.k);
  if (projection == Projection::scan) {
    for (Point& center : layout.centers) center = shape.convex()->nearest_by_scan(center);
  } else {
    project(problem, layout.centers);
  }
  split_links(problem, layout);
  layout.radius /= std::min(problem.link_ratio, 1.0);
  return layout;
}

double paper_radius(const Problem& problem) {
  return best_plan(problem.shape, problem.k).radius / std::min(problem.link_ratio, 1.0);
}

}  // namespace cdcp::detail
