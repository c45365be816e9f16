// Judges answers with none of the solver's code. Nothing is sampled, and no disk becomes a polygon.
//
//   for (const oracle::Fault& fault : oracle::judge(parts, k, cover)) report(fault.message);
//
// A region is any list of polygons that cdcp::Region accepts, as it was given: the union of the
// parts and of every side, be it a point, a segment or a sliver, at any scale that doubles reach.
// Every fault reported is real, and none is missed that passes its limit by an eighth of the slack.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cdcp/point.hpp"
#include "cdcp/solve.hpp"

namespace cdcp::oracle {

using Parts = std::vector<Polygon>;

enum class Promise {
  finite,        // no NaN or infinity, and no negative radius
  count,         // exactly k centers
  inside,        // every center is in the region
  coverage,      // every point of the region is in a disk
  connectivity,  // short enough links join all centers
  bound,         // the radius is at most a multiple of the oracle's lower bound
  lower_bound,   // the answer's own lower bound lies between 0 and its radius
};

[[nodiscard]] std::string_view name(Promise promise);

struct Fault {
  Promise promise;
  std::string message;  // one line, with the figures
  std::optional<Point> place = std::nullopt;
};

// An answer from any solver.
struct Layout {
  std::span<const Point> centers;
  double radius = 0;
  double link_ratio = 1;
};

// At most one fault for each promise. The radius is held to `bound` × lower_bound(), if given.
[[nodiscard]] std::vector<Fault> judge(const Parts& region, std::size_t k, const Layout& layout,
                                       std::optional<double> bound = std::nullopt);

// 2.81 for the paper's methods, and 1.92 for the others.
[[nodiscard]] double promised_ratio(Method method);

// Also judges the answer's own links and lower bound, and holds the radius to promised_ratio() ×
// lower_bound() where that is promised: at link ratio 1, if is_convex().
[[nodiscard]] std::vector<Fault> judge(const Parts& region, std::size_t k, const Cover& cover);

// The checks behind judge(). Their arguments must be finite.

// 1e-9 × radius + 8 ulp of the largest coordinate.
[[nodiscard]] double slack(const Parts& region, double radius);

// A point of the region that is more than radius + slack from every center.
[[nodiscard]] std::optional<Point> uncovered_point(const Parts& region,
                                                   std::span<const Point> centers, double radius);

struct Gap {
  Point place;
  double distance = 0;  // to the nearest center
};

// If there is such a point, the one that is farthest from every center, to within the slack.
// Finding it costs about 30 times as much.
[[nodiscard]] std::optional<Gap> deepest_gap(const Parts& region, std::span<const Point> centers,
                                             double radius);

// The indices of the points that are more than `tolerance` from the region, ascending.
[[nodiscard]] std::vector<std::size_t> outside(const Parts& region, std::span<const Point> points,
                                               double tolerance);

// How far the point is from the region: 0 inside it.
[[nodiscard]] double distance(const Parts& region, Point point);

// For each center, the least index among those that it reaches by links of at most `reach`.
[[nodiscard]] std::vector<std::size_t> groups(std::span<const Point> centers, double reach);

struct Edge {
  Link link;
  double length = 0;
};

// The most centers that shortest_links() should be given, since its time is quadratic.
inline constexpr std::size_t most_to_span = 20'000;

// A minimum spanning tree, shortest first. The first `wired` centers are joined at no length.
// Lengths are straight lines, unless `apart` measures them.
[[nodiscard]] std::vector<Edge> shortest_links(
    std::span<const Point> centers, std::size_t wired = 0,
    const std::function<double(Point, Point)>& apart = nullptr);

// For a layout that links of up to `reach` leave in more than so many networks: the groups, and the
// length that would do. `tree` is its shortest_links().
[[nodiscard]] Fault why_apart(const Layout& layout, std::span<const Edge> tree, double reach,
                              std::size_t networks = 1);

// True only of one ring without holes whose dents are within 4 ulp. That is half of what the solver
// allows, so that the solver too takes every such ring to be convex.
[[nodiscard]] bool is_convex(const Parts& region);

struct Measures {
  double area = 0;  // at most the true area, and equal to it for one part
  double diameter = 0;
  double width = 0;   // across the diameter
  double offset = 0;  // the largest coordinate
};

[[nodiscard]] Measures measure(const Parts& region);

// A radius that no k connected centers can beat: the best of the bounds from the area, the
// hull's perimeter, the smallest enclosing circle and Fejes Tóth's hexagons.
[[nodiscard]] double lower_bound(const Parts& region, std::size_t k, double link_ratio = 1);

// Fejes Tóth's bound alone, for a convex region. It is 0 if there are more than six corners, not
// counting those within `tolerance` of a straight line.
[[nodiscard]] double hexagon_bound(const Parts& region, std::size_t k, double tolerance);

}  // namespace cdcp::oracle
