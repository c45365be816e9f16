#include "methods/anneal/live_graph.hpp"

#include <algorithm>

#include "certify/blocks.hpp"

namespace cdcp::detail {
namespace {

void erase_one(std::vector<std::uint32_t>& list, std::uint32_t item) {
  *std::find(list.rbegin(), list.rend(), item) = list.back();
  list.pop_back();
}

}  // namespace

LiveGraph::LiveGraph(const Incidence& model)
    : model_(model),
      position_(model.size(), Incidence::none),
      links_(lists_of(model.size(), model.fixed_links())),
      by_cell_(model.cell_count()) {
  for (Node node = 0; node < model.fixed(); ++node) {
    position_[node] = node;
    nodes_.push_back(node);
    if (model.links_matter()) by_cell_[model.cell_of(node)].push_back(node);
  }
}

void LiveGraph::attach(Node candidate) {
  position_[candidate] = static_cast<std::uint32_t>(nodes_.size());
  nodes_.push_back(candidate);
  if (!model_.links_matter()) return;
  for_each_link_of(candidate, [&](Node other) {
    links_[candidate].push_back(other);
    links_[other].push_back(candidate);
  });
  by_cell_[model_.cell_of(candidate)].push_back(candidate);
}

void LiveGraph::detach(Node candidate) {
  const Node last = nodes_.back();
  nodes_[position_[candidate]] = last;
  position_[last] = position_[candidate];
  position_[candidate] = Incidence::none;
  nodes_.pop_back();
  if (!model_.links_matter()) return;
  for (const Node other : links_[candidate]) erase_one(links_[other], candidate);
  links_[candidate].clear();
  erase_one(by_cell_[model_.cell_of(candidate)], candidate);
}

}  // namespace cdcp::detail
