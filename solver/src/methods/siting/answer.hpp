// solve(), fewest_disks() and lower_bound() for constrained problems, in the user's coordinates.
// The options other than the siting have been checked.
#pragma once

#include <functional>
#include <span>

#include "cdcp/solve.hpp"

namespace cdcp::detail {

Cover solve_sited(const Region& region, std::size_t k, const Options& options);

// The answer needs at most radius − margin.
Cover fewest_sited(const Region& region, double radius, double margin, const Options& options);

// Replaces each of `centers` that is one of `images` by the point of `originals` that it is the
// image of. The others go through `inverse`.
void restore_points(std::span<Point> centers, std::span<const Point> images,
                    std::span<const Point> originals, const std::function<Point(Point)>& inverse);

}  // namespace cdcp::detail
