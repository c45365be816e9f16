// Sorts cases into buckets, to show how well a run was spread.
#pragma once

#include <array>
#include <string_view>

#include "case.hpp"

namespace cdcp::props {

inline constexpr std::array<std::string_view, 8> dimensions{
    "k", "n", "aspect", "scale", "offset", "family", "method", "link_ratio"};

// The labels of each dimension's buckets, in order.
[[nodiscard]] std::array<std::vector<std::string>, dimensions.size()> bucket_labels();

[[nodiscard]] std::array<std::size_t, dimensions.size()> buckets_of(const Case& input);

}  // namespace cdcp::props
