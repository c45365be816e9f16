// What every method gives back, in the local frame, and the steps that they share.
//
// A Placement holds new centers only: the fixed ones stay in the Problem. One with no centers and
// an infinite radius stands for "none found".
#pragma once

#include <vector>

#include "problem/problem.hpp"

namespace cdcp::detail {

struct Placement {
  double radius = infinity;
  std::vector<Point> centers = {};
  std::vector<Link> links = {};
  std::vector<std::uint32_t> unused = {};  // the fixed centers that it leaves out, ascending
};

// Moves each center to the nearest place where it may stand. Cover and links survive that if
// problem.projection_is_safe().
void project(const Problem& problem, std::span<Point> centers);

// The least radius at which the centers cover and connect, with the fixed centers that they can
// use. There must be a center, fixed or new. With no fixed ones it lists the links too.
Placement measure(const Problem& problem, std::vector<Point> centers);

// The same, but it keeps the layout's own choice of fixed centers if that is better.
Placement measure(const Problem& problem, Placement layout);

// The problem with the plane's lengths, unless the true ones are worth what they cost.
Problem as_searched(Problem problem);

// Reaches exactly k centers by putting the spare ones along links, in O(k). The links must lie
// in the region.
void split_links(const Problem& problem, Placement& layout);

// Makes one center of each set that coincide, and rejoins the tree if there is one.
void merge_duplicates(const Shape& shape, Placement& layout);

}  // namespace cdcp::detail
