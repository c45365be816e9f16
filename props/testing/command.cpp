// The solver's side of the protocol for commands.
#include <fmt/format.h>

#include <cstdlib>

#include "bridge.hpp"
#include "judge.hpp"

namespace cdcp::testing {
namespace {

std::string variable(const char* name, const char* otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : otherwise;
}

double number_in(const std::string& text, std::string_view what, bool whole) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (!text.empty() && *end == '\0' && value >= 0 &&
      (whole ? value == std::floor(value) && value < 0x1p53 : std::isfinite(value)))
    return value;
  throw std::invalid_argument(
      fmt::format("{} must be a {}number, not {}", what, whole ? "whole " : "", printable(text)));
}

props::Case asked_of_command(const std::filesystem::path& file, const std::string& argument) {
  if (variable("CDCP_CRS", "") == "lonlat" || variable("CDCP_SITING", "") == "yes")
    return props::load_case(file.parent_path(), true).input;
  props::Case input{
      .region = parse_wkt(props::read_file(file)),
      .link_ratio = number_in(variable("CDCP_LINK_RATIO", "1"), "CDCP_LINK_RATIO", false),
      .seed = static_cast<std::uint64_t>(number_in(variable("CDCP_SEED", "0"), "CDCP_SEED", true))};
  if (variable("CDCP_MODE", "") == "fewest-disks") {
    input.radius = number_in(argument, "the radius", false);
    input.k = max_disks;
  } else {
    input.k = static_cast<std::size_t>(number_in(argument, "K", true));
    if (input.k == 0) throw std::invalid_argument("K must be at least 1");
  }
  return input;
}

}  // namespace

int run_as_command(const Solver& solver, int argc, char** argv) {
  try {
    if (argc != 3) throw std::invalid_argument("usage: SOLVER REGION.wkt K");
    fmt::print("{}", printed(as_reply(solver(as_given(asked_of_command(argv[1], argv[2]))))));
    return std::fflush(stdout) == 0 ? 0 : 1;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}

}  // namespace cdcp::testing
