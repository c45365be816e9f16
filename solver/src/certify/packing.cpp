#include "certify/packing.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cdcp::detail {
namespace {

// Only disks that are this full, or have a share, take part between two reviews.
constexpr double nearly_full = 0.9;
constexpr int steps_per_review = 10;
constexpr double unseen_disks = 10;  // a point's pace allows for this many more that may fill up

double load(std::span<const std::uint32_t> members, const std::vector<double>& weights) {
  double sum = 0;
  for (const std::uint32_t i : members) sum += weights[i];
  return sum;
}

}  // namespace

Packing pack(const DiskFamily& disks, std::vector<double> weights, int steps) {
  const std::size_t count = weights.size();
  Packing best = {std::vector<double>(count), 0, std::vector<double>(disks.size())};
  std::vector<double>& shares = best.shares;
  std::vector<double> pace(count);
  std::vector<std::uint32_t> active;
  const auto review = [&] {
    active.clear();
    std::fill(pace.begin(), pace.end(), unseen_disks);
    std::vector<double> fullest(count, nearly_full);
    for (std::uint32_t j = 0; j < disks.size(); ++j) {
      const double held = load(disks[j], weights);
      if (held < nearly_full && shares[j] == 0) continue;
      active.push_back(j);
      for (const std::uint32_t i : disks[j]) {
        fullest[i] = std::max(fullest[i], held);
        pace[i] += 1;
      }
    }
    std::vector<double> feasible(count);
    for (std::size_t i = 0; i < count; ++i) {
      feasible[i] = weights[i] / fullest[i];
      pace[i] = 1 / pace[i];
    }
    best.work += static_cast<double>(2 * disks.members.size() + 8 * disks.size());
    const double total = std::accumulate(feasible.begin(), feasible.end(), 0.0);
    if (total <= best.total) return;
    best.total = total;
    best.weights = std::move(feasible);
  };

  std::vector<double> cover(count);
  std::vector<double> ahead = weights;
  for (int step = 0; step < steps; ++step) {
    if (step % steps_per_review == 0) review();
    std::fill(cover.begin(), cover.end(), 0);
    std::size_t visits = 2 * count;
    for (const std::uint32_t j : active) {
      const auto members = disks[j];
      visits += members.size() + 6;
      const double excess = load(members, ahead) - 1;
      shares[j] = std::max(0.0, shares[j] + excess / static_cast<double>(members.size()));
      if (shares[j] == 0) continue;
      for (const std::uint32_t i : members) cover[i] += shares[j];
    }
    for (std::size_t i = 0; i < count; ++i) {
      const double next = std::max(0.0, weights[i] + pace[i] * (1 - cover[i]));
      ahead[i] = 2 * next - weights[i];
      weights[i] = next;
    }
    best.work += static_cast<double>(visits);
  }
  review();
  return best;
}

}  // namespace cdcp::detail
