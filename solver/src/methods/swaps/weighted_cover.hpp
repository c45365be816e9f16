// The bookkeeping of weighted set covering: which witnesses a choice of sites leaves uncovered, and
// what weight adding or removing each site would gain or lose. Every change is incremental.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace cdcp::detail {

// A set of small integers, with constant-time changes and a dense list of its members.
class IndexSet {
 public:
  [[nodiscard]] bool contains(std::uint32_t i) const {
    return i < place_.size() && place_[i] != absent;
  }
  [[nodiscard]] const std::vector<std::uint32_t>& members() const { return members_; }

  void insert(std::uint32_t i) {
    if (i >= place_.size()) place_.resize(i + std::size_t{1}, absent);
    place_[i] = static_cast<std::uint32_t>(members_.size());
    members_.push_back(i);
  }
  void erase(std::uint32_t i) {
    members_[place_[i]] = members_.back();
    place_[members_.back()] = place_[i];
    members_.pop_back();
    place_[i] = absent;
  }

 private:
  static constexpr std::uint32_t absent = ~0U;
  std::vector<std::uint32_t> members_;
  std::vector<std::uint32_t> place_;
};

class WeightedCover {
 public:
  using Site = std::uint32_t;
  using Witness = std::uint32_t;

  explicit WeightedCover(std::size_t sites) : covered_by_(sites), score_(sites) {}

  void add_witness(std::vector<Site> coverers);
  void add(Site site);
  void remove(Site site);
  void raise_weight(Witness uncovered);

  [[nodiscard]] bool is_chosen(Site site) const { return chosen_.contains(site); }
  [[nodiscard]] const std::vector<Site>& chosen() const { return chosen_.members(); }
  [[nodiscard]] const std::vector<Witness>& uncovered() const { return uncovered_.members(); }
  [[nodiscard]] bool is_uncovered(Witness w) const { return tallies_[w].count == 0; }
  [[nodiscard]] const std::vector<Site>& coverers(Witness w) const { return coverers_[w]; }
  [[nodiscard]] bool covers_any(Site site) const { return !covered_by_[site].empty(); }

  // For a chosen site, the weight that it alone covers. For another, the weight that it would add.
  [[nodiscard]] std::span<const std::int64_t> scores() const { return score_; }

  // Calls relieve(chosen, weight) for each witness of `site` that one chosen site covers alone.
  template <class Relieve>
  void for_each_relief(Site site, Relieve relieve) {
    work_ += covered_by_[site].size();
    for (const Witness w : covered_by_[site]) {
      const Tally& tally = tallies_[w];
      if (tally.count == 1) relieve(tally.sites, tally.weight);
    }
  }

  // In list entries read.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  struct Tally {
    std::uint32_t count = 0;  // of the chosen sites that cover it
    Site sites = 0;           // their exclusive or, which names the last one
    std::int64_t weight = 1;
  };

  [[nodiscard]] std::int64_t recount(Site site) const;  // its score, the slow way
  void add_to_coverers(Witness w, std::int64_t change);

  std::vector<std::vector<Witness>> covered_by_;
  std::vector<std::vector<Site>> coverers_;
  std::vector<Tally> tallies_;
  std::vector<std::int64_t> score_;
  IndexSet chosen_;
  IndexSet uncovered_;
  std::size_t work_ = 0;
};

}  // namespace cdcp::detail
