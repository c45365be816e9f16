// A network of loops is mostly long chains. What survives a failure can be told from the few nodes
// at which they meet.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cdcp/point.hpp"

namespace cdcp::detail {

// The links with each chain drawn together into one. A chain ends at a node that is `kept`, or that
// has other than two links. A ring with no such node is left out.
std::vector<Link> skeleton(std::span<const Link> links, const std::vector<char>& kept);

// Few links by which any one failure parts the kept nodes just as it does by these. Each block
// becomes a ring through the nodes at which it is entered.
std::vector<Link> as_seen_from(std::span<const Link> links, const std::vector<char>& kept);

// Takes out links that the blocks can do without, from the last down to `first_optional`. It looks
// only near a link for the two ways that replace it. Returns the number of steps that it took.
std::size_t drop_redundant(std::size_t size, std::vector<Link>& links, std::size_t first_optional);

}  // namespace cdcp::detail
