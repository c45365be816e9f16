#include "methods/siting/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

#include "certify/arguments.hpp"
#include "certify/least_count.hpp"
#include "certify/sited_bounds.hpp"
#include "certify/verify_sited.hpp"
#include "methods/fewest.hpp"
#include "methods/registry.hpp"
#include "methods/siting/siting.hpp"

namespace cdcp {
namespace detail {
namespace {

void check_ground(const Problem& problem, bool needs_new) {
  if (!problem.constraints->ground->is_empty() || (!needs_new && !problem.fixed().empty())) return;
  throw InputError(InputError::Kind::unreachable,
                   "no new center can stand anywhere: all allowed ground is to be avoided");
}

void check_sited_count(const Problem& problem) {
  if (problem.k == 0 && problem.fixed().empty()) check_count(0);
  if (problem.k > max_sites) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format("K is {}, and with siting options the limit is {}", problem.k, max_sites));
  }
  check_ground(problem, problem.k > 0);
}

// Measures once more in the user's coordinates, in which the promises are made.
Cover to_cover(const Region& region, const Problem& problem, Placement layout, const Run& run,
               std::optional<double> most) {
  const Options& options = run.options();
  const Frame& frame = problem.shape.frame();
  Cover cover = {.method = options.method,
                 .link_ratio = options.link_ratio,
                 .cut_short = run.was_stopped(),
                 .siting = options.siting};
  cover.unused = std::move(layout.unused);
  for (const Site& site : cover.siting.sites_in_use(cover.unused))
    cover.centers.push_back(site.place);
  cover.existing = cover.centers.size();

  std::vector<Point> given;
  for (const Site& site : cover.siting.allowed.points) given.push_back(site.place);
  if (region.kind() == Region::Kind::points) {
    for (const Polygon& part : region.parts()) given.push_back(part.outer[0]);
  }
  std::vector<Point> local;
  for (const Point p : given) local.push_back(frame.to_local(p));
  restore_points(layout.centers, local, given, [&](Point p) { return frame.to_world(p); });
  cover.centers.insert(cover.centers.end(), layout.centers.begin(), layout.centers.end());

  const Surface surface = planar_surface(region, cover.siting, options.threads);
  Verdict verdict = verify_centers(surface, *problem.constraints, cover, std::nullopt);
  if (most && verdict.radius > *most)
    verdict = verify_centers(surface, *problem.constraints, cover, most);
  if (!verdict.ok()) throw std::logic_error("a layout under constraints failed its own check");
  cover.radius = verdict.radius;
  cover.links = std::move(verdict.links);
  cover.networks = verdict.group_count;
  return cover;
}

void set_bound(const Problem& problem, const SitedBounds& bounds, Run& run, Cover& cover) {
  const LowerBound bound = bounds.at(problem.k);
  cover.lower_bound = problem.shape.frame().to_world(bound.radius);
  cover.bound = bound.name;
  if (problem.k == 0) return;
  prove_radius(problem, problem.shape.frame().to_local(cover.radius), proof_effort(run), cover);
  cover.cut_short = run.was_stopped();
}

}  // namespace

void restore_points(std::span<Point> centers, std::span<const Point> images,
                    std::span<const Point> originals, const std::function<Point(Point)>& inverse) {
  std::map<Point, std::optional<Point>, decltype(&xy_less)> found(xy_less);
  for (const Point center : centers) found[center];
  for (std::size_t i = 0; i < images.size(); ++i) {
    const auto at = found.find(images[i]);
    if (at != found.end() && !at->second) at->second = originals[i];
  }
  for (Point& center : centers) {
    const std::optional<Point> original = found[center];
    center = original ? *original : inverse(center);
  }
}

Cover solve_sited(const Region& region, std::size_t k, const Options& options) {
  const Shape& shape = Shape::of(region);
  const Constraints constraints = constraints_of(shape, options.siting);
  const Problem problem(shape, k, options.link_ratio, options.threads, &constraints);
  check_sited_count(problem);
  Run run(options);
  const SitedBounds bounds(problem);
  // Nothing beats a bound, and the one by reach is often met.
  const double optimal = bounds.at(k).radius * (1 + 1e-7);
  Cover cover = to_cover(region, problem, place_sited(problem, {options.effort, optimal}, run), run,
                         std::nullopt);
  set_bound(problem, bounds, run, cover);
  return cover;
}

Cover fewest_sited(const Region& region, double radius, double margin, const Options& options) {
  const Shape& shape = Shape::of(region);
  const Constraints constraints = constraints_of(shape, options.siting);
  const Problem problem(shape, 0, options.link_ratio, options.threads, &constraints);
  check_ground(problem, false);
  Run run(options);
  const Goal goal = goal_for(problem, radius, margin);
  refuse_wide_strait(problem, goal);
  const SitedBounds bounds(problem);
  // A radius that no count reaches is refused further on, with the place and a remedy.
  const double allowed = std::max(goal.radius, shape.frame().to_local(radius - margin));
  const std::size_t first = problem.fixed().empty() ? 1 : 0;
  std::size_t least = least_count(first, max_sites + 1,
                                  [&](std::size_t k) { return bounds.at(k).radius <= allowed; });
  if (least > max_sites && bounds.at(least).name == "reach") least = first;
  const auto check_limit = [&](std::size_t k) {
    if (k <= max_sites) return;
    throw InputError(InputError::Kind::limit,
                     fmt::format("a radius of {:.9g} needs more new sites than the limit of {}",
                                 radius, max_sites));
  };
  check_limit(least);
  Placement layout = fewest(problem.with_count(least), goal, run);
  check_limit(layout.centers.size());
  const Problem solved = problem.with_count(layout.centers.size());
  Cover cover = to_cover(region, solved, std::move(layout), run, radius - margin);
  set_bound(solved, bounds, run, cover);
  cover.min_disks = least;
  prove_count(solved, allowed, proof_effort(run), cover);
  cover.cut_short = run.was_stopped();
  return cover;
}

}  // namespace detail

double lower_bound(const Region& region, std::size_t k, double link_ratio, const Siting& siting) {
  using namespace detail;
  if (!is_sited(region, siting)) return lower_bound(region, k, link_ratio);
  check_link_ratio(link_ratio);
  const Region framed = framed_for(region, siting);
  const Shape& shape = Shape::of(framed);
  const Constraints constraints = constraints_of(shape, siting);
  const Problem problem(shape, k, link_ratio, 0, &constraints);
  check_sited_count(problem);
  return shape.frame().to_world(SitedBounds(problem).at(k).radius);
}

}  // namespace cdcp
