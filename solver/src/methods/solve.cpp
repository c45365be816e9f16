#include "cdcp/solve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "certify/arguments.hpp"
#include "certify/lower_bound.hpp"
#include "certify/proof.hpp"
#include "geometry/hull.hpp"
#include "geometry/tolerance.hpp"
#include "methods/fewest.hpp"
#include "methods/registry.hpp"
#include "methods/siting/answer.hpp"
#include "support/parallel.hpp"

namespace cdcp {
namespace {

using namespace detail;

double offset_from_line(Point from, Point to, Point p) { return cross(unit(to - from), p - from); }

[[noreturn]] void refuse_not_convex(const Shape& shape, std::string_view method) {
  const std::vector<Ring>& rings = shape.outline().rings;
  const char* fault = rings.size() == 1            ? "a dent"
                      : shape.outline().is_hole(1) ? "a hole"
                                                   : "a second part";
  throw InputError(
      InputError::Kind::not_convex,
      fmt::format("method {} needs a convex region, and this one has {}", method, fault),
      shape.frame().to_world(rings.size() == 1 ? deepest_dent(rings[0], offset_from_line)
                                               : rings[1][0]));
}

void check_options(const Region& region, const Options& options) {
  const Shape& shape = Shape::of(region);
  check_link_ratio(options.link_ratio);
  if (!(options.effort > 0 && options.effort <= max_effort)) {
    throw InputError(InputError::Kind::argument,
                     fmt::format("the effort is {}, and must be above 0 and at most {}",
                                 options.effort, max_effort));
  }
  if (options.time_limit && !(options.time_limit->count() >= 0)) {
    throw InputError(InputError::Kind::argument,
                     fmt::format("the time limit is {}, and must be 0 seconds or more",
                                 options.time_limit->count()));
  }
  const MethodInfo& info = method_info(options.method);
  if (!info.supports_siting && is_sited(region, options.siting)) {
    throw InputError(InputError::Kind::argument,
                     fmt::format("method {} takes no siting options, and no lines or points to "
                                 "cover: its proof is for one network of new centers that may "
                                 "stand anywhere in a convex area; use search or strips",
                                 info.name));
  }
  if (info.needs_convex && shape.convex() == nullptr) refuse_not_convex(shape, info.name);
}

// Methods take a convex region for its hull. Where a dent may use up the slack, this draws the
// centers above it in by at most 2 ulp, which leaves enough for them, their links and the rounding.
void mind_dents(const Shape& shape, Placement& layout) {
  const double ulp = shape.frame().to_local(shape.ulp());
  if (shape.convex() == nullptr || !shape.may_have_dents()) return;
  if (relative_slack * layout.radius >= slack_ulps / 2 * ulp) return;
  const double allowed = (slack_ulps - 2) * ulp;
  Locator locator(shape);
  for (Point& center : layout.centers) {
    const Point shore = locator.nearest_by_sides(center);
    const double distance = norm(center - shore);
    if (distance > allowed) center = between(shore, center, allowed / distance);
  }
}

Cover to_cover(const Problem& problem, Placement layout, Run& run) {
  const Shape& shape = problem.shape;
  const Options& options = run.options();
  const Frame frame = shape.frame();
  mind_dents(shape, layout);
  for_each_chunk(std::span(layout.centers), options.threads, [frame](std::span<Point> chunk) {
    for (Point& center : chunk) center = frame.to_world(center);
  });
  const double needed = layout.radius + padding(problem, layout.radius);
  double radius = frame.to_world(needed);
  if (frame.to_local(radius) < needed) radius = std::nextafter(radius, infinity);  // subnormal
  Cover cover = {.radius = radius,
                 .centers = std::move(layout.centers),
                 .links = std::move(layout.links),
                 .method = options.method,
                 .link_ratio = options.link_ratio};
  prove_radius(problem.with_count(cover.centers.size()), layout.radius, proof_effort(run), cover);
  cover.cut_short = run.was_stopped();
  return cover;
}

}  // namespace

Cover solve(const Region& region, std::size_t k, const Options& options) {
  const Shape& shape = Shape::of(region);
  const bool sited = is_sited(region, options.siting);
  if (!sited) check_count(k);
  check_options(region, options);
  if (sited) return solve_sited(framed_for(region, options.siting), k, options);
  Run run(options);
  const Problem problem(shape, k, options.link_ratio, options.threads);
  return to_cover(problem, run_method(problem, {options.effort}, run), run);
}

Cover detail::fewest_disks_within(const Region& region, double radius, double margin,
                                  const Options& options) {
  check_radius(radius);
  check_options(region, options);
  if (is_sited(region, options.siting))
    return fewest_sited(framed_for(region, options.siting), radius, margin, options);
  Run run(options);
  const Problem problem(Shape::of(region), 1, options.link_ratio, options.threads);
  const Goal goal = goal_for(problem, radius, margin);
  const std::size_t least = proven_min_disks(problem, goal);
  Cover cover = to_cover(problem, fewest(problem.with_count(least), goal, run), run);
  cover.radius = std::min(cover.radius, radius - margin);
  cover.min_disks = least;
  prove_count(problem.with_count(cover.centers.size()), problem.shape.frame().to_local(radius),
              proof_effort(run), cover);
  cover.cut_short = run.was_stopped();
  return cover;
}

Cover fewest_disks(const Region& region, double radius, const Options& options) {
  return fewest_disks_within(region, radius, 0, options);
}

double lower_bound(const Region& region, std::size_t k, double link_ratio) {
  if (is_sited(region, Siting{})) return lower_bound(region, k, link_ratio, Siting{});
  check_count(k);
  check_link_ratio(link_ratio);
  const Shape& shape = Shape::of(region);
  return shape.frame().to_world(detail::lower_bound(Problem(shape, k, link_ratio, 0)).radius);
}

}  // namespace cdcp
