#include "methods/anneal/ears.hpp"

#include <algorithm>
#include <map>

#include "certify/survival.hpp"

namespace cdcp::detail {
namespace {

class EarSearch {
 public:
  using Node = Incidence::Node;

  EarSearch(const Incidence& model, const LiveGraph& graph, const std::vector<char>& in)
      : model_(model), graph_(graph), in_(in), ways_(model.size()), trees_(model.size()) {}

  std::vector<Node> find(double& work) {
    Loops loops = loops_in_use();
    begin_ways();
    for (std::size_t at = 0; at < reached_.size();) work += extend(reached_[at++]);
    double best = 0;
    std::vector<Node> path;
    for (const auto& [ends, ear] : ears_) {
      if (trees_.find(ends.first) != trees_.find(ends.second)) continue;
      const double worth = static_cast<double>(loops.gain({ends.first, ends.second})) / ear.length;
      if (worth <= best) continue;
      best = worth;
      path.clear();
      for (Node node : {ear.one, ear.other}) {
        for (; node != Incidence::none; node = ways_[node].before) path.push_back(node);
      }
    }
    std::stable_sort(path.begin(), path.end(),
                     [&](Node a, Node b) { return ways_[a].length < ways_[b].length; });
    return path;
  }

 private:
  // The shortest from a site in use.
  struct Way {
    Node source = Incidence::none, before = Incidence::none;
    std::uint32_t length = 0;
  };
  struct Ear {
    std::uint32_t length;
    Node one, other;  // where the ways from its ends meet
  };

  Loops loops_in_use() {
    std::vector<Link> forest;
    std::vector<Link> rest;
    for (const Node node : graph_.nodes()) {
      for (const Node other : graph_.links()[node]) {
        if (in_[node] != 0 && in_[other] != 0 && node < other)
          (trees_.unite(node, other) ? forest : rest).push_back({node, other});
      }
    }
    Loops loops(model_.size(), forest);
    for (const Link link : rest) loops.add(link);
    return loops;
  }

  void offer(Node from, Node to, const Ear& ear) {
    if (from == to) return;
    Ear& known = ears_.try_emplace(std::minmax(from, to), ear).first->second;
    if (ear.length < known.length) known = ear;
  }

  // A way starts at the end of a branch, if there is a choice.
  void begin_ways() {
    for (auto node = static_cast<Node>(model_.fixed()); node < model_.size(); ++node) {
      if (in_[node] != 0) continue;
      std::vector<Node> around;
      graph_.for_each_link_of(node, [&](Node other) {
        if (in_[other] != 0) around.push_back(other);
      });
      if (around.empty()) continue;
      const Node source = *std::min_element(around.begin(), around.end(), [&](Node a, Node b) {
        return graph_.links()[a].size() < graph_.links()[b].size();
      });
      for (const Node other : around) offer(source, other, {1, node, Incidence::none});
      ways_[node] = {source, Incidence::none, 1};
      reached_.push_back(node);
    }
  }

  // Returns the work.
  double extend(Node node) {
    const Way way = ways_[node];
    std::size_t seen = 0;
    std::vector<Node> met = {way.source};
    for (const std::uint32_t cell : model_.cells_around(node)) {
      seen += model_.members(cell).size();
      for (const Node other : model_.members(cell)) {
        Way& next = ways_[other];
        if (in_[other] != 0 || next.source == way.source || !model_.are_linked(node, other))
          continue;
        if (next.length == 0) {
          next = {way.source, node, way.length + 1};
          reached_.push_back(other);
        } else if (std::find(met.begin(), met.end(), next.source) == met.end()) {
          met.push_back(next.source);
          offer(way.source, next.source, {way.length + next.length, node, other});
        }
      }
    }
    return static_cast<double>(seen) + 200;
  }

  const Incidence& model_;
  const LiveGraph& graph_;
  const std::vector<char>& in_;
  std::vector<Way> ways_;
  std::vector<Node> reached_;
  DisjointSets trees_;
  std::map<std::pair<Node, Node>, Ear> ears_;
};

}  // namespace

std::vector<Incidence::Node> best_ear(const Incidence& model, const LiveGraph& graph,
                                      const std::vector<char>& in, double& work) {
  return EarSearch(model, graph, in).find(work);
}

}  // namespace cdcp::detail
