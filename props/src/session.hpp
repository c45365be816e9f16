// What the command and cdcp::testing do once their settings are known.
#pragma once

#include <filesystem>

#include "records.hpp"

namespace cdcp::props {

struct Settings {
  Plan plan;  // with no cases, as many as suit the rest
  Scope scope;
  std::optional<OutsideSolver> solver;
  std::function<Subject(Scope, bool thorough)> library;  // is checked if there is no such solver
  std::filesystem::path output;
  std::filesystem::path failures;  // by default beside the output
  std::filesystem::path junit;     // these three may be empty
  std::filesystem::path replay;
  std::filesystem::path fuzz;  // the corpus, if cases are to be fuzzed and not drawn
  bool shrink_replays = false;
  // The words that start the command: for this machine, and for a file that may be committed.
  std::vector<std::string> launcher = {"cdcp-harness", "props"};
  std::vector<std::string> portable_launcher = launcher;
};

struct Finding {
  Fault fault;
  std::filesystem::path folder;
};

struct Summary {
  std::size_t cases = 0;
  std::vector<Finding> findings = {};
};

[[nodiscard]] std::uint64_t fresh_seed();

// Prints as it goes. Throws if the solver cannot be started, or a saved case cannot be checked.
[[nodiscard]] Summary run_session(Settings settings);

// `slowest` is as for simplify().
SavedFailure shrink_and_save(const Settings& settings, const Subject& subject, const Tried& failure,
                             double slowest);

}  // namespace cdcp::props
