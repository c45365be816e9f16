// Checks that solve() and verify() share. Each throws InputError.
#pragma once

#include <cstddef>

namespace cdcp::detail {

void check_count(std::size_t k);
void check_link_ratio(double link_ratio);
void check_radius(double radius);

}  // namespace cdcp::detail
