#include "certify/blocks.hpp"

#include <algorithm>
#include <tuple>

namespace cdcp::detail {

std::vector<Link> wires_of(std::size_t gateways) {
  std::vector<Link> wires;
  for (std::uint32_t i = 1; i < gateways; ++i) wires.push_back({i - 1, i});
  if (gateways > 2) wires.push_back({0, static_cast<std::uint32_t>(gateways - 1)});
  return wires;
}

Lists lists_of(std::size_t size, std::span<const Link> links) {
  Lists lists(size);
  for (const Link link : links) {
    lists[link.from].push_back(link.to);
    lists[link.to].push_back(link.from);
  }
  return lists;
}

void Blocks::explore(const Lists& links, Node root, const std::vector<char>& in,
                     bool whole_networks) {
  const auto enter = [&](Node node) {
    ++count_;
    visits_[node] = {count_, count_, 0, 1, root, 0, 0, node == root ? 0 : 1};
    path_.push_back(node);
    open_.push_back(node);
  };
  const auto close_block = [&](Node first, Node top) {
    const std::size_t begin = members_.size();
    do {
      members_.push_back(open_.back());
      open_.pop_back();
    } while (members_.back() != first);
    if (top != first) members_.push_back(top);
    blocks_.push_back({root, begin, members_.size()});
  };
  for (enter(root); !path_.empty();) {
    const Node node = path_.back();
    Visit& visit = visits_[node];
    if (visit.next < links[node].size()) {
      const Node other = links[node][visit.next++];
      if (in[other] == 0) continue;
      if (visits_[other].order == 0) {
        enter(other);
      } else {
        visit.low = std::min(visit.low, visits_[other].order);
      }
      continue;
    }
    path_.pop_back();
    if (path_.empty()) break;
    Visit& above = visits_[path_.back()];
    above.low = std::min(above.low, visit.low);
    above.size += visit.size;
    if (visit.low < above.order) continue;
    ++above.pieces;
    above.parted += visit.size;
    above.largest = std::max(above.largest, visit.size);
    if (!whole_networks) close_block(node, path_.back());
  }
  if (whole_networks || visits_[root].size == 1) close_block(root, root);
  open_.clear();
}

void Blocks::find(const Lists& links, std::span<const Node> nodes, const std::vector<char>& in,
                  bool whole_networks) {
  for (const Node node : nodes) visits_[node].order = 0;
  members_.clear();
  blocks_.clear();
  count_ = 0;
  for (const Node node : nodes) {
    if (in[node] != 0 && visits_[node].order == 0) explore(links, node, in, whole_networks);
  }
}

bool Blocks::drop_far(const Lists& links, std::span<const Node> nodes, const NetworkRule& rule,
                      std::vector<char>& in) {
  open_.clear();
  for (const Node node : nodes) {
    visits_[node].low = node < rule.gateways ? 0 : no_gateway;
    if (node < rule.gateways) open_.push_back(node);
  }
  for (std::size_t at = 0; at < open_.size() && visits_[open_[at]].low < rule.max_hops; ++at) {
    for (const Node other : links[open_[at]]) {
      if (in[other] == 0 || visits_[other].low != no_gateway) continue;
      visits_[other].low = visits_[open_[at]].low + 1;
      open_.push_back(other);
    }
  }
  open_.clear();
  bool dropped = false;
  for (const Node node : nodes) {
    if (in[node] == 0 || visits_[node].low != no_gateway) continue;
    in[node] = 0;
    dropped = true;
  }
  return dropped;
}

bool Blocks::keep(const Lists& links, std::span<const Node> nodes, std::size_t fixed,
                  const NetworkRule& rule, std::vector<char>& in) {
  if (rule.networks == any_networks) return true;
  const bool counts_hops = rule.max_hops != no_gateway;
  if (counts_hops) drop_far(links, nodes, rule, in);
  if (counts_hops && !rule.survive) return true;
  find(links, nodes, in, !rule.survive);
  // Of each network the best block, by its gateways, its new sites and its size.
  using Rank = std::tuple<std::size_t, std::size_t, std::size_t, std::size_t>;
  std::vector<Rank> best;
  for (std::size_t i = 0; i < blocks_.size(); ++i) {
    const Block& block = blocks_[i];
    std::size_t gateways = 0;
    std::size_t added = 0;
    for (std::size_t at = block.begin; at < block.end; ++at) {
      gateways += rule.rooted && members_[at] < rule.gateways ? 1 : 0;
      added += members_[at] >= fixed ? 1 : 0;
    }
    if (i == 0 || block.root != blocks_[i - 1].root) best.emplace_back();
    best.back() =
        std::max(best.back(), {gateways, added, block.end - block.begin, blocks_.size() - i});
  }
  const std::size_t kept = std::min(best.size(), rule.networks);
  std::partial_sort(best.begin(), best.begin() + static_cast<std::ptrdiff_t>(kept), best.end(),
                    std::greater<>());
  const bool had_choice = kept > 0 && (!rule.rooted || (rule.survive && rule.gateways == 1)) &&
                          blocks_.size() > kept &&
                          std::get<1>(best[kept - 1]) <= (rule.survive ? 1U : 0U);
  for (const Node node : nodes) in[node] = 0;
  for (const Rank& rank : std::span(best).first(kept)) {
    const Block& block = blocks_[blocks_.size() - std::get<3>(rank)];
    for (std::size_t at = block.begin; at < block.end; ++at) in[members_[at]] = 1;
  }
  if (counts_hops && drop_far(links, nodes, rule, in)) return keep(links, nodes, fixed, rule, in);
  return !had_choice;
}

// The search starts at a gateway, and goes along the wire first.
std::size_t Blocks::count_cut_off_by(Node node, std::size_t gateways) const {
  const Visit& visit = visits_[node];
  const std::size_t others = visits_[visit.root].size - 1;
  if (visit.root >= gateways)
    return others - std::max<std::size_t>(visit.largest, others - visit.parted);
  return node == visit.root && gateways > 1 ? others - visits_[1].size : visit.parted;
}

std::vector<Blocks::Node> Blocks::cut_off_by(Node node, const Lists& links,
                                             std::size_t gateways) const {
  std::vector<bool> seen(links.size());
  seen[node] = true;
  std::vector<Node> lost;
  std::vector<Node> kept;
  for (const Node first : links[node]) {
    if (seen[first]) continue;
    seen[first] = true;
    std::vector<Node> piece = {first};
    for (std::size_t at = 0; at < piece.size(); ++at) {
      for (const Node other : links[piece[at]]) {
        if (!seen[other]) piece.push_back(other);
        seen[other] = true;
      }
    }
    if (visits_[node].root < gateways ? *std::min_element(piece.begin(), piece.end()) < gateways
                                      : piece.size() > kept.size())
      piece.swap(kept);
    lost.insert(lost.end(), piece.begin(), piece.end());
  }
  return lost;
}

}  // namespace cdcp::detail
