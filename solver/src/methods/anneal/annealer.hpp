// Simulated annealing over choices of candidates that obey the rule, for the score of the witnesses
// that they cover. A step moves one center, or while there are too few or too many, adds or takes
// one.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "methods/anneal/network_guard.hpp"
#include "methods/search/random.hpp"

namespace cdcp::detail {

class Annealer {
 public:
  using Node = Incidence::Node;

  // If `is_whole`, every witness is wanted: one that lacks a site scores ever more until it has
  // one.
  Annealer(const Incidence& model, bool is_whole, Random random);

  void start_from(std::span<const Node> chosen);
  // After the model has gained some.
  void see_new_witnesses();

  // Towards `count` centers. The heat is a share of what one site scores, and a whole cover has its
  // own.
  void step(std::size_t count, double heat);
  // Takes centers away, the least useful first, while no more than this weight lacks a site.
  void prune(double allowed);
  // Takes centers away down to `count`, whatever is cut off with them.
  void cut_down_to(std::size_t count);

  [[nodiscard]] std::span<const Node> chosen() const { return guard_.graph().chosen(); }
  // The weight of the witnesses that lack a site; exactly 0 if none does.
  [[nodiscard]] double lacking() const { return short_.empty() ? 0 : std::max(lacking_, 1e-300); }
  [[nodiscard]] double work() const { return work_ + guard_.work(); }

 private:
  [[nodiscard]] double worth(std::uint32_t witness, std::uint32_t times) const {
    return score_[witness] * credit_[std::min(times, 3U)];
  }
  double gain_of(Node node);
  double loss_of(Node node);
  double put(Node node);
  double lift(Node node);
  void list(std::uint32_t witness);
  bool change(Node leaving, Node coming, double spare);

  template <class List>
  auto any_of(const List& items) {
    return items[random_.below(items.size())];
  }
  double threshold(double delta, double temperature);
  Node candidate_near(Node node);
  Node candidate_for_gap();
  Node center_near(Node node);
  void shift(double temperature);
  void exchange(double temperature);
  void add_one();
  void take_one();
  std::vector<Node> by_loss();

  const Incidence& model_;
  NetworkGuard guard_;
  bool is_whole_;
  Random random_;
  std::array<double, 4> credit_ = {};  // for one more site, by the number that a witness has
  std::vector<double> score_;
  double all_scores_ = 0;
  std::vector<std::uint32_t> times_;
  std::vector<std::uint32_t> short_, place_in_short_;
  double lacking_ = 0, all_weights_ = 0;
  std::size_t steps_ = 0;
  double work_ = 0;
};

}  // namespace cdcp::detail
