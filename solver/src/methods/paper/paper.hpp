// Algorithm 1 of Xu, Peng, Wang and Zhu, "The connected disk covering problem" (2017), for convex
// shapes. docs/methods.md says how it settles what the paper leaves open.
#pragma once

#include "methods/placement.hpp"

namespace cdcp::detail {

enum class Projection {
  scan,    // tries every side for every center, as the paper does: Θ(Kn)
  search,  // O(K log n)
};

Placement paper(const Problem& problem, Projection projection);

// The radius of that layout, without building it. It never grows with k.
double paper_radius(const Problem& problem);

}  // namespace cdcp::detail
