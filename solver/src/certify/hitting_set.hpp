#pragma once

#include <cstdint>
#include <vector>

namespace cdcp::detail {

using Lists = std::vector<std::vector<std::uint32_t>>;

// Groups such that each list holds one of them: at most `enough`, unless there is no such choice or
// `work`, in steps of about a nanosecond, runs out first. Each list is ascending, below `groups`,
// and not empty.
std::vector<std::uint32_t> hitting_set(Lists lists, std::size_t groups, std::size_t enough,
                                       double& work);

}  // namespace cdcp::detail
