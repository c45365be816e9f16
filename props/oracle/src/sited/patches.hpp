// Cuts the demand into patches, in each of which the same disks hold every point.
#pragma once

#include <functional>

#include "../plane.hpp"
#include "network.hpp"

namespace cdcp::oracle::sited {

struct Patch {
  Real weight;
  const Indices& coverers;
  const Indices& nearest;  // if they were asked for: those of them that may be the nearest
};

struct Weighing {
  Real total = 0;
  Real error = 0;  // of any sum of patches, by rounding here or in the solver

  [[nodiscard]] double least(Real weight) const;  // as a share
  [[nodiscard]] double most(Real weight) const;
};

// Which way doubt goes: every disk is drawn a little small, or a little large.
enum class Lean { less, more };

Weighing for_each_patch(const Task& task, Centers centers, double radius, Lean lean,
                        bool with_nearest, const std::function<void(const Patch&)>& visit);

}  // namespace cdcp::oracle::sited
