#include "methods/swaps/site_graph.hpp"

#include <algorithm>

#include <set>
#include "geometry/disjoint_sets.hpp"

namespace cdcp::detail {
namespace {

// What a grid lookup and a step of a depth-first search cost, in list entries.
constexpr std::size_t lookup_work = 100;
constexpr std::size_t visit_work = 6;

}  // namespace

SiteGraph::SiteGraph(const Discrete& model)
    : model_(model),
      is_chosen_(model.size()),
      chosen_near_(model.size()),
      links_(model.size()),
      visits_(model.size()) {}

template <class Call>
void SiteGraph::for_each_link(Site site, Call call) {
  work_ += lookup_work + 2 * model_.for_each_link(site, call);
}

int SiteGraph::count_pieces(Site site) const {
  std::set<Site> seen = {site};
  int pieces = 0;
  for (const Site first : links_[site]) {
    bool has_new = false;
    for (std::vector<Site> pending = {first}; !pending.empty();) {
      const Site next = pending.back();
      pending.pop_back();
      if (!seen.insert(next).second) continue;
      has_new = has_new || model_.is_new(next);
      pending.insert(pending.end(), links_[next].begin(), links_[next].end());
    }
    pieces += has_new ? 1 : 0;
  }
  return pieces;
}

void SiteGraph::add(Site site, std::vector<Site>& attached) {
  is_chosen_[site] = true;
  for_each_link(site, [&](Site other) {
    ++chosen_near_[other];
    if (is_chosen_[other]) {
      links_[site].push_back(other);
      links_[other].push_back(site);
    } else if (!model_.is_new(other)) {
      attached.push_back(other);
    }
  });
}

void SiteGraph::remove(Site site) {
  is_chosen_[site] = false;
  for_each_link(site, [&](Site other) { --chosen_near_[other]; });
  for (const Site other : links_[site]) std::erase(links_[other], site);
  links_[site].clear();
}

void SiteGraph::find_substitutes(Site site, std::vector<Site>& substitutes) {
  substitutes.clear();
  const std::vector<Site>& linked = links_[site];
  for_each_link(site, [&](Site other) {
    const auto reaches = [&](Site neighbor) { return model_.are_linked(other, neighbor); };
    if (model_.is_new(other) && !is_chosen_[other] &&
        std::all_of(linked.begin(), linked.end(), reaches)) {
      substitutes.push_back(other);
    }
  });
}

// Grows all networks at once, breadth first, and joins two where they meet.
std::vector<SiteGraph::Site> SiteGraph::relays(std::span<const Site> chosen) {
  constexpr Site none = ~0U;
  std::vector<Site> origin(model_.size(), none);  // an index into `chosen`
  std::vector<Site> parent(model_.size(), none);
  work_ += model_.size();
  for (Site i = 0; i < chosen.size(); ++i) origin[chosen[i]] = i;
  DisjointSets joined(chosen.size());
  for (const Site site : chosen) {
    for (const Site other : links_[site]) joined.unite(origin[site], origin[other]);
  }
  std::vector<Site> relays;
  const auto trace_back = [&](Site site) {
    while (parent[site] != none) {
      relays.push_back(site);
      site = std::exchange(parent[site], none);
    }
  };
  std::vector<Site> queue(chosen.begin(), chosen.end());
  for (std::size_t at = 0; at < queue.size() && joined.count() > model_.networks(); ++at) {
    const Site site = queue[at];
    for_each_link(site, [&](Site other) {
      if (origin[other] == none) {
        origin[other] = origin[site];
        parent[other] = site;
        queue.push_back(other);
      } else if (joined.count() > model_.networks() && joined.unite(origin[site], origin[other])) {
        trace_back(site);
        trace_back(other);
      }
    });
  }
  return relays;
}

void SiteGraph::explore(Site root, std::span<const std::int64_t> loss) {
  const auto enter = [&](Site site) {
    members_.push_back(site);
    const auto order = static_cast<std::uint32_t>(members_.size());
    // Unless it is the root, the piece above it holds the root, which is new if any site is.
    visits_[site] = {order, order, 0, model_.is_new(site), loss[site], {site == root ? 0 : 1, 0}};
    path_.push_back(site);
    work_ += visit_work * (2 + links_[site].size());
  };
  const std::size_t begin = members_.size();
  enter(root);
  while (!path_.empty()) {
    const Site site = path_.back();
    Visit& visit = visits_[site];
    if (visit.next < links_[site].size()) {
      const Site other = links_[site][visit.next++];
      if (visits_[other].order == 0) {
        enter(other);
      } else {
        visit.low = std::min(visit.low, visits_[other].order);
      }
      continue;
    }
    path_.pop_back();
    if (path_.empty()) break;
    Visit& above = visits_[path_.back()];
    above.low = std::min(above.low, visit.low);
    above.has_new = above.has_new || visit.has_new;
    above.loss += visit.loss;
    if (visit.low < above.order) continue;
    above.cut.pieces += visit.has_new ? 1 : 0;
    above.cut.loss += visit.has_new ? 0 : visit.loss;
  }
  networks_.push_back({begin, members_.size(), model_.is_new(root), visits_[root].loss});
}

void SiteGraph::analyse(std::span<const Site> chosen, std::span<const std::int64_t> loss) {
  members_.clear();
  networks_.clear();
  for (const Site site : chosen) visits_[site].order = 0;
  for (const bool new_roots : {true, false}) {
    for (const Site site : chosen) {
      if ((model_.is_new(site)) == new_roots && visits_[site].order == 0) explore(site, loss);
    }
  }
}

}  // namespace cdcp::detail
