#include "certify/vertex_cut.hpp"

#include <algorithm>
#include <limits>

namespace cdcp::detail {
namespace {

constexpr std::uint32_t unseen_node = std::numeric_limits<std::uint32_t>::max();

}  // namespace

VertexCut::VertexCut(SiteNet& net, std::vector<int> capacities, SiteList from, SiteList to)
    : net_(net),
      capacities_(std::move(capacities)),
      from_(std::move(from)),
      to_(std::move(to)),
      is_end_(capacities_.size()),
      through_(capacities_.size()),
      inflows_(capacities_.size()),
      before_(2 * capacities_.size(), unseen_node) {
  for (const std::uint32_t site : to_) is_end_[site] = 1;
  net_.add_work(static_cast<double>(500 + 10 * capacities_.size()));
}

std::optional<SiteList> VertexCut::next(int limit) {
  while (const std::optional<std::uint32_t> last = find_path()) {
    push(*last, limit);
    if (flow_ >= limit) return std::nullopt;
  }
  SiteList cut;
  for (const std::uint32_t node : seen_) {
    if (node % 2 == 0 && before_[node + 1] == unseen_node) cut.push_back(node / 2);
  }
  const std::vector<char> beyond = net_.reached(to_, cut);
  std::erase_if(cut, [&](std::uint32_t site) { return beyond[site] == 0; });
  std::sort(cut.begin(), cut.end());
  for (const std::uint32_t site : cut) capacities_[site] = unlimited;
  return cut;
}

std::optional<std::uint32_t> VertexCut::find_path() {
  for (const std::uint32_t node : seen_) before_[node] = unseen_node;
  seen_.clear();
  const auto offer = [&](std::uint32_t node, std::uint32_t before) {
    if (before_[node] != unseen_node) return;
    before_[node] = before;
    seen_.push_back(node);
  };
  for (const std::uint32_t site : from_) offer(2 * site, 2 * site);
  std::size_t steps = 0;
  std::optional<std::uint32_t> last;
  for (std::size_t i = 0; i < seen_.size() && !last; ++i) {
    const std::uint32_t node = seen_[i];
    const std::uint32_t site = node / 2;
    if (node % 2 == 0) {
      if (through_[site] < capacities_[site]) offer(node + 1, node);
      for (const Inflow in : inflows_[site]) {
        if (in.amount > 0) offer(2 * in.from + 1, node);
      }
    } else if (is_end_[site] != 0) {
      last = node;
    } else {
      if (through_[site] > 0) offer(node - 1, node);
      for (const std::uint32_t next : net_.links(site)) offer(2 * next, node);
      steps += net_.links(site).size();
    }
  }
  net_.add_work(static_cast<double>(2 * steps + 12 * seen_.size()));
  return last;
}

void VertexCut::push(std::uint32_t last, int limit) {
  int amount = limit - flow_;
  for (std::uint32_t node = last; before_[node] != node; node = before_[node]) {
    const std::uint32_t site = node / 2;
    const std::uint32_t other = before_[node] / 2;
    if (node % 2 == 1)
      amount = std::min(amount,
                        site == other ? capacities_[site] - through_[site] : inflow(other, site));
    if (node % 2 == 0 && site == other) amount = std::min(amount, through_[site]);
  }
  for (std::uint32_t node = last; before_[node] != node; node = before_[node]) {
    const std::uint32_t site = node / 2;
    const std::uint32_t other = before_[node] / 2;
    if (site == other) {
      through_[site] += node % 2 == 1 ? amount : -amount;
    } else if (node % 2 == 0) {
      inflow(site, other) += amount;
    } else {
      inflow(other, site) -= amount;
    }
  }
  flow_ += amount;
}

int& VertexCut::inflow(std::uint32_t site, std::uint32_t from) {
  for (Inflow& in : inflows_[site]) {
    if (in.from == from) return in.amount;
  }
  inflows_[site].push_back({from, 0});
  return inflows_[site].back().amount;
}

}  // namespace cdcp::detail
