// Graphs of links. Failures are judged by taking each site out in turn.
#pragma once

#include "cdcp_oracle/sited.hpp"

namespace cdcp::oracle::sited {

using Finding = std::optional<Fault>;
using Centers = std::span<const Point>;
using Indices = std::vector<std::uint32_t>;

// The first `wired` sites are gateways, and all are joined to each other.
class Graph {
 public:
  Graph(std::size_t count, std::size_t wired);
  // With every link of at most `reach`.
  Graph(const Task& task, Centers centers, std::size_t wired, double reach);

  void link(std::uint32_t a, std::uint32_t b);
  // The site loses its links, and is in no piece.
  void fail(std::uint32_t site) { failed_[site] = true; }
  void mend(std::uint32_t site) { failed_[site] = false; }

  // For each site, the fewest links to one of these, or no_gateway.
  [[nodiscard]] Indices hops_to(Indices ends) const;
  [[nodiscard]] Indices hops() const;
  [[nodiscard]] bool is_within(std::optional<std::uint32_t> max_hops) const;
  [[nodiscard]] std::vector<Indices> pieces() const;  // in the order of their first sites
  [[nodiscard]] Indices cut_sites() const;

 private:
  std::vector<Indices> neighbours_;
  std::vector<bool> failed_;
  std::size_t wired_;
};

// The lengths of a minimum spanning tree, without the wires, ascending.
std::vector<double> link_lengths(const Task& task, Centers centers, std::size_t wired);

// Whether, for some length up to `reach`, all links of that length make networks that the task
// accepts. Networks stay apart only if the link between them is `clear` longer than that. If that
// is 0, a link that ties with that one may be used or not.
bool is_acceptable(const Task& task, Centers centers, std::size_t wired, double reach,
                   double clear);

}  // namespace cdcp::oracle::sited
