#include "certify/share_bound.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <optional>

#include "certify/disk_runs.hpp"
#include "certify/heaviest_disk.hpp"
#include "certify/least_count.hpp"
#include "certify/nearest_sites.hpp"
#include "certify/site_pool.hpp"
#include "certify/weighing.hpp"
#include "geometry/point_grid.hpp"

namespace cdcp::detail {
namespace {

using Multipliers = std::vector<std::uint32_t>;

constexpr double price_unit = 0x1p56;  // all the weight
constexpr double sum_error = 1e-10;    // of a share

// These decide how good the bound is, and never whether it holds.
constexpr double most_swept_pairs = 2e6;
constexpr std::size_t most_swept_edges = 20'000;
constexpr double most_lattice_points = 3e5;
constexpr double fresh_slope = 0.1;  // of the direction of a step
constexpr int steps_of_patience = 12;
constexpr double least_pace = 1e-4;
constexpr double aim_below = 0.03;  // of the share that is to be refuted
constexpr int count_rounds = 4;
constexpr int radius_rounds = 10;  // about so many are tried

// The middles of square cells that hold every place on the ground within `reach` of a point. Adds
// half their diagonal to `reach`.
std::vector<Point> lattice_near(const Ground& ground, std::span<const Point> points,
                                double& reach) {
  std::vector<Point> blocks;
  for (const Point p : points) blocks.push_back({std::floor(p.x / reach), std::floor(p.y / reach)});
  blocks = with_cells_around(std::move(blocks));
  const int cells = static_cast<int>(
      std::clamp(std::sqrt(most_lattice_points / static_cast<double>(blocks.size())), 1.0, 64.0));
  const double cell = reach / cells;
  const double moved = cell / std::numbers::sqrt2 * (1 + DiskSweep::margin);
  std::vector<Point> middles;
  for (const Point block : blocks) {
    for (int row = 0; row < cells; ++row) {
      for (int column = 0; column < cells; ++column) {
        const Point middle = reach * block + cell * Point{column + 0.5, row + 0.5};
        if (ground.distance(middle) <= moved) middles.push_back(middle);
      }
    }
  }
  reach += moved;
  return middles;
}

// The points, and the disks that may cover them.
class Market {
 public:
  Market(const Problem& problem, double radius) : discrete_(problem.ground.is_discrete()) {
    const SitePool pool(problem, radius, problem.k);
    Weighing weighing(problem);
    points_ = std::move(weighing.points);
    total_ = weighing.total;
    copies_ = problem.demand.need;
    reach_ = pool.cover;
    const NearestSites fixed(pool.fixed);
    const NearestSites gateways(problem.fixed.first(problem.rule.gateways));
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const double weight = weighing.point_weights[i];
      whole_ = whole_ && weight == std::floor(weight);
      const bool is_far = problem.rule.rooted && gateways.from(points_[i], 1)[0] > pool.range;
      weights_.push_back(is_far ? 0 : weight / total_);
      needs_.push_back(still_needed(fixed.from(points_[i], copies_), copies_, reach_));
    }
    if (discrete_) {
      disks_.emplace(points_, pool.points, reach_);
      return;
    }
    reach_ = std::max(reach_, DiskSweep::least_radius);
    if (mean_neighbors(points_, points_, 2 * reach_) * static_cast<double>(points_.size()) <=
        most_swept_pairs) {
      sweep_.emplace(problem, most_swept_edges);
      return;
    }
    const std::vector<Point> centers = lattice_near(problem.ground, points_, reach_);
    disks_.emplace(points_, centers, reach_);
  }

  // What the multipliers prove of any count.
  struct Offer {
    double granted = 0;
    std::vector<double> best = {0};  // the sums of the heaviest loads
    double further = 0;              // for each center past those
  };

  [[nodiscard]] Offer offer(std::span<const std::uint32_t> multipliers) {
    Offer offer;
    const std::vector<std::uint64_t> prices = prices_of(multipliers, offer.granted);
    std::vector<std::uint64_t> loads =
        sweep_ ? std::vector{sweep_->heaviest(points_, prices, reach_)} : disks_->loads(prices);
    std::sort(loads.begin(), loads.end(), std::greater<>());
    if (!discrete_ && !loads.empty()) offer.further = static_cast<double>(loads[0]) / price_unit;
    long double sum = 0;
    for (std::size_t i = 0; discrete_ && i < loads.size() * copies_; ++i) {
      sum += static_cast<double>(loads[i / copies_]) / price_unit;
      offer.best.push_back(static_cast<double>(sum));
    }
    return offer;
  }

  [[nodiscard]] double share(const Offer& offer, std::size_t k) const {
    const double share = offer.granted + offer.best[std::min(k, offer.best.size() - 1)] +
                         static_cast<double>(k) * offer.further + sum_error;
    return std::min(1.0, whole_ && total_ < 0x1p50 ? std::floor(share * total_) / total_ : share);
  }

  // Subgradient steps of Polyak's length towards `aim`, each deflected by those before it. They end
  // once the bound is below `enough`.
  [[nodiscard]] Multipliers lower(Multipliers best, std::size_t k, double aim, double enough,
                                  const ProofWork& effort) {
    if (!disks_)
      disks_.emplace(points_, sweep_->full_disks(points_, reach_).centers,
                     reach_ * (1 + 2 * DiskSweep::margin));
    const std::size_t count = points_.size();
    best.resize(count, whole_multiplier / 2);
    const auto step_work =
        static_cast<double>(disks_->run_count() + 12 * disks_->size() + 20 * count);
    const double steps = std::max(effort.work / (step_work + 1000), 2.0 * steps_of_patience);
    Multipliers tried = best;
    std::vector<double> lambdas(best.begin(), best.end());
    std::vector<double> slopes(count);
    double least = infinity;
    double pace = 1;
    for (int step = 0, idle = 0; step < steps && pace > least_pace && !effort.must_stop(); ++step) {
      double value = 0;
      const std::vector<std::uint32_t> depths = disks_->depths(heaviest(tried, k, value));
      if (value < least) {
        least = value;
        best = tried;
        idle = 0;
      } else if (++idle == steps_of_patience) {
        pace *= 0.7;
        idle = 0;
      }
      double length2 = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const double slope = needs_[i] == 0 ? 0 : static_cast<double>(depths[i]) / needs_[i] - 1;
        slopes[i] += (step == 0 ? 1 : fresh_slope) * (slope - slopes[i]);
        if (slope > 0 ? lambdas[i] > 0 : lambdas[i] < whole_multiplier)
          length2 += weights_[i] * square(slope);
      }
      if (least < enough || length2 == 0) break;
      const double stride = pace * whole_multiplier * (value - aim) / length2;
      for (std::size_t i = 0; i < count; ++i) {
        lambdas[i] = std::clamp<double>(lambdas[i] - stride * slopes[i], 0, whole_multiplier);
        tried[i] = static_cast<std::uint32_t>(lambdas[i]);
      }
    }
    for (std::size_t i = 0; i < count; ++i) best[i] = needs_[i] == 0 ? 0 : best[i];
    if (!discrete_) level(best, k);
    return best;
  }

  // The least step between two shares.
  [[nodiscard]] double grain() const { return whole_ ? 1 / total_ : 0; }

 private:
  [[nodiscard]] std::uint64_t price_of(std::size_t i, std::uint32_t multiplier) const {
    if (needs_[i] == 0) return 0;
    const double price = weights_[i] * (price_unit / whole_multiplier) * multiplier / needs_[i];
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(price)) + 1;
  }

  [[nodiscard]] std::vector<std::uint64_t> prices_of(std::span<const std::uint32_t> multipliers,
                                                     double& granted) const {
    std::vector<std::uint64_t> prices(points_.size());
    long double sum = 0;
    for (std::size_t i = 0; i < prices.size(); ++i) {
      prices[i] = price_of(i, multipliers[i]);
      sum += weights_[i] * (whole_multiplier - (needs_[i] == 0 ? 0 : multipliers[i]));
    }
    granted = static_cast<double>(sum / whole_multiplier);
    return prices;
  }

  // The k disks with the heaviest loads, and the bound that they make.
  [[nodiscard]] std::vector<std::uint32_t> heaviest(const Multipliers& multipliers, std::size_t k,
                                                    double& value) const {
    const std::vector<std::uint64_t> loads = disks_->loads(prices_of(multipliers, value));
    std::vector<std::pair<std::uint64_t, std::uint32_t>> ranked(loads.size());
    for (std::uint32_t j = 0; j < loads.size(); ++j) ranked[j] = {loads[j], j};
    const auto end = ranked.begin() + static_cast<std::ptrdiff_t>(
                                          std::min((k + copies_ - 1) / copies_, ranked.size()));
    std::nth_element(ranked.begin(), end, ranked.end(), std::greater<>());
    std::sort(ranked.begin(), end, std::greater<>());
    std::vector<std::uint32_t> chosen;
    for (std::size_t i = 0; i < std::min(k, ranked.size() * copies_); ++i) {
      const auto [load, disk] = ranked[i / copies_];
      chosen.push_back(disk);
      value += static_cast<double>(load) / price_unit;
    }
    return chosen;
  }

  // Off allowed points every center is charged the heaviest load. Lightening the k heaviest disks
  // to the last of them grants no more than it saves.
  void level(Multipliers& multipliers, std::size_t k) const {
    double unused = 0;
    const std::vector<std::uint32_t> chosen = heaviest(multipliers, k + 1, unused);
    const auto load_of = [&](std::uint32_t disk) {
      double load = 0;
      disks_->for_each_point(
          disk, [&](std::uint32_t i) { load += static_cast<double>(price_of(i, multipliers[i])); });
      return load;
    };
    const double last = chosen.size() > k ? load_of(chosen.back()) : 0;
    for (const std::uint32_t disk : chosen) {
      const double load = load_of(disk);
      if (load <= last) continue;
      disks_->for_each_point(disk, [&](std::uint32_t i) {
        multipliers[i] = static_cast<std::uint32_t>(multipliers[i] * (last / load));
      });
    }
  }

  bool discrete_;
  bool whole_ = true;  // whether every weight is a whole number
  std::uint32_t copies_;
  double reach_;
  double total_;
  std::vector<Point> points_;
  std::vector<double> weights_;       // as shares
  std::vector<std::uint32_t> needs_;  // of new centers
  std::optional<DiskSweep> sweep_;    // if there is one, the disks only guide the steps
  std::optional<DiskRuns> disks_;
};

Multipliers refuting(Market& market, const Problem& problem, Multipliers start, std::size_t k,
                     double margin, const ProofWork& effort) {
  const double share = problem.demand.share;
  return market.lower(std::move(start), k, share * (1 - aim_below), share * (1 - margin), effort);
}

}  // namespace

double most_share(const Problem& problem, std::span<const std::uint32_t> multipliers,
                  double radius) {
  Market market(problem, radius);
  return market.share(market.offer(multipliers), problem.k);
}

Multipliers share_multipliers(const Problem& problem, double radius, double reached,
                              const ProofWork& effort) {
  Market market(problem, radius);
  return market.lower({}, problem.k, reached, reached + std::max(market.grain() / 2, 5e-7), effort);
}

ShareProof share_radius(const Problem& problem, double floor, double reached,
                        const ProofWork& effort) {
  ShareProof best;
  const auto refutes = [&](double radius) {
    Market market(problem, radius);
    Multipliers multipliers = refuting(market, problem, best.multipliers, problem.k, aim_below / 4,
                                       {effort.work / radius_rounds, effort.stop});
    if (!falls_short(problem, market.share(market.offer(multipliers), problem.k))) return false;
    best = {radius, problem.k + 1, std::move(multipliers)};
    return true;
  };
  // The radii tried do not depend on the one reached, so links never weaken the proof.
  double high = 4 * std::max(problem.shape.size(), floor);
  double low = std::max(floor, high * 1e-5);
  while (high > low * 1.001 && !effort.must_stop()) {
    const double radius = std::sqrt(low) * std::sqrt(high);
    (radius < reached && refutes(radius) ? low : high) = radius;
  }
  // Once this is refuted too, the layout is optimal.
  if (const double top = reached * (1 - 5e-7); best.radius < top && top < best.radius * 1.002)
    refutes(top);
  return best;
}

ShareProof share_count(const Problem& problem, double radius, const ProofWork& effort) {
  Market market(problem, radius);
  ShareProof best;
  Multipliers multipliers;
  std::size_t k = problem.k - 1 - problem.k / 10;
  for (int round = 0; round < count_rounds && k < problem.k && !effort.must_stop(); ++round) {
    multipliers = refuting(market, problem, std::move(multipliers), k, aim_below * 0.9,
                           {effort.work / count_rounds, effort.stop});
    const Market::Offer offer = market.offer(multipliers);
    const std::size_t needed = least_count(
        0, problem.k, [&](std::size_t n) { return !falls_short(problem, market.share(offer, n)); });
    if (needed > best.disks) best = {radius, needed, multipliers};
    k = needed > k ? best.disks : (best.disks + k) / 2;
  }
  return best;
}

}  // namespace cdcp::detail
