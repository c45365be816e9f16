#include "methods/anneal/network_guard.hpp"

#include <algorithm>

#include "methods/anneal/tuning.hpp"

namespace cdcp::detail {

NetworkGuard::NetworkGuard(const Incidence& model)
    : model_(model),
      graph_(model),
      blocks_(model.size()),
      in_(model.size()),
      trial_(model.size()),
      hops_(model.size()) {}

void NetworkGuard::reset(std::span<const Node> chosen) {
  for (const Node node : graph_.nodes()) in_[node] = 0;
  while (!graph_.chosen().empty()) graph_.detach(graph_.chosen().back());
  for (const Node node : chosen) graph_.attach(node);
  for (const Node node : graph_.nodes()) in_[node] = 1;
  blocks_.keep(graph_.links(), graph_.nodes(), model_.fixed(), model_.rule(), in_);
  for (const Node node : chosen) {
    if (in_[node] == 0) graph_.detach(node);
  }
  asleep_ = static_cast<std::size_t>(
      std::count(in_.begin(), in_.begin() + static_cast<std::ptrdiff_t>(model_.fixed()), 0));
  is_small_ =
      graph_.nodes().size() <= anneal_tuning::whole_graph || graph_.nodes().size() - asleep_ < 4;
  work_ += 200 * static_cast<double>(graph_.nodes().size());
  for (const Node node : graph_.nodes()) hops_[node] = no_gateway;
  ball_.clear();
  for (Node node = 0; node < model_.rule().gateways; ++node) {
    hops_[node] = 0;
    ball_.push_back(node);
  }
  for (std::size_t at = 0; at < ball_.size(); ++at) {
    for (const Node other : graph_.links()[ball_[at]]) {
      if (in_[other] == 0 || hops_[other] != no_gateway) continue;
      hops_[other] = hops_[ball_[at]] + 1;
      ball_.push_back(other);
    }
  }
}

bool NetworkGuard::wakes(Node candidate) const {
  bool wakes = false;
  if (asleep_ > 0 && is_small_)
    graph_.for_each_link_of(candidate, [&](Node other) { wakes = wakes || in_[other] == 0; });
  return wakes;
}

// What most changes fail by, and is quick to see.
bool NetworkGuard::has_enough_links() const {
  const std::size_t least = model_.rule().survive ? 2 : 1;
  if (model_.rule().networks > 1 || graph_.chosen().size() < 4) return true;
  const auto has_enough = [&](Node node) {
    const std::vector<Node>& links = graph_.links()[node];
    return node < model_.fixed() || links.size() > least ||
           links.size() -
                   static_cast<std::size_t>(std::count(links.begin(), links.end(), leaving_)) >=
               least;
  };
  return (coming_ == Incidence::none || has_enough(coming_)) &&
         (leaving_ == Incidence::none || std::all_of(graph_.links()[leaving_].begin(),
                                                     graph_.links()[leaving_].end(), has_enough));
}

bool NetworkGuard::holds_as_a_whole() {
  for (const Node node : graph_.nodes()) trial_[node] = node == leaving_ ? 0 : 1;
  blocks_.keep(graph_.links(), graph_.nodes(), model_.fixed(), model_.rule(), trial_);
  work_ += 30 * static_cast<double>(graph_.nodes().size());
  bool holds = true;
  for (const Node node : graph_.nodes()) {
    if (node < model_.fixed() && trial_[node] != in_[node]) flips_.push_back(node);
    holds = holds && (node < model_.fixed() || node == leaving_ || trial_[node] != 0);
    trial_[node] = 0;
  }
  return holds;
}

bool NetworkGuard::keeps_hops() {
  const auto least_beside = [&](Node node) {
    std::uint32_t least = no_gateway;
    for (const Node other : graph_.links()[node]) {
      if (in_[other] != 0) least = std::min(least, hops_[other]);
    }
    return least;
  };
  if (coming_ != Incidence::none) {
    if (least_beside(coming_) >= model_.rule().max_hops) return false;
    hops_[coming_] = least_beside(coming_) + 1;
  }
  if (leaving_ == Incidence::none) return true;
  const std::vector<Node>& around = graph_.links()[leaving_];
  return std::all_of(around.begin(), around.end(), [&](Node node) {
    return in_[node] == 0 || hops_[node] <= hops_[leaving_] || least_beside(node) < hops_[node];
  });
}

// Whatever went through the node that leaves can go round it, if its neighbours are in one network
// of the nodes nearby, or under `survive` in one block.
bool NetworkGuard::holds_nearby() {
  const NetworkRule& rule = model_.rule();
  const Lists& links = graph_.links();
  const auto is_in = [&](Node node) { return in_[node] != 0; };
  if (coming_ != Incidence::none &&
      std::count_if(links[coming_].begin(), links[coming_].end(), is_in) < (rule.survive ? 2 : 1))
    return false;
  if (rule.max_hops != no_gateway && !keeps_hops()) return false;
  // With several networks that survive, a new site might join two by a single link.
  const Node middle =
      leaving_ == Incidence::none && rule.survive && rule.networks > 1 ? coming_ : leaving_;
  if (middle == Incidence::none || (rule.max_hops != no_gateway && !rule.survive)) return true;
  ball_.clear();
  const auto take = [&](Node node) {
    if (in_[node] == 0 || trial_[node] != 0 || node == middle) return;
    trial_[node] = 1;
    ball_.push_back(node);
  };
  std::for_each(links[middle].begin(), links[middle].end(), take);
  if (coming_ != Incidence::none && rule.survive && rule.networks > 1)
    std::for_each(links[coming_].begin(), links[coming_].end(), take);
  const std::vector<Node> around = ball_;
  bool holds = around.empty();
  std::size_t at = 0;
  for (std::size_t size = 10; !holds && at < ball_.size() && size <= anneal_tuning::whole_graph;
       size *= 4) {
    for (; at < ball_.size() && ball_.size() < around.size() + size; ++at)
      std::for_each(links[ball_[at]].begin(), links[ball_[at]].end(), take);
    blocks_.find(links, ball_, trial_, !rule.survive);
    work_ += 40 * static_cast<double>(ball_.size());
    blocks_.for_each_block([&](Node /*root*/, std::span<const Node> members) {
      holds = holds || std::all_of(around.begin(), around.end(), [&](Node node) {
                return std::find(members.begin(), members.end(), node) != members.end();
              });
    });
  }
  for (const Node node : ball_) trial_[node] = 0;
  return holds;
}

bool NetworkGuard::propose(Node leaving, Node coming) {
  leaving_ = leaving;
  coming_ = coming;
  flips_.clear();
  if (coming != Incidence::none) graph_.attach(coming);
  if (!model_.links_matter()) return true;
  work_ += 100;
  bool holds = has_enough_links();
  if (holds && is_small_) {
    holds = holds_as_a_whole();
  } else if (holds) {
    if (leaving != Incidence::none) in_[leaving] = 0;
    if (coming != Incidence::none) in_[coming] = 1;
    holds = holds_nearby();
    if (leaving != Incidence::none) in_[leaving] = 1;
    if (coming != Incidence::none) in_[coming] = 0;
  }
  if (!holds) cancel();
  return holds;
}

void NetworkGuard::commit() {
  for (const Node node : flips_) {
    in_[node] = in_[node] == 0 ? 1 : 0;
    asleep_ = in_[node] == 0 ? asleep_ + 1 : asleep_ - 1;
  }
  if (coming_ != Incidence::none) in_[coming_] = 1;
  if (leaving_ == Incidence::none) return;
  in_[leaving_] = 0;
  graph_.detach(leaving_);
}

void NetworkGuard::cancel() {
  if (coming_ != Incidence::none) graph_.detach(coming_);
}

}  // namespace cdcp::detail
