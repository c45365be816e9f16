// Radii that no layout can beat, in the local frame. docs/methods.md has the proofs.
//
// Each bound declares the problems that it holds for, and is rounded down. A bound that is too low
// only weakens a proof; one that is too high is a false proof.
#pragma once

#include <string_view>

#include "problem/problem.hpp"

namespace cdcp::detail {

struct LowerBound {
  double radius = 0;
  std::string_view name = {};  // of the argument that proves it
  double widening = 0;         // if that is the widened area
};

// The best of the quick bounds. It never grows with k, nor with one more existing site.
LowerBound lower_bound(const Problem& problem);

// What the straits need, whatever the number of disks; 0 if that argument does not hold.
double strait_bound(const Problem& problem);

// The center in the region that needs the least radius alone, and bounds on that radius.
EnclosingCircle best_single_disk(const Shape& shape);

}  // namespace cdcp::detail
