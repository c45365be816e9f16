// The bound from layers, for one network of centers that stand in the shape. It sees that links
// must follow a branch, which the other bounds do not.
//
// A hop is a step of max(ρ, 1) r within the shape, and a layer is all that takes the same number of
// hops from a root. Places of a layer are one cluster if hops join them without coming nearer to
// the root. A cluster that has land beyond it must hold a center, since a disk covers that land and
// links lead from it to the root. The two sides of a loop are one cluster, so loops are counted
// by their patches instead. Hops are counted between the cells of a grid, which only
// lengthens them.
#pragma once

#include <cstddef>

#include "cdcp/solve.hpp"
#include "problem/problem.hpp"

namespace cdcp::detail {

// The number of centers that this radius needs, or 0 if the argument does not hold. The root must
// be a vertex, in the local frame.
std::size_t disks_needed(const Problem& problem, const Layering& layering, double radius);

// What that takes, in steps of about a nanosecond. It is infinite for a grid that is too fine or
// too coarse.
double layering_work(const Problem& problem, double cells, double radius);

// The finest layering that `work` pays for, in steps of about a nanosecond. It has no cells if that
// is too coarse, or if it could not show more than problem.k centers to be needed.
Layering affordable_layering(const Problem& problem, double radius, double work);

struct LayerBound {
  double radius = 0;
  Layering layering = {};
};

// Looks for a bound between `floor`, which is proven, and `reached`. Zero if it finds none.
LayerBound layer_bound(const Problem& problem, double floor, double reached, double work);

}  // namespace cdcp::detail
