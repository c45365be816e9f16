#include "methods/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "certify/analysis.hpp"
#include "certify/arguments.hpp"
#include "certify/evaluation.hpp"
#include "certify/least_count.hpp"
#include "geometry/hull.hpp"
#include "methods/anneal/anneal.hpp"
#include "methods/anneal/building_order.hpp"
#include "methods/anneal/in_reach.hpp"
#include "methods/exact/exact.hpp"
#include "methods/registry.hpp"
#include "methods/search/tuning.hpp"
#include "support/assertion.hpp"

namespace cdcp::detail {
namespace {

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

// Whether it is the paper's problem as the user put it, which has limits of its own.
bool is_plain(const Model& model) {
  return model.siting().is_default() && model.shape().kind() == Region::Kind::area;
}

std::size_t most_disks(const Model& model) { return is_plain(model) ? max_disks : max_sites; }

void check_size(const Model& model, const Problem& problem) {
  if (problem.disk_count() == 0 || is_plain(model)) check_count(problem.k);
  if (problem.k > most_disks(model)) {
    throw InputError(
        InputError::Kind::limit,
        fmt::format("K is {}, and with siting options the limit is {}", problem.k, max_sites));
  }
}

void check_room(const Model& model, const Problem& problem) {
  check_size(model, problem);
  if (problem.ground.is_empty() && problem.k > 0) {
    throw InputError(InputError::Kind::unreachable,
                     "no new center can stand anywhere: all allowed ground is to be avoided");
  }
}

void check_options(const Model& model, const Options& options) {
  const Shape& shape = model.shape();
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
  if (!info.supports_siting && !is_plain(model)) {
    throw InputError(InputError::Kind::argument,
                     fmt::format("method {} takes no siting options, and no lines or points to "
                                 "cover: its proof is for one network of new centers that may "
                                 "stand anywhere in a convex area; use search or strips",
                                 info.name));
  }
  if (info.needs_convex && shape.convex() == nullptr) refuse_not_convex(shape, info.name);
  if (options.method == Method::exact) check_exact(model, false);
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

Problem problem_for(const Model& model, std::size_t k, const Options& options) {
  Problem problem = as_searched(model.problem(k, options.link_ratio, options.threads));
  if (method_info(options.method).follows_paper) problem.metric.stretch = 1;
  return problem;
}

void take_links(Verdict& verdict, Cover& cover) {
  cover.links = std::move(verdict.links);
  cover.networks = verdict.group_count;
  cover.hops = std::move(verdict.hops);
  cover.analysis.spare_links = std::move(verdict.analysis.spare_links);
}

// The analysis, and before it the order of building, for an answer whose radius is settled.
void order_and_analyse(const Model& model, const Problem& problem, Placement& layout, Cover& cover,
                       unsigned threads) {
  const Frame& frame = problem.shape.frame();
  const Siting& siting = model.siting();
  const bool has_weights = siting.share || !siting.weights.empty();
  if (has_weights) {
    const double slack = model.surface().slack(cover.radius);
    cover.analysis.gains =
        put_in_building_order(model.problem(problem.k, problem.link_ratio, threads), layout,
                              frame.to_local(cover.radius + slack),
                              frame.to_local(cover.link_ratio * cover.radius + slack));
    model.to_user(layout.centers, threads);
    cover.centers.resize(cover.existing);
    cover.centers.insert(cover.centers.end(), layout.centers.begin(), layout.centers.end());
    Verdict verdict = evaluate(model, {cover.centers, cover.unused, cover.link_ratio},
                               {cover.radius, threads, false, true, false, 0});
    if (!verdict.ok()) throw std::logic_error("a layout failed its own check");
    take_links(verdict, cover);
  }
  analyse(model, cover.centers, cover.unused, {cover.radius, cover.link_ratio, has_weights},
          cover.analysis);
}

// The existing sites in use, and then the new centers.
Cover cover_of(const Model& model, Placement layout, const Options& options) {
  Cover cover = {.method = options.method,
                 .link_ratio = options.link_ratio,
                 .siting = model.siting(),
                 .unused = std::move(layout.unused),
                 .seed = options.seed,
                 .effort = options.effort,
                 .problem = model.digest(options.link_ratio, true)};
  model.to_user(layout.centers, options.threads);
  cover.centers = std::move(layout.centers);
  std::vector<Point> sites;
  for (const Site& site : cover.siting.sites_in_use(cover.unused)) sites.push_back(site.place);
  cover.existing = sites.size();
  cover.centers.insert(cover.centers.begin(), sites.begin(), sites.end());
  return cover;
}

// A pattern comes with its own tree. Any other layout is measured once more in the user's
// coordinates, in which the promises are made. Its radius is at most `most`.
Cover to_cover(const Model& model, const Problem& problem, Placement layout, const Options& options,
               double most) {
  const Frame& frame = problem.shape.frame();
  const bool is_analysed = is_always_analysed(model.siting());
  const bool is_pattern =
      problem.suits_patterns() && !is_analysed && layout.links.size() + 1 == layout.centers.size();
  if (problem.suits_patterns()) mind_dents(problem.shape, layout);
  Cover cover = cover_of(
      model,
      {layout.radius, is_analysed ? layout.centers : std::move(layout.centers), {}, layout.unused},
      options);
  // Sides may pass outside their chords, which `most` has allowed for.
  // One disk that holds the ends of a geodesic holds all of it.
  const bool holds_sides =
      is_pattern && cover.centers.size() == 1 && model.surface().has_geodesic_sides();
  const double side_error = holds_sides ? 0 : model.surface().side_error();
  if (is_pattern) {
    const double needed = layout.radius + padding(problem, layout.radius);
    cover.radius = frame.to_world(needed);
    if (frame.to_local(cover.radius) < needed)
      cover.radius = std::nextafter(cover.radius, infinity);  // subnormal
    cover.radius = std::min(cover.radius + side_error, most);
    cover.links = std::move(layout.links);
    return cover;
  }
  const bool in_plane =
      problem.metric.stretch == 1 && cover.centers.size() > 100 && options.method != Method::exact;
  const auto verdict_at = [&](std::optional<double> radius) {
    return evaluate(model, {cover.centers, cover.unused, cover.link_ratio},
                    {radius, options.threads, in_plane, true, false});
  };
  Verdict verdict = verdict_at(std::nullopt);
  if (verdict.radius > most) verdict = verdict_at(most);
  if (!verdict.ok()) throw std::logic_error("a layout failed its own check");
  // On the ellipsoid the slack is for rounding, and no link is to lean on it.
  for (const Link link : model.surface().is_plane() ? std::span<const Link>() : verdict.links) {
    const double length = model.surface().length(cover.centers[link.from], cover.centers[link.to]);
    verdict.radius = std::max(verdict.radius, length / cover.link_ratio);
  }
  cover.radius = std::min(verdict.radius + side_error, most);
  take_links(verdict, cover);
  if (is_analysed) order_and_analyse(model, problem, layout, cover, options.threads);
  return cover;
}

// Faults are found in the plane.
template <class Call>
Cover placing_faults(const Model& model, Call call) {
  try {
    return call();
  } catch (const InputError& error) {
    throw model.surface().placed(error);
  }
}

// Nothing if finding it out would hold the refusal up.
std::optional<double> share_in_reach(const Model& model, const Goal& goal, double link_ratio,
                                     const InputError& error) {
  constexpr double most_disks_across = 200;
  Problem problem = model.problem(0, link_ratio, 1);
  if (problem.rule.gateways > 0) {
    problem.rule.rooted = true;  // as a share implies
    problem.rule.networks = 1;
  }
  if (error.kind() != InputError::Kind::unreachable ||
      (!problem.ground.is_discrete() && problem.shape.size() > most_disks_across * goal.radius))
    return std::nullopt;
  try {
    return in_reach(problem, Weighing(problem), goal.radius).share;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

InputError offering_share(const InputError& error, double share) {
  InputError::Remedy remedy = error.remedy();
  remedy.share = share;
  return error
      .saying(fmt::format("{:.3g}% is out of reach (--share reachable covers the rest); {}",
                          100 * (1 - *remedy.share), error.cause()))
      .with(remedy);
}

// As the user put it, a share is no part of the problem where it is what is sought.
void check_share_sought(const Model& model) {
  if (model.siting().share) return;
  throw InputError(InputError::Kind::argument,
                   "to seek a share, prepare the problem with a Siting::share of any value");
}

}  // namespace

Cover solve(const Model& model, std::size_t k, const Options& options) {
  return placing_faults(model, [&] {
    const Problem problem = problem_for(model, k, options);
    check_room(model, problem);
    check_options(model, options);
    Run run(options);
    Bounds bounds(problem);
    // Nothing beats a bound, and the one by reach is often met.
    const double optimal =
        problem.suits_patterns()
            ? 0
            : bounds.in_plane(k).radius * (1 + tuning::optimal_within) / problem.metric.stretch;
    const auto search = [&] { return run_method(problem, {options.effort, optimal}, run); };
    const auto finish = [&](Placement layout) {
      const double reached = layout.radius * problem.metric.stretch;
      Cover cover = to_cover(model, problem, std::move(layout), options, infinity);
      prove_radius(bounds, k, reached, proof_effort(run), cover);
      cover.cut_short = run.was_stopped();
      CDCP_ASSERT(cover.lower_bound <= cover.radius + model.surface().slack(cover.radius) /
                                                          std::min(cover.link_ratio, 1.0));
      return cover;
    };
    return options.method == Method::exact ? least_radius_exactly(model, k, {search, finish}, run)
                                           : finish(search());
  });
}

Cover fewest_disks(const Model& model, const Asked& asked, const Options& options) {
  return placing_faults(model, [&] {
    check_radius(asked.radius);
    check_options(model, options);
    const Problem any = model.problem(0, options.link_ratio, options.threads);
    check_room(model, any.with_count(any.fixed.empty() ? 1 : 0));
    Run run(options);
    const Goal goal = goal_for(any, asked);
    Bounds bounds(any);
    std::size_t least = 0;
    const auto search = [&] {
      try {
        least = proven_min_disks(bounds, goal, most_disks(model));
        return fewest(problem_for(model, least, options), goal, run);
      } catch (const InputError& error) {
        if (run.must_stop()) throw;
        const std::optional<double> share = share_in_reach(model, goal, options.link_ratio, error);
        // Those samples are the finer, and may hold a layout where the swaps' do not.
        if (share == 1.0 && any.asks_for_trees() && !any.suits_patterns() &&
            !any.ground.is_discrete())
          return anneal_count(problem_for(model, least, options), goal, run);
        if (!(share > 0.0 && share < any.demand.share)) throw;
        throw offering_share(error, *share);
      }
    };
    const auto finish = [&](Placement layout) {
      const Problem problem = problem_for(model, least, options);
      const std::size_t k = layout.centers.size();
      if (k > most_disks(model)) refuse_too_many(goal, most_disks(model));
      const double reached = layout.radius * problem.metric.stretch;
      Cover cover = to_cover(model, problem, std::move(layout), options, asked.radius);
      prove_radius(bounds, k, reached, proof_effort(run), cover);
      cover.min_disks = std::min(least, k);
      cover.count_radius = std::max(asked.radius, asked.ample);
      prove_count(
          bounds, k,
          std::max(goal.radius, any.shape.frame().to_local(std::max(asked.radius, asked.ample))),
          proof_effort(run), cover);
      cover.cut_short = run.was_stopped();
      return cover;
    };
    return options.method == Method::exact ? fewest_exactly(model, goal, {search, finish}, run)
                                           : finish(search());
  });
}

Cover most_covered(const Model& model, std::size_t k, double radius, const Options& options) {
  return placing_faults(model, [&] {
    check_share_sought(model);
    check_radius(radius);
    Problem problem = model.problem(k, options.link_ratio, options.threads);
    problem.demand.share = 0;
    check_room(model, problem);
    check_options(model, options);
    if (options.method == Method::exact) check_exact(model, true);
    Run run(options);
    const Goal goal = goal_for(problem, {radius});
    const auto search = [&] { return anneal_share(problem, goal, run); };
    const auto finish = [&](Placement layout) {
      const Frame& frame = problem.shape.frame();
      const double slack = model.surface().slack(radius);
      drop_idle_centers(problem, layout, frame.to_local(radius + slack),
                        frame.to_local(options.link_ratio * radius + slack));
      Cover cover = cover_of(model, layout, options);
      if (cover.centers.empty()) {
        throw InputError(
            InputError::Kind::unreachable,
            "no layout was found that covers anything at this radius, under these options");
      }
      cover.radius = radius;
      order_and_analyse(model, problem, layout, cover, options.threads);
      cover.siting.share = cover.analysis.covered_share;
      prove_share(model, k, problem.shape.frame().to_local(radius), proof_effort(run), cover);
      cover.cut_short = run.was_stopped();
      return cover;
    };
    return options.method == Method::exact
               ? most_covered_exactly(model, k, goal, {search, finish}, run)
               : finish(search());
  });
}

Cover reachable(const Model& model, double radius, double link_ratio) {
  return placing_faults(model, [&] {
    check_radius(radius);
    check_link_ratio(link_ratio);
    Problem problem = model.problem(0, link_ratio, 1);
    problem.demand.share = 0;
    const Weighing weighing(problem);
    InReach reach = in_reach(problem, weighing, goal_for(problem, {radius}).radius);
    Cover cover = cover_of(model, std::move(reach.layout), {.link_ratio = link_ratio});
    cover.radius = radius;
    cover.problem = 0;
    cover.siting.share = cover.analysis.covered_share = reach.share;
    cover.analysis.total_weight = weighing.total * weighing.to_user;
    cover.analysis.covered_weight = reach.share * cover.analysis.total_weight;
    cover.analysis.uncovered = places_left(model, std::move(reach.gaps));
    return cover;
  });
}

double lower_bound(const Model& model, std::size_t k, double link_ratio) {
  const Problem problem = model.problem(k, link_ratio, 0);
  check_size(model, problem);
  check_link_ratio(link_ratio);
  return problem.shape.frame().to_world(Bounds(problem).at(k).radius);
}

void prove_quickly(const Model& model, std::optional<double> radius, Cover& cover) {
  const std::size_t k = cover.centers.size() - cover.existing;
  Bounds bounds(model.problem(k, cover.link_ratio, 1));
  cover.problem = model.digest(cover.link_ratio, true);
  prove_radius(bounds, k, infinity, {0}, cover);
  if (!radius) return;
  const double local = model.shape().frame().to_local(*radius);
  cover.min_disks = least_count(bounds.problem().fixed.empty() ? 1 : 0, k,
                                [&](std::size_t n) { return bounds.at(n).radius <= local; });
  cover.count_radius = *radius;
  prove_count(bounds, k, local, {0}, cover);
}

}  // namespace cdcp::detail
