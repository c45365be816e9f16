// Judges how centers are joined. Lengths come from the caller, so the plane and the ellipsoid share
// it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "cdcp/verify.hpp"
#include "geometry/delaunay.hpp"
#include "geometry/disjoint_sets.hpp"
#include "problem/metric.hpp"
#include "problem/network_rule.hpp"

namespace cdcp::detail {

using LinkLength = std::function<double(Link)>;

// The metric and the centers must outlive it.
LinkLength lengths_in(const Metric& metric, std::span<const Point> centers);

// Links among which is a minimum spanning tree: just that tree, where lengths are the plane's.
std::vector<Link> candidate_links(const Delaunay& mesh, const Metric& metric);

// Each center on its own, but for the gateways.
DisjointSets wired_sets(std::size_t count, std::size_t gateways);

// Turns links that hold a minimum spanning tree into one of the centers that wires do not join yet.
// The links come back shortest first.
std::vector<Link> without_wired(std::vector<Link> tree, std::size_t count, std::size_t gateways,
                                const LinkLength& length);

// verdict.links must hold a minimum spanning tree. Drops the links that wires replace, and sets
// longest_link and needed_radius; the latter needs cover_radius.
void measure_links(std::size_t count, NetworkRule rule, double link_ratio, const LinkLength& length,
                   Verdict& verdict);

// After measure_links(): sets the groups that links up to `limit` long make, and `connected`. Links
// that are longer, and that the rule does not need, are dropped.
void judge_groups(std::size_t count, NetworkRule rule, double limit, const LinkLength& length,
                  Verdict& verdict);

// Whether the links, none longer than `limit`, join the centers into exactly rule.networks trees.
// A link to no center fails.
bool is_spanning_forest(std::span<const Link> links, std::size_t count, NetworkRule rule,
                        double limit, const LinkLength& length);

}  // namespace cdcp::detail
