#include "shrink.hpp"

#include <fmt/format.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>

#include "cdcp_generators/transforms.hpp"
#include "cdcp_oracle/ground.hpp"

namespace cdcp::props {
namespace {

using namespace generators;
using Cases = rc::Seq<Case>;

// The nearest multiple of 10^power, as the double that prints shortest.
double rounded(double value, int power) {
  const long double steps = std::round(value / std::pow(10.0L, power));
  return std::strtod(fmt::format("{:.0f}e{}", steps, power).c_str(), nullptr) + 0.0;
}

int magnitude(double value) {
  return value > 0 ? static_cast<int>(std::floor(std::log10(value))) : 0;
}

// Every change of the geometry must lower this, so shrinking ends.
std::pair<std::size_t, std::size_t> complexity(const Case& input) {
  std::vector<Point> points = vertices(input.region);
  points.insert(points.end(), input.layout.begin(), input.layout.end());
  if (input.siting) for_each_place(*input.siting, [&](Point place) { points.push_back(place); });
  std::size_t digits = 0;
  for (const Point point : points) digits += fmt::formatted_size("{}{}", point.x, point.y);
  return {points.size(), digits};
}

template <typename Image>
Case transformed(Case input, Image image) {
  input.region = mapped(std::move(input.region), image);
  for (Point& center : input.layout) center = image(center);
  if (input.siting) for_each_place(*input.siting, [&](Point& place) { place = image(place); });
  return input;
}

// The input with one of its members replaced by each value in turn.
template <typename Value, typename Member>
Cases each(const Case& input, rc::Seq<Value> values, Member member) {
  return rc::seq::map(std::move(values), [input, member](Value value) {
    Case changed = input;
    std::invoke(member, changed) = std::move(value);
    return changed;
  });
}

// Without runs of items, from half of them down to one. RapidCheck's own removeChunks() tries every
// run, which for a thousand vertices is half a million.
template <typename Item>
rc::Seq<std::vector<Item>> thinned(const std::vector<Item>& items, std::size_t least) {
  std::vector<std::pair<std::size_t, std::size_t>> runs;
  for (std::size_t run = items.size() - std::min(least, items.size()); run > 0; run /= 2) {
    for (std::size_t at = 0; at + run <= items.size(); at += run) runs.emplace_back(at, at + run);
    runs.emplace_back(items.size() - run, items.size());
  }
  return rc::seq::map(rc::seq::fromContainer(std::move(runs)), [items](auto run) {
    std::vector<Item> kept(items.data(), items.data() + run.first);
    kept.insert(kept.end(), items.data() + run.second, items.data() + items.size());
    return kept;
  });
}

Cases fewer_disks(const Case& input) {
  if (input.k == 0) return {};
  const auto below = [&](std::size_t k) { return k < input.k; };
  std::vector<std::size_t> counts;
  for (const std::size_t k : {2, 3}) {
    if (below(k)) counts.push_back(k);
  }
  auto halving = rc::shrink::towards<std::size_t>(input.k, 1);
  return each(input,
              rc::seq::concat(rc::seq::take(1, halving), rc::seq::fromContainer(counts),
                              rc::seq::drop(1, halving)),
              &Case::k);
}

Cases plainer_options(const Case& input) {
  std::vector<Case> plainer;
  for (const double ratio : {1.0, rounded(input.link_ratio, magnitude(input.link_ratio))}) {
    if (input.link_ratio == 1 || input.link_ratio == ratio) continue;
    plainer.emplace_back(input).link_ratio = ratio;
  }
  const double effort = rounded(input.effort, magnitude(input.effort));
  if (effort != input.effort) plainer.emplace_back(input).effort = effort;
  return rc::seq::fromContainer(std::move(plainer));
}

bool is_weighed(const Case& input) { return input.siting && !input.siting->weights.empty(); }

Cases stock_shapes(const Case& input) {
  return each(input,
              rc::seq::just(Parts{{{{0, 0}, {1, 0}, {0, 1}}}},  //
                            Parts{{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}}),
              &Case::region);
}

// Each part takes its weight with it.
Cases fewer_parts(const Case& input) {
  std::vector<std::size_t> all(input.region.size());
  std::iota(all.begin(), all.end(), 0);
  return rc::seq::map(thinned(all, 1), [input](const std::vector<std::size_t>& kept) {
    Case smaller = input;
    smaller.region.clear();
    for (const std::size_t part : kept) smaller.region.push_back(input.region[part]);
    if (!is_weighed(input) || input.siting->weights.size() != input.region.size()) return smaller;
    smaller.siting->weights.clear();
    for (const std::size_t part : kept)
      smaller.siting->weights.push_back(input.siting->weights[part]);
    return smaller;
  });
}

Cases fewer_rings(const Case& input) {
  return rc::seq::concat(fewer_parts(input),
                         each(
                             input, thinned(input.region[0].holes, 0),
                             [](Case & c) -> auto& { return c.region[0].holes; }));
}

Cases fewer_centers(const Case& input) {
  return each(input, thinned(input.layout, 0), &Case::layout);
}

template <typename List>
Cases without_some(const Case& input, List list) {
  return each(input, thinned(list(input), 0), list);
}

// The number with one digit, and then with two.
std::vector<double> rounder(double value) {
  std::vector<double> plainer;
  for (const int digits : {0, 1}) {
    const double next = rounded(value, magnitude(value) - digits);
    if (next == value) break;
    plainer.push_back(next);
  }
  return plainer;
}

Cases plainer_rules(const Case& input) {
  if (!input.siting || !input.has_rules()) return {};
  const Siting& siting = *input.siting;
  std::vector<Case> plainer;
  const auto next = [&]() -> Siting& { return *plainer.emplace_back(input).siting; };
  if (input.most_within) plainer.emplace_back(input).most_within.reset();
  if (siting.survive > 0) next().survive = 0;
  if (siting.backup > 0) --next().backup;
  if (siting.max_hops) next().max_hops.reset();
  if (siting.max_hops > 1U) --*next().max_hops;
  if (siting.share) next().share.reset();
  if (is_weighed(input)) next().weights.clear();
  for (const double share : rounder(siting.share.value_or(0))) next().share = share;
  for (const double radius : rounder(input.most_within.value_or(0)))
    plainer.emplace_back(input).most_within = radius;
  std::vector<double> weights = siting.weights;
  for (double& weight : weights) weight = rounded(weight, magnitude(weight));
  if (weights != siting.weights) next().weights = weights;
  return rc::seq::fromContainer(std::move(plainer));
}

Cases plainer_siting(const Case& input) {
  if (!input.siting) return {};
  std::vector<Case> plainer;
  if (input.siting->networks != 1) plainer.emplace_back(input).siting->networks = 1;
  if (input.siting->need_gateways) plainer.emplace_back(input).siting->need_gateways = false;
  if (input.siting->allowed != Allowed{}) plainer.emplace_back(input).siting->allowed = {};
  return rc::seq::concat(rc::seq::fromContainer(std::move(plainer)),
                         without_some(
                             input, [](auto& c) -> auto& { return c.siting->avoid; }),
                         without_some(
                             input, [](auto& c) -> auto& { return c.siting->existing; }),
                         without_some(
                             input, [](auto& c) -> auto& { return c.siting->gateways; }),
                         without_some(
                             input, [](auto& c) -> auto& { return c.siting->allowed.polygons; }),
                         without_some(
                             input, [](auto& c) -> auto& { return c.siting->allowed.lines; }),
                         without_some(
                             input, [](auto& c) -> auto& { return c.siting->allowed.points; }));
}

Cases fewer_vertices(const Case& input) {
  Cases all;
  for (std::size_t part = 0; part < std::min<std::size_t>(input.region.size(), 8); ++part) {
    const Polygon& polygon = input.region[part];
    for (std::size_t r = 0; r <= std::min<std::size_t>(polygon.holes.size(), 8); ++r) {
      const auto ring = [ part, r ](auto& c) -> auto& {
        return r == 0 ? c.region[part].outer : c.region[part].holes[r - 1];
      };
      all = rc::seq::concat(std::move(all), each(input, thinned(ring(input), 3), ring));
    }
  }
  return all;
}

// Rounds to 1 to 17 digits of the region's size; first after moving it to the origin and to unit
// size, then after one of the two, then where it is.
Cases rounder_numbers(const Case& input) {
  const int size = magnitude(oracle::measure(input.region).diameter);
  return rc::seq::map(rc::seq::range(0, 4 * 17), [input, size](int attempt) {
    const Point origin = attempt / 17 < 2 ? input.region[0].outer[0] : Point{};
    const int shift = attempt / 17 % 2 == 0 ? size : 0;
    const int power = size - shift - attempt % 17;
    const double unit = std::pow(10.0, shift);
    return transformed(input, [&](Point p) {
      return Point{rounded((p.x - origin.x) / unit, power),
                   rounded((p.y - origin.y) / unit, power)};
    });
  });
}

// Turns the first long chord onto the x-axis, so that a sliver survives rounding.
Cases levelled(const Case& input) {
  const Point a = input.region[0].outer[0];
  Point way;
  for (const Point b : input.region[0].outer) {
    if (std::hypot(b.x - a.x, b.y - a.y) > std::hypot(way.x, way.y)) way = {b.x - a.x, b.y - a.y};
  }
  const double length = std::hypot(way.x, way.y);
  if (length == 0) return {};
  const Point unit{way.x / length, way.y / length};
  const Case level = transformed(input, [&](Point p) {
    const Point from{(p.x - a.x) / length, (p.y - a.y) / length};
    return Point{from.x * unit.x + from.y * unit.y, from.y * unit.x - from.x * unit.y};
  });
  const int height = magnitude(oracle::measure(level.region).width);
  return rc::seq::map(rc::seq::range(0, 6), [level, height](int digits) {
    return transformed(level, [&](Point p) {
      return Point{rounded(p.x, -digits), rounded(p.y, height - digits)};
    });
  });
}

// Moves a distant region to a round offset, keeping its distance.
Cases rounder_offset(const Case& input) {
  const oracle::Measures measures = oracle::measure(input.region);
  const Point from = input.region[0].outer[0];
  const Point to{rounded(from.x, magnitude(measures.offset)),
                 rounded(from.y, magnitude(measures.offset))};
  return rc::seq::map(rc::seq::range(0, 4), [=](int digits) {
    const int power = magnitude(measures.diameter) - digits;
    return transformed(input, [&](Point p) {
      return Point{rounded(p.x - from.x + to.x, power), rounded(p.y - from.y + to.y, power)};
    });
  });
}

struct Move {
  Cases (*simpler)(const Case&);
  bool reshapes;  // whether it may make the region invalid
};

constexpr Move moves[] = {
    {fewer_disks, false},    {stock_shapes, true},     {fewer_centers, false},
    {plainer_rules, false},  {plainer_siting, false},  {fewer_rings, false},
    {fewer_vertices, true},  {levelled, true},         {rounder_offset, true},
    {rounder_numbers, true}, {plainer_options, false},
};

bool is_within_horizon(const Case& candidate) {
  std::vector<Point> points = vertices(candidate.region);
  const Point middle = oracle::ground::chart_of(points).middle;
  points.insert(points.end(), candidate.layout.begin(), candidate.layout.end());
  if (candidate.siting) for_each_place(*candidate.siting, [&](Point p) { points.push_back(p); });
  return std::all_of(points.begin(), points.end(), [&](Point point) {
    return std::abs(point.y) <= 90 &&
           oracle::ground::apart(middle, point) <= oracle::ground::horizon;
  });
}

// Whether the options still go together, and with the region.
bool is_coherent(const Case& candidate) {
  if (!candidate.siting) return true;
  const Siting& siting = *candidate.siting;
  if (siting.max_hops && siting.gateways.empty()) return false;
  return siting.weights.empty() ||
         (siting.weights.size() == candidate.scene().part_count() &&
          *std::max_element(siting.weights.begin(), siting.weights.end()) > 0);
}

bool in_scope(const Case& candidate, bool was_convex, const ShrinkRules& rules) {
  // Only the library says which outlines in degrees are valid.
  if (candidate.sides) return rules.trust_refusals && is_within_horizon(candidate);
  if (candidate.is_sited()) return rules.trust_refusals;
  if (!oracle::is_convex(candidate.region) && (was_convex || !rules.trust_refusals)) return false;
  return !rules.scope.outside || is_fair(candidate);
}

// A case, and the move that led to it. Shrinking goes on from that move: starting again from the
// first would spend the time on trials that have already passed.
using Step = std::pair<Case, std::size_t>;

rc::Seq<Step> steps_from(const Step& step, const ShrinkRules& rules,
                         const std::shared_ptr<bool>& out_of_time) {
  const bool convex = oracle::is_convex(step.first.region);
  const auto before = complexity(step.first);
  const auto in_time = [deadline = rules.deadline, out_of_time](const auto&) {
    *out_of_time = std::chrono::steady_clock::now() >= deadline;
    return !*out_of_time;
  };
  return rc::seq::mapcat(rc::seq::range<std::size_t>(0, std::size(moves)), [=](std::size_t later) {
    const std::size_t move = (step.second + later) % std::size(moves);
    const auto allowed = [=](const Case& candidate) {
      if (rules.scope.link_ratio && candidate.link_ratio != *rules.scope.link_ratio) return false;
      if (!is_coherent(candidate)) return false;
      if (moves[move].reshapes &&
          !(complexity(candidate) < before && in_scope(candidate, convex, rules)))
        return false;
      // With siting, any move may leave no answer.
      return !rules.scope.outside || candidate.is_plain() || is_fair(candidate);
    };
    return rc::seq::map(
        rc::seq::filter(rc::seq::takeWhile(moves[move].simpler(step.first), in_time), allowed),
        [move](Case candidate) {
          if (candidate.radius) candidate.radius = reachable_radius(candidate);
          return Step(std::move(candidate), move);
        });
  });
}

rc::Shrinkable<Case> tree_of(const Case& input, const ShrinkRules& rules,
                             const std::shared_ptr<bool>& out_of_time) {
  return rc::shrinkable::map(
      rc::shrinkable::shrinkRecur(
          Step(input, 0), [=](const Step& step) { return steps_from(step, rules, out_of_time); }),
      [](Step step) { return std::move(step.first); });
}

}  // namespace

rc::Shrinkable<Case> shrinkable_case(const Case& input, Scope scope) {
  return tree_of(input, {scope, std::chrono::steady_clock::time_point::max()},
                 std::make_shared<bool>());
}

Case nth_case(std::uint64_t seed, std::size_t index, Scope scope) {
  return draw_case(rc::Random({seed, index, 0, 0}).next(), scope);
}

Shrunk shrunk(const Case& failing, const ShrinkRules& rules,
              const std::function<bool(const Case&)>& fails) {
  const auto out_of_time = std::make_shared<bool>();
  auto simplest = rc::shrinkable::findLocalMin(tree_of(failing, rules, out_of_time), fails);
  return {std::move(simplest.first), !*out_of_time};
}

}  // namespace cdcp::props
