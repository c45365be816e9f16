// The networks and blocks of a graph of links (Hopcroft and Tarjan, 1973), and the part of it that
// obeys a rule. Existing sites are the first nodes, and gateways the first of those. The links
// must include the wires.
#pragma once

#include <span>
#include <vector>

#include "certify/hitting_set.hpp"
#include "problem/network_rule.hpp"

namespace cdcp::detail {

class Blocks {
 public:
  using Node = std::uint32_t;
  explicit Blocks(std::size_t size) : visits_(size) {}

  // Among `nodes`, of which only those count that are `in`.
  void find(const Lists& links, std::span<const Node> nodes, const std::vector<char>& in,
            bool whole_networks = false);

  // Takes nodes out until the rest obeys the rule, and keeps as many new ones as it can. Returns
  // false if there was a choice among networks of existing sites.
  bool keep(const Lists& links, std::span<const Node> nodes, std::size_t fixed,
            const NetworkRule& rule, std::vector<char>& in);

  // After find(). Blocks of one network come together, and have the same root.
  template <class Visitor>
  void for_each_block(Visitor visit) const {
    for (const Block& block : blocks_)
      visit(block.root, std::span(members_).subspan(block.begin, block.end - block.begin));
  }

  // After find(). A cut site leaves more than one piece.
  [[nodiscard]] int pieces_without(Node node) const { return visits_[node].pieces; }
  // The sites that its loss parts from the gateways, or else from the largest piece.
  [[nodiscard]] std::vector<Node> cut_off_by(Node node, const Lists& links,
                                             std::size_t gateways) const;
  [[nodiscard]] std::size_t count_cut_off_by(Node node, std::size_t gateways) const;

 private:
  struct Visit {
    std::uint32_t order = 0, low = 0, next = 0, size = 0, root = 0;
    std::uint32_t parted = 0, largest = 0;  // of the pieces below it
    int pieces = 0;
  };
  struct Block {
    Node root;
    std::size_t begin, end;
  };
  void explore(const Lists& links, Node root, const std::vector<char>& in, bool whole_networks);
  bool drop_far(const Lists& links, std::span<const Node> nodes, const NetworkRule& rule,
                std::vector<char>& in);

  std::vector<Visit> visits_;
  std::vector<Node> path_, open_, members_;
  std::vector<Block> blocks_;
  std::uint32_t count_ = 0;
};

// A ring of wires, which parts as the clique does.
std::vector<Link> wires_of(std::size_t gateways);
Lists lists_of(std::size_t size, std::span<const Link> links);

}  // namespace cdcp::detail
