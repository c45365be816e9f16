#include "certify/lower_bound.hpp"

#include <algorithm>
#include <array>
#include <numbers>
#include <optional>

#include "certify/least_count.hpp"
#include "certify/weighing.hpp"
#include "certify/widened_bound.hpp"
#include "geometry/linked_area.hpp"
#include "geometry/point_grid.hpp"
#include "geometry/predicates.hpp"
#include "geometry/tolerance.hpp"

namespace cdcp::detail {
namespace {

using std::numbers::pi;

// Some bounds are the optimum itself, and rounding must not lift them above it.
constexpr double round_down = 1 - 64 * epsilon;

// The point of a side whose farthest vertex of the hull is nearest. That distance is convex along
// the side, and its slope tells which half to keep.
Point most_central_point(const SideTree::Side& side, std::span<const Point> hull) {
  Point low = side.from;
  Point high = side.to;
  const auto falls_at = [&](Point p) {
    return dot(farthest_from(p, hull) - p, side.to - side.from) > 0;
  };
  if (!falls_at(low)) return low;
  if (falls_at(high)) return high;
  for (int step = 0; step < std::numeric_limits<double>::digits; ++step) {
    const Point mid = 0.5 * (low + high);
    (falls_at(mid) ? low : high) = mid;
  }
  return low;
}

// What a sum over the outline is sure to reach.
double long_sum(const Shape& shape) {
  return 1 - static_cast<double>(shape.vertex_count()) * epsilon;
}

// In radii: the total length of a tree that joins the centers. Disks that cover one piece of land
// overlap, so steps of two radii join them too.
double tree_length(const Problem& problem) {
  const bool one_piece = problem.shape.straits().empty();
  const double link = problem.tree_count() == 1 ? problem.link_ratio : infinity;
  return static_cast<double>(problem.disk_count() - 1) * (one_piece ? std::min(link, 2.0) : link);
}

double radius_for_area(const Problem& problem, double area) {
  return std::sqrt(area / most_area(problem));
}

double by_area(const Problem& problem) {
  return radius_for_area(problem, problem.shape.area() * long_sum(problem.shape));
}

double by_diameter(const Problem& problem) {
  return problem.shape.circle().at_least / (1 + tree_length(problem) / 2);
}

double by_perimeter(const Problem& problem) {
  return perimeter(problem.shape.hull()) * long_sum(problem.shape) /
         (2 * (pi + tree_length(problem)));
}

double by_one_disk(const Problem& problem) { return best_single_disk(problem.shape).at_least; }

// At least the area that the hull loses with the corners that only rounding made, if that leaves
// six at most. Disks that cover the region cover what is left.
std::optional<double> area_beyond_hexagon(const Shape& shape) {
  const Ring& hull = shape.hull();
  if (hull.size() <= 6) return 0;
  const double flat = epsilon / 64 * shape.size();
  Ring kept;
  double lost = 0;
  for (std::size_t i = 0; i < hull.size(); ++i) {
    const Point before = kept.empty() ? hull.back() : kept.back();
    const Point after = i + 1 < hull.size() ? hull[i + 1] : kept.empty() ? before : kept[0];
    const double twice_area = exact_orient(before, hull[i], after);
    if (twice_area <= flat * norm(after - before)) {
      lost += twice_area;
    } else {
      kept.push_back(hull[i]);
      if (kept.size() > 6) return std::nullopt;
    }
  }
  return lost;
}

double by_hexagons(const Problem& problem) {
  constexpr double hexagon = 1.5 * std::numbers::sqrt3;  // Fejes Tóth
  const std::optional<double> lost = area_beyond_hexagon(problem.shape);
  if (!lost) return 0;
  return std::sqrt(std::max(0.0, problem.shape.area() * long_sum(problem.shape) - *lost) /
                   (static_cast<double>(problem.disk_count()) * hexagon));
}

// What a bound is asked. It need not find a radius that is below `floor`.
struct Question {
  const Problem& problem;
  Remoteness* remoteness;  // null if there is no time for it
  double floor;
  std::size_t repeats = 0;  // fixed centers that the problem leaves out, as others stand there
};

LowerBound best_of_table(const Problem& problem, Remoteness* remoteness, std::size_t repeats = 0);

template <double (*radius)(const Problem&)>
LowerBound quick(const Question& question) {
  return {radius(question.problem) * round_down};
}

LowerBound by_widening(const Question& question) {
  const WidenedBound widened = widened_bound(question.problem, question.floor);
  return {widened.radius, {}, widened.widening};
}

// Of more points than n disks can serve one by one, two share a disk.
LowerBound by_packing(const Question& question) {
  return {
      question.remoteness->between(question.problem.disk_count() / question.problem.demand.need + 1,
                                   2 * question.floor) /
      2};
}

LowerBound by_reach(const Question& question) {
  return {question.problem.k == 0 ? question.remoteness->from_fixed()
                                  : question.remoteness->from_all()};
}

// A disk covers the place that is farthest from the gateways, and links lead from it to one.
LowerBound by_gateways(const Question& question) {
  const Problem& problem = question.problem;
  const auto relays = static_cast<double>(
      std::min<std::size_t>(problem.disk_count() - problem.rule.gateways, problem.rule.max_hops));
  return {question.remoteness->from_gateways() / (1 + relays * problem.link_ratio) * round_down};
}

// A radius below the distance of the j-th nearest site from the region leaves only j of them to
// help. They and the new centers then do no better than as many that stand anywhere, unlinked.
LowerBound by_nearby_sites(const Question& question) {
  const std::vector<double>& distances = question.remoteness->of_fixed();
  const auto with = [&](std::size_t near) {
    Problem looser(question.problem.shape, question.problem.k + near, question.problem.link_ratio,
                   1);
    if (looser.k == 0) return LowerBound{infinity};
    looser.ground = Ground(looser.shape, {Ground::Parts::anywhere});
    looser.rule.networks = any_networks;
    const LowerBound bound = best_of_table(looser, nullptr);
    const LowerBound packed = by_packing({looser, question.remoteness, bound.radius});
    return packed.radius > bound.radius ? LowerBound{packed.radius, "packing"}
                                        : LowerBound{bound.radius};
  };
  const std::size_t near = least_count(
      0, distances.size(), [&](std::size_t j) { return with(j).radius <= distances[j]; });
  const LowerBound bound = with(near);
  return near > 0 && distances[near - 1] > bound.radius ? LowerBound{distances[near - 1], "reach"}
                                                        : bound;
}

// Any two sites of a network that survives lie on a loop.
LowerBound by_loop(const Question& question) {
  const Problem& problem = question.problem;
  const std::size_t half_way = (problem.disk_count() + question.repeats) / 2;
  const Ring& hull = problem.shape.hull();
  const Point end = farthest_from(hull[0], hull);
  return {norm(farthest_from(end, hull) - end) /
          (2 + static_cast<double>(half_way) * problem.link_ratio) * round_down};
}

bool always(const Problem& /*problem*/) { return true; }
bool has_one_loop(const Problem& problem) {
  return problem.rule.survive && problem.tree_count() == 1;
}

bool has_one_tree(const Problem& problem) {
  return problem.tree_count() == 1 || problem.shape.straits().empty();
}
bool has_one_disk_inside(const Problem& problem) {
  return problem.disk_count() == 1 && problem.centers_stay_inside();
}
bool is_convex(const Problem& problem) { return problem.shape.convex() != nullptr; }
bool has_sites(const Problem& problem) { return !problem.fixed.empty(); }
bool is_rooted(const Problem& problem) { return problem.rule.rooted; }

struct Bound {
  std::string_view name;
  bool (*holds_for)(const Problem&);
  LowerBound (*find)(const Question&);
  bool is_quick = true;
};

// The one table of bounds. One that holds for a problem holds for every tighter one. The first wins
// a tie, and the dear ones come last, as they measure only what could beat the others.
constexpr std::array table = {
    Bound{"area", always, quick<by_area>},
    Bound{"diameter", has_one_tree, quick<by_diameter>},
    Bound{"perimeter", has_one_tree, quick<by_perimeter>},
    Bound{"strait", always, quick<strait_bound>},
    Bound{"one disk", has_one_disk_inside, quick<by_one_disk>},
    Bound{"hexagons", is_convex, quick<by_hexagons>},
    Bound{"loop", has_one_loop, by_loop},
    Bound{"widened area", always, by_widening},
    Bound{"packing", always, by_packing, false},
    Bound{"nearby sites", has_sites, by_nearby_sites, false},
    Bound{"reach", always, by_reach, false},
    Bound{"gateways", is_rooted, by_gateways, false},
};

LowerBound best_of_table(const Problem& problem, Remoteness* remoteness, std::size_t repeats) {
  // Of all these, only the argument by area holds for a share.
  if (problem.demand.share < 1) {
    const double area = area_for_share(Weighing(problem), problem.demand.share);
    return {std::sqrt(area / most_area(problem)) * round_down, "area"};
  }
  LowerBound best = {0, table[0].name};
  for (const Bound& bound : table) {
    if ((!bound.is_quick && remoteness == nullptr) || !bound.holds_for(problem)) continue;
    const LowerBound found = bound.find({problem, remoteness, best.radius, repeats});
    if (found.radius > best.radius)
      best = {found.radius, found.name.empty() ? bound.name : found.name, found.widening};
  }
  return best;
}

// A true layout projects to one with at most the scale of its farthest center times its radius,
// once its centers have moved onto the projected ground and its disks have grown to reach the
// projected sides. The centers that matter are within a chain of links of the region. Nor need any
// be farther out than everything that was given: drawing them in shortens every distance.
double scale_of_plane(const Problem& problem, double radius) {
  const Metric& metric = problem.metric;
  const Frame& frame = problem.shape.frame();
  double reach = 0;
  for (const Point p : problem.shape.hull()) reach = std::max(reach, norm(frame.to_world(p)));
  const auto disks = static_cast<double>(problem.disk_count());
  const double links = problem.rule.networks == any_networks ? 0 : disks * problem.link_ratio;
  return metric.surface->scale_within(
      std::min(metric.traced.reach, reach + frame.to_world(radius) * (1 + links)));
}

double moves_in_plane(const Problem& problem) {
  const Metric& metric = problem.metric;
  const double error =
      metric.surface->side_error() + metric.traced.side_error + metric.surface->noise();
  return problem.shape.frame().to_local(2 * error / std::min(problem.link_ratio, 1.0));
}

}  // namespace

// Any disks past the first of each tree overlap an earlier one, whichever tree they are in.
double most_area(const Problem& problem) {
  const std::size_t trees = problem.tree_count();
  const double linked = linked_area(problem.disk_count() - trees + 1, problem.link_ratio) +
                        static_cast<double>(trees - 1) * pi;
  return problem.demand.need == 1
             ? linked
             : std::min(linked,
                        pi * static_cast<double>(problem.disk_count()) / problem.demand.need);
}

double strait_bound(const Problem& problem) {
  // Each further network spares the widest strait.
  const Shape& shape = problem.shape;
  const std::size_t spared = problem.rule.networks - 1;
  if (problem.demand.share < 1 || !problem.centers_stay_inside() ||
      spared >= shape.straits().size())
    return 0;
  // Either a link crosses a strait, or one shore has no center and a disk reaches across.
  const double width = shape.straits()[spared].width - construction_error * shape.size();
  return std::max(0.0, width) / std::max(problem.link_ratio, 1.0);
}

EnclosingCircle best_single_disk(const Shape& shape) {
  if (shape.convex() != nullptr || Locator(shape).contains(shape.circle().center)) {
    return shape.circle();
  }
  // The radius is convex in the center, so the best center is now on a side. The vertices that were
  // farthest from earlier tries bound the radius all over a box.
  EnclosingCircle best = {{}, infinity, 0};
  std::vector<Point> witnesses;
  const auto bound = [&](auto distance2) {
    double most = 0;
    for (const Point w : witnesses) most = std::max(most, distance2(w));
    return std::sqrt(most);
  };
  shape.sides().best_first(
      [&](const Box& box) { return bound([&](Point w) { return distance2_to_box(w, box); }); },
      [&] { return best.radius; },
      [&](const SideTree::Side& side) {
        const auto to_side = [&](Point w) { return distance2_to_segment(w, side.from, side.to); };
        if (bound(to_side) >= best.radius) return;
        const Point center = most_central_point(side, shape.hull());
        const Point farthest = farthest_from(center, shape.hull());
        constexpr std::size_t max_witnesses = 64;
        if (std::find(witnesses.begin(), witnesses.end(), farthest) == witnesses.end()) {
          if (witnesses.size() == max_witnesses) witnesses.erase(witnesses.begin());
          witnesses.push_back(farthest);
        }
        const double radius = norm(farthest - center);
        if (radius < best.radius) best = {center, radius, radius * round_down};
      });
  return best;
}

LowerBound lower_bound(const Problem& problem) { return best_of_table(problem, nullptr); }

Bounds::Bounds(const Problem& problem) : places_(problem), problem_(problem), remoteness_(places_) {
  problem_.metric.stretch = places_.metric.stretch = 1;
  if (problem.demand.need > 1) return;
  places_.rule.gateways = merge_repeats(problem.fixed, problem.rule.gateways, fixed_);
  places_.fixed = fixed_;
  if (problem.rule.survive) return;
  problem_.rule = places_.rule;
  problem_.fixed = fixed_;
}

LowerBound Bounds::in_plane(std::size_t k) {
  return best_of_table(places_.with_count(k), &remoteness_, repeats());
}

LowerBound Bounds::named(std::string_view name, std::size_t k, double widening) {
  const Problem problem = places_.with_count(k);
  if (problem.demand.share < 1) return in_plane(k);
  if (name == "widened area")
    return {widened_at(problem, problem.shape.frame().to_local(widening)), name};
  // The argument by nearby sites may go by the name of another.
  const bool is_borrowed = name == "packing" || name == "reach";
  LowerBound best = {0, name};
  for (const Bound& bound : table) {
    if ((bound.name == name || (is_borrowed && bound.name == "nearby sites")) &&
        bound.holds_for(problem))
      best.radius = std::max(best.radius, bound.find({problem, &remoteness_, 0, repeats()}).radius);
  }
  return best;
}

LowerBound Bounds::unlinked(std::size_t k) {
  Problem looser = places_.with_count(k);
  looser.rule = {any_networks, looser.rule.gateways};
  return best_of_table(looser, &remoteness_);
}

LowerBound Bounds::on_surface(LowerBound bound, std::size_t k) {
  if (problem_.metric.surface == nullptr) return bound;
  bound.radius = std::max(0.0, (bound.radius - moves_in_plane(problem_)) /
                                   scale_of_plane(problem_.with_count(k), bound.radius));
  if (problem_.demand.share < 1) return bound;
  if (!least_area_) least_area_ = problem_.metric.surface->least_area();
  // The bound by area needs no correction for scale.
  const double area =
      problem_.shape.frame().to_local(radius_for_area(problem_.with_count(k), *least_area_));
  return area >= bound.radius ? LowerBound{area, "area"} : bound;
}

double Bounds::plane_radius(double radius, std::size_t k) const {
  return detail::plane_radius(problem_.with_count(k), radius);
}

double plane_radius(const Problem& problem, double radius) {
  if (problem.metric.surface == nullptr) return radius;
  return radius * scale_of_plane(problem, radius) + moves_in_plane(problem);
}

bool is_quick_bound(std::string_view name) {
  return std::any_of(table.begin(), table.end(),
                     [&](const Bound& bound) { return bound.name == name; });
}

}  // namespace cdcp::detail
