#include "methods/fewest.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certify/least_count.hpp"
#include "certify/lower_bound.hpp"
#include "methods/paper/paper.hpp"
#include "methods/registry.hpp"

namespace cdcp::detail {
namespace {

// Shares of a plain solve's effort. Probes close in on the count, then full tries go below it. A
// try that succeeds stops early.
constexpr double probe_effort = 0.05;
constexpr double total_effort = 3;
constexpr std::size_t max_tries = 12;

// A comb whose teeth short links cannot cross holds one radius over 20 times the disks.
constexpr std::size_t stalled_factor = 1000;
constexpr double least_gain = 0.01;  // a radius that only creeps down has stalled too

[[noreturn]] void refuse_too_many(const Shape& shape, double radius) {
  throw InputError(InputError::Kind::limit,
                   fmt::format("a radius of {:.9g} needs more disks than the limit of {}",
                               shape.frame().to_world(radius), max_disks));
}

class CountSearch {
 public:
  CountSearch(const Problem& problem, double radius, Run& run)
      : problem_(problem), radius_(radius), run_(run), failed_(problem.k - 1) {}

  // Finds a count that works and the one below it that does not.
  void close_in(double effort) {
    for (std::size_t k = problem_.k, round = 0;; ++round) {
      run_.enter_stage(0.3 * share(round), 0.3 * share(round + 1));
      const double reached = attempt(k, effort, 0);
      if (found() && (count() <= failed_ + 1 + count() / 20'000 || run_.must_stop())) return;
      if (!found()) give_up_if_hopeless(k, reached);
      // The guess is pushed ever further, in case the radius falls more slowly than expected.
      const double guess = count_needed(k, reached);
      const double push = std::ldexp(1.0, static_cast<int>(std::min<std::size_t>(round, 40)) - 3);
      const std::size_t ceiling = found() ? count() - 1 : max_disks;
      const double next = reached > radius_ ? std::ceil(guess + push) : guess - push;
      k = static_cast<std::size_t>(
          std::clamp(next, static_cast<double>(failed_ + 1), static_cast<double>(ceiling)));
      if (found() && round >= 4) k = (failed_ + count()) / 2;
    }
  }

  // Disks can reach across a strait that links cannot. More of them then soon stop helping, so this
  // goes up through the small counts, and gives up.
  void reach_across(const Strait& strait, double effort) {
    for (std::size_t k = problem_.k; k <= std::min(4 * problem_.k + 32, max_disks);
         k += k / 8 + 1) {
      const bool fresh = run_.spent() < total_effort * effort || k < 16;
      if (attempt(k, fresh ? effort : effort * probe_effort, radius_) <= radius_) return;
    }
    const Frame& frame = problem_.shape.frame();
    throw InputError(
        InputError::Kind::unreachable,
        fmt::format(
            "no layout was found, as links of {:.9g} cannot cross a gap of {:.9g} between parts",
            frame.to_world(problem_.link_ratio * radius_), frame.to_world(strait.width)),
        frame.to_world(strait.from));
  }

  // Tries harder, in steps of about 1% until one fails.
  void go_below(double effort) {
    failed_ = problem_.k - 1;
    std::size_t step = count() / 100 + 1;
    for (std::size_t round = 0; round < max_tries && count() > failed_ + 1; ++round) {
      const double left = total_effort * effort - run_.spent();
      if (left < effort / 4 || run_.must_stop()) return;
      run_.enter_stage(0.3 + 0.7 * share(round), 0.3 + 0.7 * share(round + 1));
      const std::size_t k = count() - std::min(step, count() - failed_ - 1);
      const double reached = attempt(k, std::min(effort, left), radius_);
      if (reached <= radius_) continue;
      const double guess = std::ceil(count_needed(k, reached));
      if (guess >= static_cast<double>(count())) return;
      step = count() - static_cast<std::size_t>(guess);
    }
  }

  [[nodiscard]] Placement best() && { return std::move(best_); }

 private:
  static double share(std::size_t round) { return 1 - std::pow(0.6, static_cast<double>(round)); }
  [[nodiscard]] bool found() const { return !best_.centers.empty(); }
  [[nodiscard]] std::size_t count() const { return best_.centers.size(); }

  // The radius falls about as 1/√k.
  [[nodiscard]] double count_needed(std::size_t k, double reached) const {
    return static_cast<double>(k) * square(std::min(reached / radius_, 2.0));
  }

  double attempt(std::size_t k, double effort, double target) {
    Placement layout = run_method(problem_.with_count(k), {effort, target}, run_);
    const double reached = layout.radius;
    if (reached <= radius_) {
      best_ = std::move(layout);
    } else {
      failed_ = k;
    }
    return reached;
  }

  // A radius that only just spans a strait may be out of reach at any count.
  void give_up_if_hopeless(std::size_t k, double reached) {
    if (k == max_disks) refuse_too_many(problem_.shape, radius_);
    if (reached < (1 - least_gain) * least_reached_) improved_at_ = k;
    least_reached_ = std::min(least_reached_, reached);
    if (k < stalled_factor * improved_at_) return;
    throw InputError(
        InputError::Kind::unreachable,
        fmt::format("no layout was found, as more disks do not bring the radius below {:.9g}",
                    problem_.shape.frame().to_world(least_reached_)));
  }

  const Problem& problem_;
  double radius_;
  Run& run_;
  std::size_t failed_;
  double least_reached_ = infinity;
  std::size_t improved_at_ = 0;
  Placement best_;
};

}  // namespace

std::size_t proven_min_disks(const Problem& problem, double radius) {
  const Shape& shape = problem.shape;
  if (strait_bound(problem) > radius) {
    const Strait& strait = shape.straits()[0];
    throw InputError(
        InputError::Kind::unreachable,
        fmt::format(
            "no number of disks of radius {:.9g} can link across a gap of {:.9g} between parts",
            shape.frame().to_world(radius), shape.frame().to_world(strait.width)),
        shape.frame().to_world(strait.from));
  }
  const std::size_t k = least_count(1, max_disks + 1, [&](std::size_t n) {
    return lower_bound(problem.with_count(n)).radius <= radius;
  });
  if (k > max_disks) refuse_too_many(shape, radius);
  return k;
}

Placement fewest(const Problem& problem, double radius, Run& run) {
  const Options& options = run.options();
  if (method_info(options.method).follows_paper) {
    const std::size_t k = least_count(problem.k, max_disks + 1, [&](std::size_t n) {
      return paper_radius(problem.with_count(n)) <= radius;
    });
    if (k > max_disks) refuse_too_many(problem.shape, radius);
    return run_method(problem.with_count(k), {options.effort}, run);
  }
  CountSearch counts(problem, radius, run);
  const std::vector<Strait>& straits = problem.shape.straits();
  if (!straits.empty() && straits[0].width > problem.link_ratio * radius) {
    counts.reach_across(straits[0], options.effort);
    return std::move(counts).best();
  }
  counts.close_in(options.effort * probe_effort);
  if (method_info(options.method).uses_effort) counts.go_below(options.effort);
  return std::move(counts).best();
}

}  // namespace cdcp::detail
