// What the command does once its arguments are read. Both return the exit status.
#pragma once

#include <filesystem>

#include "campaign.hpp"

namespace cdcp::props {

struct Settings {
  Plan plan;
  Scope scope;
  std::optional<OutsideSolver> solver;
  std::filesystem::path output;
  std::filesystem::path failures;
  std::filesystem::path junit;  // may be empty
  bool shrink_replays = false;
  std::vector<std::string> launcher;  // the words that start this program
};

[[nodiscard]] int check_random_cases(const Settings& settings);
[[nodiscard]] int check_saved_cases(const Settings& settings, const std::filesystem::path& folder);

}  // namespace cdcp::props
