// Certificates that weigh the rows of a linear program. Each is checked at three slacks less than
// its radius, which only helps it, so every fault is real.
#pragma once

#include "cdcp_oracle/sited.hpp"

namespace cdcp::oracle::sited {

// Whether the witnesses and the separators show that k allowed points will not do.
std::optional<Fault> check_rows(const Task& task, const Certificate& certificate, std::size_t k,
                                double radius);

// What the multipliers bound the share of k new disks by. `error` adds to the slack.
double priced_share(const Task& task, std::span<const std::uint32_t> multipliers, std::size_t k,
                    double radius, double error);

}  // namespace cdcp::oracle::sited
