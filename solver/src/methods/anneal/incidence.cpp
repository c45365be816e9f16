#include "methods/anneal/incidence.hpp"

#include <algorithm>
#include <map>

#include "certify/blocks.hpp"
#include "certify/keeping.hpp"
#include "methods/anneal/supply.hpp"

namespace cdcp::detail {

Incidence::Incidence(const Problem& problem, Sites sites, Reaches reaches,
                     const Witnesses& witnesses)
    : problem_(problem),
      cover_metric_(searched_cover_metric(problem)),
      rule_(problem.rule),
      sites_(std::move(sites)),
      reaches_(reaches),
      grid_(sites_.places, reaches.cover * cover_metric_.stretch),
      covers_(size()) {
  for (std::size_t w = 0; w < witnesses.places.size(); ++w) {
    if (witnesses.weights[w] > 0) add_witness(witnesses.places[w], witnesses.weights[w]);
  }
  const Box box = box_of(places());
  if (size() == 0 || norm(box.max - box.min) < reaches.link) rule_ = {any_networks};
  if (!links_matter()) return;
  make_cells();
  link_fixed();
}

bool Incidence::add_witness(Point place, double weight) {
  scratch_.clear();
  grid_.for_each_near(place, [&](Node node) {
    if (cover_metric_.within(place, sites_.places[node], reaches_.cover)) scratch_.push_back(node);
  });
  const auto is_near = [&](Node node) {
    return norm(place - sites_.places[node]) <= reaches_.wanted;
  };
  if (scratch_.size() < problem_.demand.need ||
      (reaches_.wanted < reaches_.cover &&
       std::count_if(scratch_.begin(), scratch_.end(), is_near) < problem_.demand.need))
    return false;
  for (const Node node : scratch_) covers_[node].push_back(static_cast<Node>(weights_.size()));
  entries_ += static_cast<double>(scratch_.size());
  weights_.push_back(weight);
  coverers_.push_back(scratch_);
  return true;
}

void Incidence::make_cells() {
  const double side = std::max(reaches_.link * problem_.metric.stretch, 1e-12) * (1 + 1e-3);
  std::map<std::pair<double, double>, std::uint32_t> cells;
  for (Node node = 0; node < size(); ++node) {
    const std::pair key = {std::floor(place(node).y / side), std::floor(place(node).x / side)};
    const auto [entry, is_new] = cells.try_emplace(key, static_cast<Node>(cells.size()));
    if (is_new) members_.emplace_back();
    members_[entry->second].push_back(node);
    cell_.push_back(entry->second);
  }
  around_.resize(cells.size());
  for (const auto& [key, cell] : cells) {
    std::vector<std::uint32_t>& around = around_[cell];
    for (const double down : {-1, 0, 1}) {
      for (const double across : {-1, 0, 1}) {
        const auto other = cells.find({key.first + down, key.second + across});
        if (other != cells.end() && std::count(around.begin(), around.end(), other->second) == 0)
          around.push_back(other->second);
      }
    }
  }
}

void Incidence::link_fixed() {
  constexpr std::size_t most_pairs = 4'000'000;
  fixed_links_ = wires_of(rule_.gateways);
  std::size_t pairs = 0;
  for (Node node = 0; node < fixed() && pairs < most_pairs; ++node) {
    for (const std::uint32_t cell : cells_around(node)) {
      for (const Node other : members_[cell]) {
        if (other >= node) break;
        ++pairs;
        if (node >= rule_.gateways && are_linked(node, other))
          fixed_links_.push_back({other, node});
      }
    }
  }
  if (pairs < most_pairs) return;
  const std::span<const Point> sites = places().first(fixed());
  fixed_links_ = links_within(problem_, sites, rule_.gateways, link());
  if (rule_.max_hops == no_gateway) return;
  const Hops hops = hops_within(problem_.metric, sites, rule_.gateways, link());
  fixed_links_.insert(fixed_links_.end(), hops.links.begin(), hops.links.end());
}

}  // namespace cdcp::detail
