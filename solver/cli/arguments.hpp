// The command line, parsed and checked.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cdcp/job.hpp"
#include "cdcp/solve.hpp"

namespace cdcp::cli {

struct Output {
  std::string path = "-";
  Format format = Format::text;
};

struct Arguments {
  enum class Command { solve, verify } command = Command::solve;
  std::string file;
  Input region;  // that file, and its settings
  std::string layout;
  std::optional<std::size_t> k;
  JobOptions job;
  Options options;              // all but link_ratio, progress and stop
  std::vector<Output> outputs;  // at least one, and last any table of --nearest
  bool quiet = false;

  // The path of every file that is read.
  [[nodiscard]] std::vector<std::string> inputs() const;
};

// Returns nothing if it has printed the help or the version. Throws Refusal.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace cdcp::cli
