#include "methods/swaps/exhaustive.hpp"

#include <algorithm>
#include <bit>

namespace cdcp::detail {

Exhaustive::Exhaustive(const Discrete& model) : model_(model), links_(model.size()) {
  for (Discrete::Node node = 0; model.links_matter() && node < model.size(); ++node)
    model.for_each_link(node, [&](Discrete::Node other) { links_[node] |= Set{1} << other; });
}

void Exhaustive::add_witness(std::span<const Discrete::Node> coverers) {
  Set set = 0;
  for (const Discrete::Node node : coverers) set |= Set{1} << node;
  if (std::any_of(witnesses_.begin(), witnesses_.end(),
                  [&](Set other) { return (other & ~set) == 0; }))
    return;
  std::erase_if(witnesses_, [&](Set other) { return (set & ~other) == 0; });
  witnesses_.push_back(set);
}

Exhaustive::Set Exhaustive::around(Set nodes) const {
  Set near = nodes;
  for (; nodes != 0; nodes &= nodes - 1) near |= links_[std::countr_zero(nodes)];
  return near;
}

// Of one network more than the rule allows, two must be joined, so one of them but the last gains a
// neighbour. The result holds `chosen` if there are that many networks, and is empty otherwise.
Exhaustive::Set Exhaustive::ways_to_join(Set chosen) const {
  Set ways = chosen;
  Set rest = model_.links_matter() ? chosen : 0;
  for (std::size_t count = 0; rest != 0 && count < model_.networks(); ++count) {
    Set network = rest & (~rest + 1);
    for (Set before = 0; network != before; network = around(network) & chosen) before = network;
    ways |= around(network);
    rest &= ~network;
  }
  return rest == 0 ? 0 : ways;
}

// Any better choice holds one of `options`. Each that has been tried is banned from then on.
bool Exhaustive::extend(Set chosen, Set banned, std::size_t room) {
  left_ -= static_cast<double>(2 * witnesses_.size() + 50);
  const Set free = model_.group_count() == 0 ? 0 : ~Set{0} >> (max_nodes - model_.group_count());
  Set options = 0;
  Set claimed = 0;  // by witnesses that share no site, and so need one each
  std::size_t needed = 0;
  for (const Set witness : witnesses_) {
    if ((witness & chosen) != 0) continue;
    const Set left = witness & ~banned;
    if (left == 0) return false;
    if (options == 0 || std::popcount(left) < std::popcount(options)) options = left;
    if ((left & (claimed | free)) != 0) continue;
    claimed |= left;
    ++needed;
  }
  if (needed > room) return false;
  if (options == 0) options = ways_to_join(chosen);
  found_ = chosen;
  if (options == 0) return true;
  for (options &= ~(chosen | banned) & (room == 0 ? free : ~Set{0}); options != 0 && left_ > 0;
       options &= options - 1) {
    const Set node = options & (~options + 1);
    if (extend(chosen | node, banned, (node & free) != 0 ? room : room - 1)) return true;
    banned |= node;
  }
  return false;
}

Exhaustive::Outcome Exhaustive::cover_with(std::size_t k, double& work, double limit) {
  left_ = limit - work;
  const bool found = extend(0, 0, k);
  work = limit - left_;
  return found ? Outcome::found : left_ > 0 ? Outcome::impossible : Outcome::gave_up;
}

std::vector<Discrete::Node> Exhaustive::chosen() const {
  std::vector<Discrete::Node> nodes;
  for (Set set = found_; set != 0; set &= set - 1) nodes.push_back(std::countr_zero(set));
  return nodes;
}

}  // namespace cdcp::detail
