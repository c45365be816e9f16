#pragma once

#include <span>

#include "cdcp/point.hpp"

namespace cdcp::detail {

// Counter-clockwise from the least (x, y), strictly convex, and so with one or two vertices if the
// points have no area. Linear on a convex ring.
Ring convex_hull(std::span<const Point> points);

// Whether the ring goes once round its hull, in either direction, never farther than `tolerance`
// from it.
bool follows_hull(std::span<const Point> ring, std::span<const Point> hull, double tolerance);

// The vertex of a counter-clockwise ring that lies farthest to the left of the line between its
// neighbours, as offset(before, after, vertex) measures that.
Point deepest_dent(std::span<const Point> ring, double (*offset)(Point, Point, Point));

}  // namespace cdcp::detail
