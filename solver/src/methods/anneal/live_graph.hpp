// The links among the fixed sites and the candidates that are chosen, as those come and go.
#pragma once

#include <span>
#include <vector>

#include "methods/anneal/incidence.hpp"

namespace cdcp::detail {

class LiveGraph {
 public:
  using Node = Incidence::Node;
  explicit LiveGraph(const Incidence& model);

  void attach(Node candidate);
  void detach(Node candidate);

  [[nodiscard]] bool has(Node node) const { return position_[node] != Incidence::none; }
  // The fixed sites in their order, and then the chosen ones.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  [[nodiscard]] std::span<const Node> chosen() const { return nodes().subspan(model_.fixed()); }
  [[nodiscard]] const Lists& links() const { return links_; }

  // Calls visit(other) for each of its nodes that a candidate links to.
  template <class Visit>
  void for_each_link_of(Node candidate, Visit visit) const {
    for (const std::uint32_t cell : model_.cells_around(candidate)) {
      for (const Node other : by_cell_[cell]) {
        if (model_.are_linked(candidate, other)) visit(other);
      }
    }
  }

 private:
  const Incidence& model_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> position_;
  Lists links_, by_cell_;
};

}  // namespace cdcp::detail
