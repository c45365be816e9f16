// Chooses few sites that cover all witnesses and obey a link rule. It swaps one site at a time
// under a tabu rule, and raises the weight of witnesses that stay uncovered (Zhang and others,
// IJCAI 2020). The choice always obeys the link rule: a site comes in with the relays that it
// needs, and one that holds a network together stays.
//
// Fixed sites are free. Every witness needs a coverer, and links must be able to bring all coverers
// into the rule's number of networks.
#pragma once

#include <optional>

#include "methods/run.hpp"
#include "methods/search/random.hpp"
#include "methods/swaps/site_graph.hpp"
#include "methods/swaps/weighted_cover.hpp"

namespace cdcp::detail {

class SwapSearch {
 public:
  using Site = std::uint32_t;

  // The model must outlive the search.
  explicit SwapSearch(const Discrete& model);

  void add_witness(std::vector<Site> coverers) { cover_.add_witness(std::move(coverers)); }
  // The given sites, and the fixed ones that cover something.
  void start_from(std::span<const Site> sites);

  // Covers every witness, with as many sites as that takes.
  void cover_greedily();
  // Covers every witness with at most k new sites. False if work() passed the limit first.
  bool cover_with(std::size_t k, double work_limit, Random& random, Run& run);

  [[nodiscard]] const std::vector<Site>& chosen() const { return cover_.chosen(); }
  [[nodiscard]] bool is_chosen(Site site) const { return cover_.is_chosen(site); }
  [[nodiscard]] bool is_covered() const { return cover_.uncovered().empty(); }
  [[nodiscard]] double work() const;

 private:
  void add(Site site);
  void remove(Site site);
  void connect();
  void slide(Point towards, Random& random);
  void drop_spare_networks();
  [[nodiscard]] bool needs_no_relay(Site site) const;
  [[nodiscard]] bool is_removable(Site site) const;
  [[nodiscard]] std::int64_t loss(Site site) const;
  [[nodiscard]] bool is_tabu(Site site) const { return free_at_[site] > step_; }
  [[nodiscard]] std::optional<Site> cheapest();
  [[nodiscard]] Site best_entrant(WeightedCover::Witness w, Random& random);

  const Discrete& model_;
  WeightedCover cover_;
  std::optional<SiteGraph> graph_;  // none if links cannot matter
  std::size_t new_count_ = 0;
  std::size_t networks_with_new_ = 0;
  std::uint64_t step_ = 0;
  std::vector<std::uint64_t> free_at_;  // the step at which a site may change again
  std::vector<std::int64_t> relief_;
  std::vector<Site> relieved_;
  std::vector<Site> attached_;
  std::vector<Site> substitutes_;
  std::size_t work_ = 0;
};

}  // namespace cdcp::detail
