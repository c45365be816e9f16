// Builds a layout one path at a time: to the site that adds the most weight for each new center on
// the way. After every single center, the layout keeps the number of networks and the limit on
// hops.
#pragma once

#include <queue>
#include <span>
#include <vector>

#include "methods/anneal/live_graph.hpp"

namespace cdcp::detail {

class Greedy {
 public:
  using Node = Incidence::Node;

  // The `free` candidates cost nothing, as the fixed sites do. A `first` node begins a network.
  Greedy(const Incidence& model, std::span<const Node> free, Node first = Incidence::none);

  // False if no path adds weight within `most` new centers in all.
  bool grow(std::size_t most);
  // Adds the candidates that add nothing.
  void take_the_rest();
  // Adds paths round the cut sites, as far as there are any: the best for about so much work, and
  // then the nearest.
  void close_loops(double work);
  // After the model has gained some.
  void see_new_witnesses();

  [[nodiscard]] std::span<const Node> chosen() const { return graph_.chosen(); }
  // The sites in use as they came: each new one before the fixed ones that it links in.
  [[nodiscard]] std::span<const Node> order() const { return order_; }
  // The weight of the witnesses that lack a site; exactly 0 if none does.
  [[nodiscard]] double lacking() const { return short_ == 0 ? 0 : std::max(lacking_, 1e-300); }
  [[nodiscard]] double work() const { return work_; }

 private:
  static constexpr std::uint32_t far = ~0U;

  void find_components();
  [[nodiscard]] bool may_begin(Node node) const;
  [[nodiscard]] std::uint32_t price(Node node) const;
  [[nodiscard]] double key(Node node) const;
  void weigh(Node node);
  void offer(Node node);
  void relax(Node node);
  void begin(Node node);
  void bring(Node node);
  void enter(Node node);
  void count(Node node);
  bool go_round(Node cut, Node from, std::span<const Node> others);

  const Incidence& model_;
  LiveGraph graph_;
  std::vector<char> is_free_, in_;
  std::vector<Node> order_;
  std::vector<std::uint32_t> times_;  // that each witness is covered
  std::size_t short_ = 0;
  double lacking_ = 0;

  std::vector<double> gain_;  // at most
  double most_gain_ = 0;
  std::priority_queue<std::pair<double, Node>> offers_;

  // The cheapest known way to each node, and the hops along it.
  std::vector<std::uint32_t> cost_, hops_, dearest_in_cell_;
  std::vector<Node> parent_;
  std::vector<Node> towards_gateway_;  // by the fewest hops
  std::priority_queue<std::pair<std::uint32_t, Node>, std::vector<std::pair<std::uint32_t, Node>>,
                      std::greater<>>
      unrelaxed_;

  std::vector<Node> component_;
  std::vector<char> is_begun_;
  std::size_t networks_left_ = 0, spare_networks_ = 0;
  double work_ = 0;
};

}  // namespace cdcp::detail
