// Runs an outside solver with the code of the properties, so that both treat it alike.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace cdcp::bench {

struct OutsideRequest {
  std::string command;
  std::string wkt;
  std::size_t k;
  double link_ratio;
  std::uint64_t seed;
  double timeout;
};

struct OutsideRun {
  std::string fault;  // empty if it ended well
  bool started;
  std::string output;
  double seconds;
};

[[nodiscard]] OutsideRun run_outside(const OutsideRequest& request);

}  // namespace cdcp::bench
