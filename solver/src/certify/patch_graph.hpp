// The patches of a layering, each of which is what hops join within one layer. The patches that
// hold a center are joined, and every other lies next to one of them.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace cdcp::detail {

// Patch 0 is the first layer, and the others follow layer by layer.
struct PatchGraph {
  std::vector<std::uint32_t> layers;
  // From a patch to one of the layer before, each once, ascending. Every patch but 0 has one.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> joins;
};

// At least so many patches hold a center, if patch 0 does.
std::size_t patches_with_a_center(const PatchGraph& graph);

}  // namespace cdcp::detail
