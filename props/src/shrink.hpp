// Cases as RapidCheck sees them: drawn from its random streams, and shrunk through its trees.
#pragma once

#include <chrono>
#include <functional>

#include "case.hpp"

namespace rc {
template <typename Value>
class Shrinkable;
}

namespace cdcp::props {

// Any case of a run can be drawn without those before it, so processes can share the run.
[[nodiscard]] Case nth_case(std::uint64_t seed, std::size_t index, Scope scope);

// The case with all the simpler ones below it.
[[nodiscard]] rc::Shrinkable<Case> shrinkable_case(const Case& input, Scope scope);

struct ShrinkRules {
  Scope scope;
  std::chrono::steady_clock::time_point deadline;  // no trial starts after it
  // Moving or dropping vertices can make a non-convex region invalid. That must not be tried
  // if the failure is that the region was refused.
  bool trust_refusals = true;
};

struct Shrunk {
  Case input;
  bool finished;  // or else the deadline left simpler cases untried
};

// The simplest case found that still fails: few disks, few vertices, round numbers.
[[nodiscard]] Shrunk shrunk(const Case& failing, const ShrinkRules& rules,
                            const std::function<bool(const Case&)>& fails);

}  // namespace cdcp::props
