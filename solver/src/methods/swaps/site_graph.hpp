// The links among a changing choice of nodes. It knows nothing of what they cover.
#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include "methods/swaps/discrete.hpp"

namespace cdcp::detail {

class SiteGraph {
 public:
  using Site = std::uint32_t;

  // The model must outlive the graph.
  explicit SiteGraph(const Discrete& model);

  // Appends to `attached` the fixed sites that it links to, and that are not chosen yet.
  void add(Site site, std::vector<Site>& attached);
  void remove(Site site);

  [[nodiscard]] bool is_linked_to_chosen(Site site) const { return chosen_near_[site] > 0; }

  // Sites that, once added, bring the chosen ones down to the rule's number of networks, or as near
  // as links allow. The shortest chains come first (Mehlhorn's Steiner tree, 1988).
  [[nodiscard]] std::vector<Site> relays(std::span<const Site> chosen);

  // The sites that are not chosen, and that link to all that the chosen `site` links to.
  void find_substitutes(Site site, std::vector<Site>& substitutes);

  // What removing a site would do. A piece with no new site falls away, and its losses count.
  struct Cut {
    int pieces = 0;  // with a new site, that its network would fall into
    std::int64_t loss = 0;
  };
  struct Network {
    std::size_t begin;  // a range of members()
    std::size_t end;
    bool has_new;
    std::int64_t loss;
  };
  // Finds the networks and cut vertices (Hopcroft and Tarjan, 1973). `loss` is indexed by site.
  void analyse(std::span<const Site> chosen, std::span<const std::int64_t> loss);
  [[nodiscard]] const Cut& cut(Site site) const { return visits_[site].cut; }
  [[nodiscard]] const std::vector<Network>& networks() const { return networks_; }
  [[nodiscard]] const std::vector<Site>& members() const { return members_; }

  // Cut::pieces by a walk from each of its neighbours, for assertions.
  [[nodiscard]] int count_pieces(Site site) const;

  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  struct Visit {
    std::uint32_t order = 0;  // from 1; 0 if it has not been visited
    std::uint32_t low = 0;
    std::uint32_t next = 0;  // of its links
    bool has_new = false;    // in its subtree
    std::int64_t loss = 0;   // of its subtree
    Cut cut;
  };

  template <class Call>
  void for_each_link(Site site, Call call);
  void explore(Site root, std::span<const std::int64_t> loss);

  const Discrete& model_;
  std::vector<bool> is_chosen_;
  std::vector<std::uint32_t> chosen_near_;
  std::vector<std::vector<Site>> links_;  // between chosen sites
  std::vector<Visit> visits_;
  std::vector<Site> path_;
  std::vector<Site> members_;
  std::vector<Network> networks_;
  std::size_t work_ = 0;
};

}  // namespace cdcp::detail
