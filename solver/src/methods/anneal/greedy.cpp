#include "methods/anneal/greedy.hpp"

#include <algorithm>
#include <unordered_map>

#include <utility>
#include "certify/blocks.hpp"
#include "certify/keeping.hpp"
#include "geometry/disjoint_sets.hpp"
#include "methods/anneal/ears.hpp"
#include "methods/anneal/tuning.hpp"

namespace cdcp::detail {

Greedy::Greedy(const Incidence& model, std::span<const Node> free, Node first)
    : model_(model),
      graph_(model),
      is_free_(model.size()),
      in_(model.size()),
      gain_(model.size()),
      cost_(model.size(), far),
      hops_(model.size(), far),
      dearest_in_cell_(model.cell_count(), far),
      parent_(model.size(), Incidence::none),
      work_(2 * model.entries()) {
  const NetworkRule& rule = model.rule();
  std::fill_n(is_free_.begin(), model.fixed(), 1);
  for (const Node node : free) is_free_[node] = 1;
  if (model.links_matter() && !rule.rooted) find_components();
  if (rule.max_hops != no_gateway) {
    towards_gateway_.assign(model.size(), Incidence::none);
    const Hops hops =
        hops_within(model.problem().metric, model.places(), rule.gateways, model.link());
    for (const Link link : hops.links) {
      const bool is_outward = hops.count[link.from] < hops.count[link.to];
      towards_gateway_[is_outward ? link.to : link.from] = is_outward ? link.from : link.to;
    }
    // Some way to every node is known from the start, since a cheaper one may use up the hops.
    for (Node node = 0; node < model.size(); ++node) cost_[node] = hops.count[node];
    parent_ = towards_gateway_;
  }
  see_new_witnesses();
  for (Node node = 0; node < (model.links_matter() ? rule.gateways : model.fixed()); ++node) {
    hops_[node] = 0;
    count(node);
  }
  for (Node node = 0; model.links_matter() && node < rule.gateways; ++node) enter(node);
  if (first != Incidence::none && in_[first] == 0 && may_begin(first)) begin(first);
}

// One network is kept back for each of them.
void Greedy::find_components() {
  DisjointSets joined(model_.size());
  std::size_t components = model_.size();
  Problem as_trees = model_.problem();
  as_trees.rule.survive = false;
  const std::size_t networks = model_.rule().networks;
  networks_left_ = networks;
  component_.assign(model_.size(), 0);
  is_begun_.assign(model_.size(), 0);
  if (networks == 1) return;
  for (const Link link : links_within(as_trees, model_.places(), 0, model_.link()))
    components -= joined.unite(link.from, link.to) ? 1 : 0;
  for (Node node = 0; node < model_.size(); ++node) component_[node] = joined.find(node);
  spare_networks_ = components > networks ? networks : networks - components;
  work_ += 1500 * static_cast<double>(model_.size());
}

bool Greedy::may_begin(Node node) const {
  return !model_.links_matter() ||
         (networks_left_ > 0 && (spare_networks_ > 0 || is_begun_[component_[node]] == 0));
}

std::uint32_t Greedy::price(Node node) const {
  return may_begin(node) ? (is_free_[node] != 0 ? 0 : 1) : cost_[node];
}

double Greedy::key(Node node) const {
  return price(node) == far ? 0 : gain_[node] / (price(node) + 0.01);
}

void Greedy::weigh(Node node) {
  const std::uint32_t need = model_.problem().demand.need;
  gain_[node] = 0;
  for (const std::uint32_t w : model_.covered_by(node))
    gain_[node] += times_[w] < need ? model_.weights()[w] * (1 + times_[w]) : 0;
  work_ += static_cast<double>(model_.covered_by(node).size() + 50);
}

void Greedy::offer(Node node) {
  if (in_[node] == 0 && key(node) > 0) offers_.emplace(key(node), node);
}

void Greedy::see_new_witnesses() {
  std::vector<Node> touched;
  std::vector<bool> is_touched(model_.size());
  for (auto w = static_cast<std::uint32_t>(times_.size()); w < model_.weights().size(); ++w) {
    const std::span<const Node> coverers = model_.coverers(w);
    times_.push_back(static_cast<std::uint32_t>(std::count_if(
        coverers.begin(), coverers.end(), [&](Node node) { return in_[node] != 0; })));
    if (times_[w] >= model_.problem().demand.need) continue;
    ++short_;
    lacking_ += model_.weights()[w];
    for (const Node node : coverers) {
      if (!is_touched[node]) touched.push_back(node);
      is_touched[node] = true;
    }
  }
  for (const Node node : touched) {
    weigh(node);
    most_gain_ = std::max(most_gain_, gain_[node]);
    offer(node);
  }
}

void Greedy::relax(Node node) {
  if (hops_[node] >= model_.rule().max_hops) return;
  for (const std::uint32_t cell : model_.cells_around(node)) {
    // A fixed site counts as dearer by one, since it can be had for the cost of its neighbour.
    if (dearest_in_cell_[cell] <= cost_[node] + 1) continue;
    std::uint32_t dearest = 0;
    for (const Node other : model_.members(cell)) {
      const std::uint32_t toll = is_free_[other] != 0 ? 0 : 1;
      const bool is_first = hops_[other] == far;
      if ((cost_[node] + toll < cost_[other] || is_first) && model_.are_linked(node, other)) {
        cost_[other] = cost_[node] + toll;
        hops_[other] = hops_[node] + 1;
        parent_[other] = node;
        unrelaxed_.emplace(cost_[other], other);
        offer(other);
        work_ += 100;
      }
      dearest = std::max(dearest, hops_[other] == far ? far : cost_[other] + 1 - toll);
    }
    dearest_in_cell_[cell] = dearest;
    work_ += 2 * static_cast<double>(model_.members(cell).size());
  }
}

void Greedy::count(Node node) {
  in_[node] = 1;
  cost_[node] = 0;
  order_.push_back(node);
  for (const std::uint32_t w : model_.covered_by(node)) {
    if (++times_[w] != model_.problem().demand.need) continue;
    --short_;
    lacking_ -= model_.weights()[w];
  }
}

// The node is in use. It links fixed sites in, and shortens the way of others.
void Greedy::enter(Node node) {
  const bool counts_hops = model_.rule().max_hops != no_gateway;
  std::vector<Node> wave = {node};
  for (std::size_t at = 0; at < wave.size(); ++at) {
    const Node from = wave[at];
    unrelaxed_.emplace(0, from);
    if (hops_[from] >= model_.rule().max_hops) continue;
    for (const Node other : graph_.links()[from]) {
      if (in_[other] != 0 && !(counts_hops && hops_[from] + 1 < hops_[other])) continue;
      if (in_[other] == 0) count(other);
      hops_[other] = hops_[from] + 1;
      wave.push_back(other);
    }
  }
}

void Greedy::begin(Node node) {
  if (node >= model_.fixed()) graph_.attach(node);
  hops_[node] = 0;
  count(node);
  if (!model_.links_matter()) return;
  const std::vector<Node>& links = graph_.links()[node];
  if (std::none_of(links.begin(), links.end(), [&](Node other) { return in_[other] != 0; })) {
    --networks_left_;
    spare_networks_ -= is_begun_[component_[node]] != 0 ? 1 : 0;
    is_begun_[component_[node]] = 1;
  }
  enter(node);
}

// A node beside those in use. If that way has too many hops, it takes the one with the fewest.
void Greedy::bring(Node node) {
  const auto hops_of = [&](Node one) {
    std::uint32_t least = far;
    const auto see = [&](Node other) {
      if (in_[other] != 0) least = std::min(least, hops_[other] + 1);
    };
    if (one < model_.fixed()) {
      std::for_each(graph_.links()[one].begin(), graph_.links()[one].end(), see);
    } else {
      graph_.for_each_link_of(one, see);
    }
    return least;
  };
  std::vector<Node> path = {node};
  if (in_[node] == 0 && hops_of(node) > model_.rule().max_hops) {
    while (towards_gateway_[path.back()] != Incidence::none)
      path.push_back(towards_gateway_[path.back()]);
  }
  for (; !path.empty(); path.pop_back()) {
    const Node next = path.back();
    if (in_[next] != 0) continue;
    const std::uint32_t hops = hops_of(next);
    if (hops == far || hops > model_.rule().max_hops) return;
    hops_[next] = hops;
    if (next >= model_.fixed()) graph_.attach(next);
    count(next);
    enter(next);
  }
}

bool Greedy::grow(std::size_t most) {
  while (short_ > 0) {
    // Ways are followed only as far as they might lead to a better offer.
    if (!unrelaxed_.empty() && (offers_.empty() || unrelaxed_.top().first == 0 ||
                                most_gain_ / (unrelaxed_.top().first + 1) > offers_.top().first)) {
      const auto [cost, node] = unrelaxed_.top();
      unrelaxed_.pop();
      if (cost == cost_[node]) relax(node);
      continue;
    }
    if (offers_.empty()) break;
    const auto [stale, node] = offers_.top();
    offers_.pop();
    if (in_[node] != 0) continue;
    weigh(node);
    if (key(node) < stale) {
      offer(node);
      continue;
    }
    std::vector<Node> path = {node};
    while (!may_begin(node) && in_[parent_[path.back()]] == 0) path.push_back(parent_[path.back()]);
    const auto added =
        std::count_if(path.begin(), path.end(), [&](Node next) { return next >= model_.fixed(); });
    if (chosen().size() + static_cast<std::size_t>(added) > most) {
      if (chosen().size() >= most) break;
      continue;
    }
    if (may_begin(node)) begin(node);
    for (; !path.empty(); path.pop_back()) bring(path.back());
    return true;
  }
  return false;
}

void Greedy::take_the_rest() {
  for (std::size_t before = far; before != order_.size();) {
    before = order_.size();
    while (!unrelaxed_.empty()) {
      const Node node = unrelaxed_.top().second;
      unrelaxed_.pop();
      bring(node);
      relax(node);
    }
    for (Node node = 0; node < model_.size(); ++node) {
      if (in_[node] == 0 && model_.links_matter()) bring(node);
      if (in_[node] == 0 && may_begin(node)) begin(node);
    }
  }
}

// Dijkstra's search, in which a site in use is much cheaper than another. True if it added any.
bool Greedy::go_round(Node cut, Node from, std::span<const Node> others) {
  constexpr std::uint32_t toll = 8;
  std::unordered_map<Node, Node> came_from = {{from, from}, {cut, cut}};
  decltype(unrelaxed_) open;
  Node end = Incidence::none;
  for (open.emplace(0, from); !open.empty() && end == Incidence::none;) {
    const std::uint32_t cost = open.top().first;
    const Node node = open.top().second;
    open.pop();
    const auto reach = [&](Node other) {
      if (!came_from.try_emplace(other, node).second) return;
      if (std::find(others.begin(), others.end(), other) != others.end()) end = other;
      open.emplace(cost + (in_[other] != 0 ? 1 : toll), other);
    };
    std::for_each(graph_.links()[node].begin(), graph_.links()[node].end(), reach);
    if (end != Incidence::none) break;
    for (const std::uint32_t cell : model_.cells_around(node)) {
      for (const Node other : model_.members(cell)) {
        if (std::max(node, other) >= model_.fixed() && model_.are_linked(node, other)) reach(other);
      }
      work_ += 8 * static_cast<double>(model_.members(cell).size());
    }
  }
  const std::size_t before = order_.size();
  for (; end != Incidence::none && end != from; end = came_from[end]) bring(end);
  return order_.size() > before;
}

void Greedy::close_loops(double work) {
  for (const double limit = work_ + work; model_.rule().survive && work_ < limit;) {
    const std::size_t before = order_.size();
    for (const Node node : best_ear(model_, graph_, in_, work_)) bring(node);
    if (order_.size() == before) break;
  }
  Blocks blocks(model_.size());
  for (bool added = model_.rule().survive; std::exchange(added, false);) {
    blocks.find(graph_.links(), graph_.nodes(), in_);
    std::vector<Node> cuts;
    for (const Node node : order_) {
      if (blocks.pieces_without(node) > 1) cuts.push_back(node);
    }
    for (const Node cut : cuts) {
      if (blocks.pieces_without(cut) < 2) continue;
      std::vector<Node> around = graph_.links()[cut];
      std::erase_if(around, [&](Node node) { return in_[node] == 0; });
      const std::size_t before = order_.size();
      for (std::size_t i = 1; i < around.size(); ++i)
        added = go_round(cut, around[i], std::span(around).first(i)) || added;
      if (order_.size() > before && order_.size() <= 8 * anneal_tuning::whole_graph)
        blocks.find(graph_.links(), graph_.nodes(), in_);
    }
  }
}

}  // namespace cdcp::detail
