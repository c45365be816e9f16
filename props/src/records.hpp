// The two stored formats: saved failures, and the results of a run. docs/properties.md has both.
#pragma once

#include <filesystem>

#include "campaign.hpp"
#include "command.hpp"

namespace cdcp::props {

struct SavedFailure {
  Simplified simplified;
  std::filesystem::path folder;
  std::string replay;
};

// region.wkt and case.json, for a case that any solver may be given.
[[nodiscard]] std::vector<File> case_files(const Case& input);

// Writes a new folder within `parent`, and returns it. `solver` is the outside one that failed.
[[nodiscard]] std::filesystem::path save_failure(const std::filesystem::path& parent,
                                                 const Simplified& failure,
                                                 const std::optional<OutsideSolver>& solver);

// The folder itself if it holds a case, or else its subfolders. Throws if there are none.
[[nodiscard]] std::vector<std::filesystem::path> saved_cases(const std::filesystem::path& folder);

struct SavedCase {
  Case input;
  std::string property;  // that it broke; may be empty
  bool repeats = true;   // false if it passed some of the time when it was saved
  // Whose failure it was. Old cases of outside solvers do not say, and nor do those made by hand.
  enum class Finder { library, outside, unknown } finder = Finder::unknown;
  // As an outside solver was checked.
  std::optional<double> bound = std::nullopt;
  bool open_rings = false;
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

[[nodiscard]] std::string read_file(const std::filesystem::path& file);

// An interrupted write leaves the old file.
void write_file(const std::filesystem::path& file, const std::string& text);

void write_results(const std::filesystem::path& file, const Results& results);

}  // namespace cdcp::props
