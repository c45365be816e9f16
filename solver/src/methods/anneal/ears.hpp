// One long way round can close a loop past many cut sites, where a way round each would double
// them.
#pragma once

#include <vector>

#include "methods/anneal/live_graph.hpp"

namespace cdcp::detail {

// The path of sites out of use that merges the most blocks of those that are `in`, for its length.
// Each of its sites links to one in use, or to one before it. It is empty if none merges any.
std::vector<Incidence::Node> best_ear(const Incidence& model, const LiveGraph& graph,
                                      const std::vector<char>& in, double& work);

}  // namespace cdcp::detail
