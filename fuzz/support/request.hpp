// Decodes bytes into what is asked of the solver.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "cdcp/solve.hpp"
#include "support/bytes.hpp"

namespace cdcp::fuzz {

struct Request {
  std::size_t k = 1;
  Options options;  // but for the method, `progress` and `stop`
  // Methods run unless their bit is set, so a new method changes nothing for the others.
  int skipped = 0;
  // Also asks for the fewest disks, at this multiple of the radius that k reached.
  std::optional<double> radius_factor = std::nullopt;
  std::optional<int> polls_before_stop = std::nullopt;
  bool reports_progress = false;
  // Also makes one bad call, of this kind, which must be refused.
  std::optional<int> misuse = std::nullopt;

  [[nodiscard]] bool runs(Method method) const {
    return (skipped >> static_cast<int>(method) % 8 & 1) == 0;
  }
};

// Takes 8 bytes.
[[nodiscard]] Request decode_request(Bytes& bytes);

// One byte each. Most counts are up to 20, and most ratios are 1.
[[nodiscard]] std::size_t decode_disk_count(Bytes& bytes);
[[nodiscard]] double decode_link_ratio(Bytes& bytes);

// As the flags of `cdcp solve`.
[[nodiscard]] std::string to_text(const Request& request);

}  // namespace cdcp::fuzz
