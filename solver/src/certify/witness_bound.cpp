// A small set of witnesses is drawn from a dense pool. Each round weighs them, drops those that
// are weightless, and takes in the points of the pool that the fractional cover serves worst.
#include "certify/witness_bound.hpp"

#include <algorithm>
#include <limits>

#include "certify/heaviest_disk.hpp"
#include "certify/nearest_sites.hpp"
#include "certify/packing.hpp"
#include "geometry/samples.hpp"

namespace cdcp::detail {
namespace {

// These decide how good the bound is, and never whether it holds. Lengths are in radii, and work is
// counted as in DiskSweep::work().
constexpr double least_work_per_disk = 1e5;  // pays for the first rounds
constexpr double pool_point_work = 1000;     // over all rounds
constexpr double edge_work = 5000;           // the same
constexpr double side_spacing = 0.06;        // of the pool
constexpr double inner_spacing = 0.15;
constexpr double newcomer_spacing = 0.7;
constexpr double badly_served = 0.9;  // by the fractional cover
constexpr int packing_steps = 100;
constexpr double close_enough = 1.002;  // to the radius reached
constexpr double first_step = 0.12;     // of the floor
constexpr double useless_floor = 16;    // is one that is so many times too low
constexpr double least_step = 0.002;    // of the radius
constexpr double retreat = 0.6;         // of a step that failed
constexpr int first_rounds = 3;
constexpr double hopeless = 0.95;  // of what is proven: where the rounds after those seem to lead
constexpr double patience = 10;    // in rounds
constexpr int max_stalls = 4;
constexpr int final_halvings = 8;
constexpr double weight_unit = 1U << 20U;

constexpr std::size_t no_count = std::numeric_limits<std::size_t>::max();

double budget_of(const Problem& problem, double work) {
  if (problem.demand.share < 1) return 0;
  return work >= least_work_per_disk * static_cast<double>(std::max<std::size_t>(problem.k, 1))
             ? work
             : 0;
}

using Clearance = NearestSites::Distances;

// How far each point is from the nearest existing sites, less the margin for rounding.
std::vector<Clearance> clearances(const Problem& problem, std::span<const Point> points) {
  const NearestSites fixed(problem.fixed);
  std::vector<Clearance> all;
  all.reserve(points.size());
  for (const Point p : points) {
    for (double& distance : all.emplace_back(fixed.from(p, problem.demand.need)))
      distance *= 1 - DiskSweep::margin;
  }
  return all;
}

// Weighted points, and what they prove.
struct Jury {
  std::uint32_t need = 1;
  std::vector<Point> points = {};
  std::vector<std::uint64_t> weights = {};
  std::vector<Clearance> clearance = {};

  // `no_count` if no number of disks will do.
  [[nodiscard]] std::size_t disks_needed(DiskSweep& sweep, double radius) const {
    if (radius < DiskSweep::least_radius) return 0;
    std::vector<std::uint64_t> left = weights;
    std::uint64_t total = 0;
    for (std::size_t i = 0; i < left.size(); ++i) {
      const std::uint32_t lacks = still_needed(clearance[i], need, radius);
      total += lacks * left[i];
      if (lacks == 0) left[i] = 0;
    }
    if (total == 0) return 0;
    const std::uint64_t most = sweep.heaviest(points, left, radius);
    return most == 0 ? no_count : (total + most - 1) / most;
  }

  [[nodiscard]] std::vector<Witness> witnesses() const {
    std::vector<Witness> list;
    for (std::size_t i = 0; i < points.size(); ++i) {
      list.push_back({points[i], static_cast<std::uint32_t>(weights[i])});
    }
    return list;
  }
};

// Vertices come first, then the sides, then the inside, which is the order of their worth.
std::vector<Point> pool_of(const Shape& shape, double radius, double most) {
  const double length = outline_length(shape);
  std::vector<Point> pool;
  add_vertices(shape, static_cast<std::size_t>(most) + 1, pool);
  add_side_points(shape, std::max(side_spacing * radius, length / most), pool);
  const double spacing = std::max(inner_spacing * radius, std::sqrt(shape.area() / most));
  if (length / spacing < 16 * most) add_inner_points(shape, spacing, pool);
  return pool;
}

class Weigher {
 public:
  Weigher(const Problem& problem, double radius, double budget)
      : budget_(budget),
        need_(problem.demand.need),
        sweep_(problem, static_cast<std::size_t>(budget / edge_work)),
        pool_(pool_of(problem.shape, radius, budget / pool_point_work)),
        clearance_(clearances(problem, pool_)),
        rows_(pool_, radius / 2),
        cover_(pool_.size(), 0),
        is_chosen_(pool_.size(), false),
        work_(150 * static_cast<double>(pool_.size())) {}

  // Whether the budget allows another round like the last, and the checks at the end.
  [[nodiscard]] bool can_go_on() const { return spent() + 2 * round_work_ < budget_; }
  [[nodiscard]] double spent() const { return work_ + sweep_.work(); }
  [[nodiscard]] DiskSweep& sweep() { return sweep_; }

  // Returns about how many disks the new weights prove this radius to need.
  double weigh(double radius) {
    const double before = spent();
    renew(radius);
    std::vector<Point> points;
    std::vector<double> weights;
    for (const Chosen& witness : chosen_) {
      points.push_back(pool_[witness.index]);
      weights.push_back(witness.weight);
    }
    const DiskFamily disks = sweep_.full_disks(points, radius);
    std::vector<bool> reached(points.size(), false);
    for (const std::uint32_t i : disks.members) reached[i] = true;
    double total = infinity;  // if a witness is out of every disk's reach
    if (std::find(reached.begin(), reached.end(), false) != reached.end()) {
      for (std::size_t i = 0; i < points.size(); ++i) chosen_[i].weight = reached[i] ? 0 : 1;
    } else {
      const Packing packing = pack(disks, std::move(weights), packing_steps);
      for (std::size_t i = 0; i < points.size(); ++i) chosen_[i].weight = packing.weights[i];
      measure_cover(disks, packing.shares, radius);
      work_ += packing.work;
      total = 0;
      for (const Chosen& witness : chosen_)
        total += witness.weight * still_needed(clearance_[witness.index], need_, radius);
    }
    round_work_ = spent() - before + query_work;
    work_ += query_work;
    return total;
  }

  [[nodiscard]] Jury jury() const {
    Jury jury = {need_};
    for (const Chosen& witness : chosen_) {
      const auto weight = static_cast<std::uint64_t>(witness.weight * weight_unit);
      if (weight == 0) continue;
      jury.points.push_back(pool_[witness.index]);
      jury.weights.push_back(weight);
      jury.clearance.push_back(clearance_[witness.index]);
    }
    return jury;
  }

 private:
  static constexpr double query_work = 300;

  struct Chosen {
    std::uint32_t index;  // in the pool
    double weight = 0;
  };

  [[nodiscard]] bool is_open(std::uint32_t index, double radius) const {
    return clearance_[index][need_ - 1] > radius;
  }

  void renew(double radius) {
    for (const Chosen& witness : chosen_) {
      is_chosen_[witness.index] = witness.weight > 0 && is_open(witness.index, radius);
    }
    std::erase_if(chosen_, [&](const Chosen& witness) { return !is_chosen_[witness.index]; });

    std::vector<std::uint32_t> wanted;
    for (std::uint32_t i = 0; i < pool_.size(); ++i) {
      if (cover_[i] < badly_served && !is_chosen_[i] && is_open(i, radius)) wanted.push_back(i);
    }
    std::stable_sort(wanted.begin(), wanted.end(),
                     [&](std::uint32_t a, std::uint32_t b) { return cover_[a] < cover_[b]; });
    work_ += 3 * static_cast<double>(pool_.size()) + 50 * static_cast<double>(wanted.size());
    for (const std::uint32_t i : wanted) {
      if (cover_[i] >= badly_served) continue;
      chosen_.push_back({i});
      is_chosen_[i] = true;
      add_cover(pool_[i], newcomer_spacing * radius, 1);  // keeps its neighbours out for this round
    }
  }

  void add_cover(Point center, double radius, double share) {
    std::size_t seen = 0;
    rows_.query(box_round(center, radius), [&](std::uint32_t i, Point point) {
      cover_[i] += norm2(point - center) <= square(radius) ? share : 0;
      ++seen;
    });
    work_ += query_work + 2 * static_cast<double>(seen);
  }

  void measure_cover(const DiskFamily& disks, const std::vector<double>& shares, double radius) {
    std::fill(cover_.begin(), cover_.end(), 0);
    for (std::size_t j = 0; j < disks.size(); ++j) {
      if (shares[j] > 0) add_cover(disks.centers[j], radius, shares[j]);
    }
  }

  double budget_;
  std::uint32_t need_;
  DiskSweep sweep_;
  std::vector<Point> pool_;
  std::vector<Clearance> clearance_;
  PointRows rows_;
  std::vector<double> cover_;  // of the pool, by the last fractional cover
  std::vector<bool> is_chosen_;
  std::vector<Chosen> chosen_;
  double work_;
  double round_work_ = 0;
};

}  // namespace

WitnessBound witness_bound(const Problem& problem, double floor, double reached,
                           const ProofWork& effort, double known) {
  const double budget = budget_of(problem, effort.work);
  if (budget == 0 || reached <= close_enough * floor || reached < DiskSweep::least_radius ||
      reached == infinity || effort.must_stop()) {
    return {};
  }
  const auto k = static_cast<double>(problem.k);
  double proven = floor;
  double step = reached < useless_floor * floor ? first_step * floor : reached / 2;
  Weigher weigher(problem, floor + step, budget);
  Jury best;
  double last_total = 0;
  int stalls = 0;
  for (int round = 0; weigher.can_go_on() && reached > close_enough * proven; ++round) {
    const double radius = proven + step;
    if (effort.must_stop() || radius < DiskSweep::least_radius) break;
    const double total = weigher.weigh(radius);
    // The number of disks falls about as the square of the radius, or more slowly.
    const double guess = k > 0 && total > 0 ? radius * std::sqrt(total / k) : radius;
    Jury jury = weigher.jury();
    if (total > k && jury.disks_needed(weigher.sweep(), radius) > problem.k) {
      step = std::max(guess - radius, radius - proven);
      proven = radius;
      best = std::move(jury);
    } else {
      // The radius has come down as far as it will, and the total creeps up too slowly.
      const bool stalled =
          step <= least_step * radius && (total - last_total) * patience < k - total;
      stalls = stalled ? stalls + 1 : 0;
      if (stalls == max_stalls ||
          (round >= first_rounds && guess < hopeless * std::max(proven, hopeless * known)))
        break;
      step = std::min((radius - proven) * retreat, guess / hopeless - proven);
    }
    step = std::max(step, least_step * std::max(proven, radius / 2));
    last_total = total;
  }
  if (best.points.empty()) return {};
  // The same weights hold until a disk takes in one point more.
  step *= 4;
  for (int i = 0; i < final_halvings; ++i) {
    step /= 2;
    if (best.disks_needed(weigher.sweep(), proven + step) > problem.k) proven += step;
  }
  return {proven, best.witnesses()};
}

WitnessCount witness_count(const Problem& problem, std::size_t floor, double radius,
                           const ProofWork& effort) {
  const double budget = budget_of(problem, effort.work);
  if (budget == 0 || floor >= problem.k || radius < DiskSweep::least_radius || effort.must_stop()) {
    return {};
  }
  Weigher weigher(problem, radius, budget);
  WitnessCount best;
  for (int round = 0; weigher.can_go_on() && floor < problem.k && !effort.must_stop(); ++round) {
    const double total = weigher.weigh(radius);
    if (round >= first_rounds && total < square(hopeless) * static_cast<double>(floor)) break;
    if (total <= static_cast<double>(floor)) continue;
    const Jury jury = weigher.jury();
    const std::size_t needed = jury.disks_needed(weigher.sweep(), radius);
    // A layout may reach the radius only by its slack, and then no count is worth stating.
    if (needed <= floor || needed > problem.k) continue;
    best = {needed, jury.witnesses()};
    floor = needed;
  }
  return best;
}

std::size_t disks_needed(const Problem& problem, std::span<const Witness> witnesses,
                         double radius) {
  if (problem.demand.share < 1) return 0;
  Jury jury = {problem.demand.need};
  for (const Witness& witness : witnesses) {
    jury.points.push_back(witness.place);
    jury.weights.push_back(witness.weight);
  }
  jury.clearance = clearances(problem, jury.points);
  // Where edges far outnumber the witnesses, those were as a rule weighed without them.
  for (const std::size_t most_edges : {1000 + 10 * witnesses.size(), no_count}) {
    DiskSweep sweep(problem, most_edges, most_check_work);
    const std::size_t needed = jury.disks_needed(sweep, radius);
    if (needed > problem.k || problem.ground.edges().size() <= most_edges) return needed;
  }
  return 0;
}

}  // namespace cdcp::detail
