#include "methods/swaps/weighted_cover.hpp"

#include <algorithm>
#include <utility>
#include "support/assertion.hpp"

namespace cdcp::detail {

void WeightedCover::add_to_coverers(Witness w, std::int64_t change) {
  work_ += coverers_[w].size();
  for (const Site site : coverers_[w]) score_[site] += change;
}

void WeightedCover::add_witness(std::vector<Site> coverers) {
  constexpr std::size_t listing_work = 20;  // finding and storing an entry, beside reading it
  const auto w = static_cast<Witness>(tallies_.size());
  Tally& tally = tallies_.emplace_back();
  for (const Site site : coverers) {
    covered_by_[site].push_back(w);
    if (!is_chosen(site)) continue;
    ++tally.count;
    tally.sites ^= site;
  }
  work_ += listing_work * coverers.size();
  coverers_.push_back(std::move(coverers));
  if (tally.count == 1) score_[tally.sites] += tally.weight;
  if (tally.count > 0) return;
  uncovered_.insert(w);
  add_to_coverers(w, tally.weight);
}

std::int64_t WeightedCover::recount(Site site) const {
  std::int64_t score = 0;
  for (const Witness w : covered_by_[site]) {
    const auto is_other = [&](Site other) { return other != site && is_chosen(other); };
    if (std::none_of(coverers_[w].begin(), coverers_[w].end(), is_other))
      score += tallies_[w].weight;
  }
  return score;
}

void WeightedCover::add(Site site) {
  CDCP_ASSERT(!is_chosen(site) && score_[site] == recount(site));
  const std::int64_t gain = score_[site];
  chosen_.insert(site);
  work_ += covered_by_[site].size();
  for (const Witness w : covered_by_[site]) {
    Tally& tally = tallies_[w];
    if (tally.count == 1) score_[tally.sites] -= tally.weight;
    if (tally.count == 0) {
      uncovered_.erase(w);
      add_to_coverers(w, -tally.weight);
    }
    ++tally.count;
    tally.sites ^= site;
  }
  score_[site] = gain;
}

void WeightedCover::remove(Site site) {
  CDCP_ASSERT(is_chosen(site) && score_[site] == recount(site));
  const std::int64_t loss = score_[site];
  chosen_.erase(site);
  work_ += covered_by_[site].size();
  for (const Witness w : covered_by_[site]) {
    Tally& tally = tallies_[w];
    --tally.count;
    tally.sites ^= site;
    if (tally.count == 1) score_[tally.sites] += tally.weight;
    if (tally.count == 0) {
      uncovered_.insert(w);
      add_to_coverers(w, tally.weight);
    }
  }
  score_[site] = loss;
}

void WeightedCover::raise_weight(Witness uncovered) {
  ++tallies_[uncovered].weight;
  add_to_coverers(uncovered, 1);
}

}  // namespace cdcp::detail
