// Tries every choice among a few dozen nodes, but for those that it can rule out.
#pragma once

#include <cstdint>
#include <vector>

#include "methods/swaps/discrete.hpp"

namespace cdcp::detail {

class Exhaustive {
 public:
  static constexpr std::size_t max_nodes = 64;

  explicit Exhaustive(const Discrete& model);

  void add_witness(std::span<const Discrete::Node> coverers);

  enum class Outcome { found, impossible, gave_up };
  // At most k new sites that cover every witness and obey the rule. Adds to `work`, up to the
  // limit.
  Outcome cover_with(std::size_t k, double& work, double limit);

  [[nodiscard]] std::vector<Discrete::Node> chosen() const;

 private:
  using Set = std::uint64_t;

  [[nodiscard]] Set around(Set nodes) const;
  [[nodiscard]] Set ways_to_join(Set chosen) const;
  bool extend(Set chosen, Set banned, std::size_t room);

  const Discrete& model_;
  std::vector<Set> links_;
  std::vector<Set> witnesses_;  // none holds another
  Set found_ = 0;
  double left_ = 0;
};

}  // namespace cdcp::detail
