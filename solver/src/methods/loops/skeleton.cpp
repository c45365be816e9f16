#include "methods/loops/skeleton.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "certify/blocks.hpp"
#include "methods/loops/tuning.hpp"

namespace cdcp::detail {
namespace {

constexpr std::uint32_t no_link = ~0U;

struct Chain {
  Link ends;
  std::uint32_t only;  // its link, if it has just one
};

std::vector<Chain> chains_of(std::span<const Link> links, const std::vector<char>& kept) {
  // One link of a node with two is the exclusive or of both and the other.
  std::vector<std::uint32_t> degree(kept.size());
  std::vector<std::uint32_t> both(kept.size());
  for (std::uint32_t i = 0; i < links.size(); ++i) {
    for (const std::uint32_t end : {links[i].from, links[i].to}) {
      ++degree[end];
      both[end] ^= i;
    }
  }
  const auto is_end = [&](std::uint32_t node) { return degree[node] != 2 || kept[node] != 0; };
  std::vector<char> walked(links.size());
  std::vector<Chain> chains;
  for (std::uint32_t i = 0; i < links.size(); ++i) {
    Link ends = is_end(links[i].from) ? links[i] : Link{links[i].to, links[i].from};
    if (walked[i] != 0 || !is_end(ends.from)) continue;
    std::uint32_t last = i;
    while (!is_end(ends.to)) {
      last ^= both[ends.to];
      ends.to ^= links[last].from ^ links[last].to;
    }
    walked[last] = 1;
    if (ends.from != ends.to) chains.push_back({ends, last == i ? i : no_link});
  }
  return chains;
}

// Finds two ways between the ends of a chain that share no node, and do not use it.
class Bypass {
 public:
  Bypass(std::size_t size, std::span<const Chain> chains)
      : chains_(chains),
        first_(size + 1),
        at_(2 * chains.size()),
        closed_(chains.size()),
        nodes_(size) {
    for (const Chain& chain : chains) {
      for (const std::uint32_t end : {chain.ends.from, chain.ends.to}) {
        ++first_[end];
        ++nodes_[end].degree;
      }
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (std::uint32_t i = 0; i < chains.size(); ++i)
      at_[--first_[chains[i].ends.from]] = at_[--first_[chains[i].ends.to]] = i;
  }

  // Closes the chain for good if there are such ways.
  bool replaces(std::uint32_t chain) {
    const Link ends = chains_[chain].ends;
    if (std::min(nodes_[ends.from].degree, nodes_[ends.to].degree) < 3) return false;
    closed_[chain] = 1;
    if (find_way(ends.from, ends.to) && passes_each_stop(ends.from, ends.to)) {
      --nodes_[ends.from].degree;
      --nodes_[ends.to].degree;
      return true;
    }
    closed_[chain] = 0;
    return false;
  }

  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  struct Node {
    std::uint32_t degree = 0;
    std::uint32_t visit = 0;
    std::uint32_t by = no_link;  // the chain by which the first search came
    std::uint32_t stop = 0;      // its place on the first way, or 0
  };

  [[nodiscard]] std::uint32_t beyond(std::uint32_t chain, std::uint32_t node) const {
    return chains_[chain].ends.from ^ chains_[chain].ends.to ^ node;
  }
  [[nodiscard]] std::span<const std::uint32_t> chains_at(std::uint32_t node) {
    ++steps_;
    return std::span(at_).subspan(first_[node], first_[node + 1] - first_[node]);
  }

  bool find_way(std::uint32_t from, std::uint32_t to) {
    nodes_[from].visit = ++visits_;
    open_ = {from};
    for (std::size_t i = 0; i < std::min(open_.size(), loop_tuning::bypass_nodes); ++i) {
      for (const std::uint32_t chain : chains_at(open_[i])) {
        const std::uint32_t next = beyond(chain, open_[i]);
        if (closed_[chain] != 0 || std::exchange(nodes_[next].visit, visits_) == visits_) continue;
        nodes_[next].by = chain;
        if (next == to) return true;
        open_.push_back(next);
      }
    }
    return false;
  }

  // Goes back along the first way. A stop may be left once another way has got past it.
  bool passes_each_stop(std::uint32_t from, std::uint32_t to) {
    ++visits_;
    for (way_ = {to}; way_.back() != from;)
      way_.push_back(beyond(nodes_[way_.back()].by, way_.back()));
    for (std::uint32_t i = 0; i < way_.size(); ++i) {
      nodes_[way_[i]].visit = visits_;
      nodes_[way_[i]].stop = i;
    }
    open_ = {to};
    std::uint32_t reached = 0;
    for (std::size_t i = 0, left = 1; i < std::min(open_.size(), loop_tuning::bypass_nodes); ++i) {
      for (const std::uint32_t chain : chains_at(open_[i])) {
        if (closed_[chain] != 0 || chain == nodes_[to].by) continue;
        const std::uint32_t next = beyond(chain, open_[i]);
        if (next == from) return true;
        if (std::exchange(nodes_[next].visit, visits_) != visits_) {
          nodes_[next].stop = 0;
          open_.push_back(next);
        }
        reached = std::max(reached, nodes_[next].stop);
      }
      while (left < reached) open_.push_back(way_[left++]);
    }
    return false;
  }

  std::span<const Chain> chains_;
  std::vector<std::uint32_t> first_, at_;
  std::vector<char> closed_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> open_, way_;
  std::uint32_t visits_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace

std::vector<Link> skeleton(std::span<const Link> links, const std::vector<char>& kept) {
  std::vector<Link> drawn;
  for (const Chain& chain : chains_of(links, kept)) drawn.push_back(chain.ends);
  return drawn;
}

std::vector<Link> as_seen_from(std::span<const Link> links, const std::vector<char>& kept) {
  std::vector<std::uint32_t> nodes(kept.size());
  std::iota(nodes.begin(), nodes.end(), 0U);
  Blocks blocks(nodes.size());
  blocks.find(lists_of(nodes.size(), links), nodes, std::vector<char>(nodes.size(), 1));
  std::vector<Link> rings;
  blocks.for_each_block([&](std::uint32_t /*root*/, std::span<const std::uint32_t> members) {
    nodes.clear();
    for (const std::uint32_t node : members) {
      if (kept[node] != 0 || blocks.pieces_without(node) > 1) nodes.push_back(node);
    }
    for (const Link wire : wires_of(nodes.size()))
      rings.push_back({nodes[wire.from], nodes[wire.to]});
  });
  return skeleton(rings, kept);
}

std::size_t drop_redundant(std::size_t size, std::vector<Link>& links, std::size_t first_optional) {
  const std::vector<Chain> chains = chains_of(links, std::vector<char>(size));
  Bypass bypass(size, chains);
  for (auto i = static_cast<std::uint32_t>(chains.size()); i-- > 0;) {
    const std::uint32_t link = chains[i].only;
    if (link != no_link && link >= first_optional && bypass.replaces(i)) links[link].to = no_link;
  }
  std::erase_if(links, [](Link link) { return link.to == no_link; });
  return links.size() + bypass.steps();
}

}  // namespace cdcp::detail
