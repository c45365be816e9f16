#include "certify/patch_graph.hpp"

#include <algorithm>
#include <set>

#include "geometry/disjoint_sets.hpp"

namespace cdcp::detail {
namespace {

// A block is a largest part of the graph that no one patch splits. Each patch but 0 belongs to the
// block that holds its joins to the layer before.
DisjointSets blocks_of_patches(const PatchGraph& graph) {
  std::vector<std::uint32_t> parents(graph.layers.size());
  for (const auto& [outer, inner] : graph.joins) parents[outer] = inner;
  DisjointSets blocks(parents.size());
  std::vector<std::uint32_t> passed;
  for (const auto& [outer, inner] : graph.joins) {
    std::uint32_t a = outer;
    std::uint32_t b = inner;
    for (passed.clear(); a != b;) {
      if (blocks.find(a) < blocks.find(b)) std::swap(a, b);
      passed.push_back(blocks.find(a));
      if (passed.back() == blocks.find(b)) break;
      a = parents[passed.back()];
    }
    for (const std::uint32_t block : passed) blocks.unite(outer, block);
  }
  return blocks;
}

// One patch of each cluster that has land beyond it, but for patch 0.
std::vector<std::uint32_t> clusters_of_patches(const PatchGraph& graph) {
  DisjointSets beyond(graph.layers.size());
  std::vector<std::uint32_t> heads;
  for (auto join = graph.joins.rbegin(); join != graph.joins.rend() && join->second > 0;) {
    const auto first = join;
    for (; join != graph.joins.rend() && graph.layers[join->first] == graph.layers[first->first];
         ++join)
      beyond.unite(join->first, join->second);
    std::set<std::uint32_t> names;
    for (auto at = first; at != join; ++at) names.insert(beyond.find(at->second));
    heads.insert(heads.end(), names.begin(), names.end());
  }
  return heads;
}

}  // namespace

// In a block with loops, a patch with no center is a leaf of some spanning tree and so the end of a
// join outside that tree, of which there is one for each loop.
std::size_t patches_with_a_center(const PatchGraph& graph) {
  struct Tally {
    std::ptrdiff_t patches = 0;
    std::ptrdiff_t joins = 0;
    std::ptrdiff_t clusters = 0;
  };
  DisjointSets blocks = blocks_of_patches(graph);
  std::vector<Tally> tallies(graph.layers.size());
  for (std::uint32_t patch = 1; patch < tallies.size(); ++patch)
    ++tallies[blocks.find(patch)].patches;
  for (const auto& join : graph.joins) ++tallies[blocks.find(join.first)].joins;
  for (const std::uint32_t patch : clusters_of_patches(graph))
    ++tallies[blocks.find(patch)].clusters;
  std::ptrdiff_t needed = 1;
  for (const Tally& block : tallies) {
    const std::ptrdiff_t loops = block.joins - block.patches;
    needed += std::max(block.clusters, loops > 0 ? block.patches - 2 * loops : 0);
  }
  return static_cast<std::size_t>(needed);
}

}  // namespace cdcp::detail
