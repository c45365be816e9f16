// What a solver under test is given, and what it returns. Include <cdcp/testing.hpp> to test one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "cdcp/lonlat.hpp"
#include "cdcp/region.hpp"
#include "cdcp/siting.hpp"

namespace cdcp::testing {

struct Case {
  Region region;
  std::size_t k = 1;
  double link_ratio = 1;   // links may be this many radii long
  std::uint64_t seed = 0;  // for the solver's random choices
  // The rest is set only if the Settings ask for it.
  Siting siting = {};
  // Find as few disks of this radius as you can. k disks are known to reach it.
  std::optional<double> radius = std::nullopt;
  // The siting and the centers are then in degrees, and radii in metres. `region` is its plane().
  std::optional<GeoRegion> lonlat = std::nullopt;
};

struct Answer {
  double radius = 0;
  std::vector<Point> centers = {};  // the new ones only
  std::size_t min_disks = 0;        // for fewest disks: a number that is proven necessary
  // The sites that are left out, as indices among the gateways and then the existing sites.
  std::vector<std::uint32_t> unused = {};
};

using Solver = std::function<Answer(const Case&)>;

// A whole main(), which makes the solver a command for `cdcp-harness --solver`.
[[nodiscard]] int run_as_command(const Solver& solver, int argc, char** argv);

}  // namespace cdcp::testing
