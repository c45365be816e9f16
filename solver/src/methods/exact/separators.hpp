// The rows that say that a layout hangs together, found by maximum flow (after Buchanan and others,
// doi 10.1287/ijoc.2014.0619). With d = 1 + survive, if the nodes S part two ends that are both
// present, a layout holds d of S:
//
//   x(S) ≥ d (p + q − 1).
//
// An end is a node, a patch or the gateways. S may hold nodes of an end; those count d times unless
// the end is sure to have d chosen. With several networks, each has a root, and for an end that S
// shuts in with the nodes C:
//
//   x(S) + d root(C) + (d − 1) root(S) ≥ d p.
//
// Each row holds for every layout. A whole solution that breaks none obeys the rule, unless several
// networks must survive.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "methods/exact/choices.hpp"
#include "methods/exact/program.hpp"

namespace cdcp::detail {

// The column of a node is its number. Those of the patches and of the roots follow on from these.
struct ColumnPlan {
  std::optional<std::uint32_t> patches;  // if they may be left out
  std::optional<std::uint32_t> roots;
};

// Some of the rows that `values` break. `turn` picks other ends from one call to the next.
std::vector<Inequality> broken_separators(const Choices& choices, const ColumnPlan& plan,
                                          std::span<const double> values, bool is_whole,
                                          std::size_t turn);

}  // namespace cdcp::detail
