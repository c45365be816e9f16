#include "methods/swaps/swap_search.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include "methods/swaps/tuning.hpp"
#include "support/assertion.hpp"

namespace cdcp::detail {
namespace {

constexpr std::int64_t no_loss_known = std::numeric_limits<std::int32_t>::max();
constexpr std::size_t overhead_work = 200;  // besides the list entries that a step reads
constexpr std::size_t scan_work = 3;        // of a chosen site, in finding the cheapest
constexpr double poll_interval = 1e6;       // of work; about a millisecond

}  // namespace

SwapSearch::SwapSearch(const Discrete& model)
    : model_(model), cover_(model.size()), free_at_(model.size()), relief_(model.size()) {
  if (model.links_matter()) graph_.emplace(model);
}

double SwapSearch::work() const {
  return static_cast<double>(work_ + cover_.work() + (graph_ ? graph_->work() : 0));
}

// Fixed sites come along with any site that links to them.
void SwapSearch::add(Site site) {
  for (attached_ = {site}; !attached_.empty();) {
    const Site next = attached_.back();
    attached_.pop_back();
    if (cover_.is_chosen(next)) continue;
    cover_.add(next);
    if (model_.is_new(next)) ++new_count_;
    if (graph_) graph_->add(next, attached_);
  }
}

void SwapSearch::remove(Site site) {
  cover_.remove(site);
  if (model_.is_new(site)) --new_count_;
  if (graph_) graph_->remove(site);
}

void SwapSearch::connect() {
  if (!graph_) return;
  for (const Site relay : graph_->relays(chosen())) add(relay);
}

// Leaves the graph analysed.
void SwapSearch::drop_spare_networks() {
  if (!graph_) return;
  graph_->analyse(chosen(), cover_.scores());
  std::vector<SiteGraph::Network> spare;
  for (const SiteGraph::Network& network : graph_->networks()) {
    if (!network.has_new) spare.push_back(network);
  }
  const std::size_t count = graph_->networks().size();
  networks_with_new_ = count - spare.size();
  if (count <= model_.networks()) return;
  std::stable_sort(spare.begin(), spare.end(),
                   [](const auto& a, const auto& b) { return a.loss < b.loss; });
  spare.resize(std::min(spare.size(), count - model_.networks()));
  for (const SiteGraph::Network& network : spare) {
    for (std::size_t i = network.begin; i < network.end; ++i) remove(graph_->members()[i]);
  }
  graph_->analyse(chosen(), cover_.scores());
}

void SwapSearch::start_from(std::span<const Site> sites) {
  for (Site site = 0; site < model_.group_count(); ++site) {
    // With no graph, no link would bring the others along.
    if (!graph_ || cover_.covers_any(site)) add(site);
  }
  for (const Site site : sites) add(site);
}

bool SwapSearch::needs_no_relay(Site site) const {
  return !graph_ || graph_->is_linked_to_chosen(site) || networks_with_new_ < model_.networks();
}

bool SwapSearch::is_removable(Site site) const {
  return model_.is_new(site) &&
         (!graph_ || networks_with_new_ + static_cast<std::size_t>(graph_->cut(site).pieces) <=
                         model_.networks() + 1);
}

std::int64_t SwapSearch::loss(Site site) const {
  return cover_.scores()[site] + (graph_ ? graph_->cut(site).loss : 0);
}

// The removable site that loses least, and of those the oldest. A tabu one is the last resort.
std::optional<SwapSearch::Site> SwapSearch::cheapest() {
  work_ += scan_work * chosen().size();
  const auto rank = [&](Site site) {
    return std::tuple(is_tabu(site), loss(site), free_at_[site]);
  };
  std::optional<Site> best;
  for (const Site site : chosen()) {
    if (is_removable(site) && (!best || rank(site) < rank(*best))) best = site;
  }
  return best;
}

void SwapSearch::cover_greedily() {
  std::vector<WeightedCover::Witness> open = cover_.uncovered();
  std::sort(open.begin(), open.end());
  // Growing the network from its edge takes fewer sites than covering first and linking afterwards.
  const auto rank = [&](Site site) {
    return std::tuple(!graph_ || graph_->is_linked_to_chosen(site), cover_.scores()[site]);
  };
  for (const WeightedCover::Witness w : open) {
    if (!cover_.is_uncovered(w)) continue;
    const std::vector<Site>& coverers = cover_.coverers(w);
    add(*std::max_element(coverers.begin(), coverers.end(),
                          [&](Site a, Site b) { return rank(a) < rank(b); }));
  }
  connect();
}

// The coverer that gains the most, less what the site that then leaves would lose.
SwapSearch::Site SwapSearch::best_entrant(WeightedCover::Witness w, Random& random) {
  const std::optional<Site> leaver = cheapest();
  const std::int64_t least_loss = leaver && !is_tabu(*leaver) ? loss(*leaver) : no_loss_known;
  Site best = 0;
  std::tuple<bool, bool, std::int64_t> best_rank;
  std::size_t ties = 0;
  for (const Site site : cover_.coverers(w)) {
    const bool allowed = !is_tabu(site);
    const bool linked = needs_no_relay(site);
    const std::int64_t gain = cover_.scores()[site];
    if (ties > 0 && std::tuple(allowed, linked, gain) < best_rank) continue;
    cover_.for_each_relief(site, [&](Site other, std::int64_t weight) {
      if (relief_[other] == 0) relieved_.push_back(other);
      relief_[other] += weight;
    });
    std::int64_t lost = !model_.is_new(site) ? 0 : least_loss;
    for (const Site other : relieved_) {
      if (!is_tabu(other) && is_removable(other))
        lost = std::min(lost, loss(other) - relief_[other]);
      relief_[other] = 0;
    }
    work_ += scan_work * (relieved_.size() + 1);
    relieved_.clear();
    const std::tuple rank(allowed, linked, gain - lost);
    if (ties > 0 && rank < best_rank) continue;
    ties = ties > 0 && rank == best_rank ? ties + 1 : 1;
    best_rank = rank;
    if (ties == 1 || random.below(ties) == 0) best = site;
  }
  return best;
}

// In a chain, every site but the ends holds the network together, and no swap moves it. So now and
// then a site gives way to another that keeps its links and covers as much, and the chain pays out
// its slack towards the place that needs it.
void SwapSearch::slide(Point towards, Random& random) {
  const Site site = chosen()[random.below(chosen().size())];
  if (!model_.is_new(site)) return;
  graph_->find_substitutes(site, substitutes_);
  std::erase_if(substitutes_, [&](Site other) {
    return norm2(model_.place(other) - towards) >= norm2(model_.place(site) - towards);
  });
  if (substitutes_.empty()) return;
  const Site substitute = substitutes_[random.below(substitutes_.size())];
  std::int64_t gain = cover_.scores()[substitute];
  cover_.for_each_relief(
      substitute, [&](Site other, std::int64_t weight) { gain += other == site ? weight : 0; });
  if (gain < cover_.scores()[site]) return;
  add(substitute);
  remove(site);
}

bool SwapSearch::cover_with(std::size_t k, double work_limit, Random& random, Run& run) {
  const auto touch = [&](Site site) {
    free_at_[site] = step_ + 2 + random.below(swap_tuning::tabu_steps);
  };
  connect();
  drop_spare_networks();
  for (double next_poll = 0; new_count_ > k || !is_covered(); work_ += overhead_work) {
    if (work() > next_poll) {
      if (work() > work_limit || run.must_stop()) return false;
      next_poll = std::min(work() + poll_interval, work_limit);
    }
    if (new_count_ > k) {
      const std::optional<Site> leaver = cheapest();
      if (!leaver) return false;
      CDCP_ASSERT(!graph_ || graph_->cut(*leaver).pieces == graph_->count_pieces(*leaver));
      remove(*leaver);
      touch(*leaver);
    } else {
      ++step_;
      const WeightedCover::Witness w = cover_.uncovered()[random.below(cover_.uncovered().size())];
      cover_.raise_weight(w);
      const Site entrant = best_entrant(w, random);
      const bool linked = needs_no_relay(entrant);
      add(entrant);
      touch(entrant);
      if (!linked) connect();
      if (graph_ && model_.is_new(entrant)) {
        const std::size_t slides = 1 + chosen().size() / swap_tuning::sites_per_slide;
        for (std::size_t i = 0; i < slides; ++i) slide(model_.place(entrant), random);
      }
    }
    drop_spare_networks();
  }
  return networks_with_new_ <= model_.networks();
}

}  // namespace cdcp::detail
