// Adds centers where a layout is weakest: in its widest gaps and along its longest links. To repair
// is to add them until a radius holds, and to fill is to add them until there are k. Centers that
// are there already keep their places. In a region of fewer than k points, some have to repeat.
#pragma once

#include <functional>
#include <vector>

#include "methods/placement.hpp"

namespace cdcp::detail {

// Until the centers cover and connect at `radius`, or nothing helps, or there are problem.k of
// them. The most needed come first. Centers must be in the region, and stay so.
void repair(const Problem& problem, double radius, std::vector<Point>& centers);

// A part of a layout that is known to be covered and linked, and whose centers are left out. Those
// next to it must be there, and cover its rim.
struct Inland {
  // Evenly spaced centers, linked in turn, between two that are not left out.
  struct Row {
    Point from;
    Point to;
    std::size_t between;
    Link ends = {};  // the indices of those two
  };
  std::function<bool(Point)> holds;
  std::vector<Row> rows;
};

// Repairs the rest of such a layout, and measures it; its radius is at least `radius`. Its links
// make a tree together with the rows, whose ends are filled in.
Placement repair_shore(const Problem& problem, double radius, std::vector<Point> centers,
                       Inland& inland);

// Until there are problem.k of them.
void fill(const Problem& problem, std::vector<Point>& centers);

// Any centers, at most problem.k, made into a measured layout of distinct ones on the ground: k of
// them, where patterns suit the problem. `radius` is about the radius that they need. Under
// backup or survival, centers that coincide count as two, and stay.
Placement fill_and_measure(const Problem& problem, std::vector<Point> centers, double radius);

}  // namespace cdcp::detail
