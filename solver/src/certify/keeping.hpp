// The existing sites that a layout keeps in use, and the radius that it needs, where trees of links
// that cover all once are not what is asked for. Everything is in the local frame.
#pragma once

#include <span>
#include <vector>

#include "certify/hops.hpp"
#include "certify/service.hpp"
#include "certify/site_choice.hpp"
#include "certify/survival.hpp"

namespace cdcp::detail {

// The fewest links to a gateway, among centers of which `gateways` come first.
Hops hops_within(const Metric& metric, std::span<const Point> centers, std::size_t gateways,
                 double limit);

// The least length of links at which each center is within rule.max_hops of a gateway.
double least_link_for_hops(const Metric& metric, std::span<const Point> centers,
                           const NetworkRule& rule);

// The wires, and few links that join the centers as all up to `limit` long do under the rule, hops
// aside. There must be a center.
std::vector<Link> links_within(const Problem& problem, std::span<const Point> centers,
                               std::size_t gateways, double limit);

// Of the fixed centers and then the others, those that links up to `limit` long let obey the rule.
// `is_best` turns false if there was a choice.
std::vector<char> kept_within(const Problem& problem, std::span<const Point> all, double limit,
                              bool& is_best);

// As SiteChoice::within() and least_radius(). The radius of the first is infinite if a new center
// cannot obey the rule.
Choice sites_within(const Problem& problem, std::span<const Point> new_centers, double limit);
Choice sites_for_least_radius(const Problem& problem, std::span<const Point> new_centers);

}  // namespace cdcp::detail
