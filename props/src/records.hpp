// The two stored formats: saved failures, and the results of a run. docs/properties.md has both.
#pragma once

#include <filesystem>

#include "campaign.hpp"

namespace cdcp::props {

struct SavedFailure {
  Simplified simplified;
  std::filesystem::path folder;
  std::string replay;
};

// Writes a new folder within `parent`. `replay_command` gives the command for that folder.
[[nodiscard]] SavedFailure save_failure(
    const std::filesystem::path& parent, const Simplified& failure, bool outside,
    const std::function<std::string(const std::filesystem::path&)>& replay_command);

// The folder itself if it holds a case, or else its subfolders. Throws if there are none.
[[nodiscard]] std::vector<std::filesystem::path> saved_cases(const std::filesystem::path& folder);

struct SavedCase {
  Case input;
  std::string property;  // that it broke; may be empty
  bool repeats = true;   // false if it passed some of the time when it was saved
};

// With `outside`, the case as an outside solver is to get it.
[[nodiscard]] SavedCase load_case(const std::filesystem::path& folder, bool outside);

struct Results {
  const Subject& subject;
  const Plan& plan;
  const Campaign& run;
  std::optional<std::string> solver;
  std::vector<SavedFailure> failures;
};

// An interrupted write leaves the old file.
void write_file(const std::filesystem::path& file, const std::string& text);

void write_results(const std::filesystem::path& file, const Results& results);

}  // namespace cdcp::props
