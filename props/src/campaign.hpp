// Runs many cases on all cores, and shrinks the first that fails.
#pragma once

#include "spread.hpp"
#include "subject.hpp"

namespace cdcp::props {

struct Plan {
  std::size_t cases = 0;
  std::uint64_t seed = 1;
  std::optional<double> seconds = std::nullopt;  // no case starts after this
  unsigned jobs = 1;
  double timeout = 20;  // for one case
  double shrink_seconds = 20;
};

// Flat, so that it can live in shared memory and outlast a worker that crashes.
struct Tally {
  static constexpr std::size_t capacity = 64;
  std::size_t cases = 0;
  std::array<std::size_t, capacity> checked{};  // by property
  std::array<std::array<std::size_t, capacity>, dimensions.size()> spread{};
  double worst_ratio = 0;
  std::size_t worst_index = 0;
  double slowest = 0;  // seconds, among the cases that passed
};

struct Tried {
  Case input;
  Outcome outcome;
};

struct Campaign {
  Tally tally;
  double seconds = 0;
  std::optional<Tried> worst;  // the largest ratio to the lower bound
  // The failing case with the least index, which does not depend on the number of jobs.
  std::optional<Tried> failure;
  std::size_t failure_index = 0;
};

[[nodiscard]] Campaign run_campaign(const Subject& subject, const Plan& plan);

// One case, in a process of its own.
[[nodiscard]] Outcome evaluate_apart(const Subject& subject, const Case& input, double timeout);

// A simpler case that breaks the same property. Takes at most shrink_seconds + 2 × timeout.
[[nodiscard]] Tried shrink_failure(const Subject& subject, const Plan& plan, const Campaign& run);

}  // namespace cdcp::props
