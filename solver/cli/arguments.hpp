// The command line, parsed and checked.
#pragma once

#include <optional>
#include <string>

#include "cdcp/job.hpp"
#include "cdcp/solve.hpp"

namespace cdcp::cli {

struct Arguments {
  enum class Command { solve, verify } command = Command::solve;
  std::string file;
  std::string layout;
  std::optional<std::size_t> k;
  std::optional<Length> radius;
  std::optional<double> link_ratio;
  Options options;  // all but link_ratio, progress and stop
  std::optional<Crs> crs;
  std::optional<std::string> feature;
  bool hull = false;
  Format format = Format::text;
  std::string output = "-";
  bool quiet = false;
};

// Returns nothing if it has printed the help or the version. Throws Refusal.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace cdcp::cli
