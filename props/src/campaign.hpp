// Runs many cases on all cores, and shrinks those that fail.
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
  bool keep_going = false;
};

// Flat, so that it can live in shared memory and outlast a worker that crashes.
struct Tally {
  static constexpr std::size_t capacity = 64;
  std::size_t cases = 0;
  std::array<std::size_t, capacity> checked{};  // by property
  std::array<std::size_t, capacity> failed{};
  std::array<std::array<std::size_t, capacity>, dimensions.size()> spread{};
  double worst_ratio = 0;
  std::size_t worst_index = 0;
  double slowest = 0;  // seconds, among the cases that passed
};

struct Tried {
  Case input;
  Outcome outcome;
};

// The first fault of its outcome is the one that it stands for.
struct Failure {
  Tried tried;
  std::size_t index = 0;  // the least that fails so, which does not depend on the number of jobs
};

struct Campaign {
  Tally tally;
  double seconds = 0;
  std::optional<Tried> worst;  // the largest ratio to the lower bound
  // By index. Only the first, or with keep_going one for each distinct fault.
  std::vector<Failure> failures;
};

// The cases of a campaign come in rounds, so that those of one may follow from the last.
struct Source {
  // Prepares a round, and gives the number of its cases.
  std::function<std::size_t()> next_round;
  std::function<Case(std::size_t index)> case_at;  // the index is within the round
  // Called in a worker's process, for each case that passes and has a ratio.
  std::function<void(std::size_t index, double ratio)> note_ratio = nullptr;
};

// One round of random cases, from the plan's seed.
[[nodiscard]] Source random_source(const Plan& plan, Scope scope);

[[nodiscard]] Campaign run_campaign(const Subject& subject, const Plan& plan, const Source& source);

// One case, in a process of its own.
[[nodiscard]] Outcome evaluate_apart(const Subject& subject, const Case& input, double timeout);

struct Simplified {
  Tried tried;
  bool shrunk;   // to the end; or else the time ran out
  bool repeats;  // whether it failed each time that it was tried again
};

// A simpler case with the same first fault. `slowest` is the longest that a passing case took.
// Takes at most shrink_seconds + 3 × timeout, and 2 s.
[[nodiscard]] Simplified simplify(const Subject& subject, const Plan& plan, const Tried& failure,
                                  double slowest);

}  // namespace cdcp::props
