// Whether centers cover the region, by the problem's true lengths. `mesh` is that of `centers`.
#pragma once

#include <span>
#include <vector>

#include "certify/gaps.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

// Its distance is the covering radius.
Gap widest_gap(const Problem& problem, std::span<const Point> centers, const Delaunay& mesh);

// Places that are farther than `radius` from every center: none if and only if the region is
// covered, rounding aside.
std::vector<Gap> uncovered(const Problem& problem, std::span<const Point> centers, double radius);

}  // namespace cdcp::detail
