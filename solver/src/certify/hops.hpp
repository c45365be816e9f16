#pragma once

#include <functional>
#include <span>
#include <vector>

#include "cdcp/siting.hpp"

namespace cdcp::detail {

struct Hops {
  std::vector<std::uint32_t> count;  // for each center, or no_gateway
  std::vector<Link> links;  // from each center that has a way, to the nearest that is a hop closer
};

// The fewest links from each center to one of the first `gateways`, in O(K log K) however crowded
// they are. No link that is_short() is longer than `reach` between the centers, which are local.
Hops fewest_hops(std::span<const Point> centers, std::size_t gateways, double reach,
                 const std::function<bool(Link)>& is_short);

}  // namespace cdcp::detail
