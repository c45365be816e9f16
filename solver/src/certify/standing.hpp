// Which networks of existing sites a layout keeps, where the rule leaves a choice and more than a
// tree that covers all is asked for.
#pragma once

#include <span>
#include <vector>

#include "problem/problem.hpp"

namespace cdcp::detail {

// Replaces `kept`, for the fixed centers and then the new ones, by the networks that serve the most
// at the radius that goes with links of `limit`. Among many they are taken one by one, and among
// very many not at all. Returns whether no choice serves more.
bool keep_what_serves_most(const Problem& problem, std::span<const Point> all, double limit,
                           std::vector<char>& kept);

}  // namespace cdcp::detail
