#include "methods/fewest.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "certify/lower_bound.hpp"
#include "methods/paper/paper.hpp"
#include "methods/registry.hpp"

namespace cdcp::detail {
namespace {

// Shares of a plain solve's effort. Probes close in on the count, then full tries go below it. A
// try that succeeds stops early, so it is the one failure at the end that costs the most.
constexpr double probe_effort = 0.06;
constexpr double try_effort = 1;
constexpr int max_tries = 8;

[[noreturn]] void refuse_too_many(const Shape& shape, double radius) {
  throw InputError(fmt::format("a radius of {:.9g} needs more disks than the limit of {}",
                               shape.frame().to_world(radius), max_disks));
}

// The least k in [low, max_disks] that passes, or max_disks + 1.
template <class Passes>
std::size_t least_count(std::size_t low, Passes passes) {
  std::size_t high = max_disks + 1;
  while (low < high) {
    const std::size_t mid = std::min(low + (high - low) / 2, 2 * low);
    if (passes(mid)) {
      high = mid;
    } else {
      low = mid + 1;
    }
  }
  return high;
}

class Hunt {
 public:
  Hunt(const Problem& problem, double radius, Run& run)
      : problem_(problem), radius_(radius), run_(run), failed_(problem.k - 1) {}

  // Finds a count that works and the one below it that does not.
  void close_in(double effort, bool stops_early) {
    for (std::size_t k = problem_.k, round = 0;; ++round) {
      run_.enter_stage(0.3 * share(round), 0.3 * share(round + 1));
      const double reached = attempt(k, effort, stops_early);
      if (found() && (count() <= failed_ + 1 + count() / 20'000 || run_.must_stop())) return;
      if (!found()) give_up_if_hopeless(k, reached, round);
      // The radius falls about as 1/√k. The step grows in case it falls more slowly.
      const double guess = static_cast<double>(k) * square(std::min(reached / radius_, 2.0));
      const double push = std::ldexp(1.0, static_cast<int>(std::min<std::size_t>(round, 40)) - 3);
      const std::size_t ceiling = found() ? count() - 1 : max_disks;
      const double next = reached > radius_ ? std::ceil(guess + push) : guess - push;
      k = static_cast<std::size_t>(
          std::clamp(next, static_cast<double>(failed_ + 1), static_cast<double>(ceiling)));
      if (found() && round >= 3 && failed_ >= problem_.k) k = (failed_ + count()) / 2;
    }
  }

  // Tries harder, in steps that start at about 1% and halve after a failure.
  void go_below(double effort) {
    std::size_t step = count() / 100 + 1;
    for (std::size_t round = 0; round < max_tries && step > 0 && !run_.must_stop(); ++round) {
      step = std::min(step, count() - problem_.k);
      if (step == 0) return;
      run_.enter_stage(0.3 + 0.7 * share(round), 0.3 + 0.7 * share(round + 1));
      const std::size_t k = count() - step;
      const double reached = attempt(k, effort, true);
      if (reached <= radius_) continue;
      // One more try, at the count that this miss points to, if that is any gain.
      const double guess = std::ceil(static_cast<double>(k) * square(reached / radius_));
      if (guess < static_cast<double>(count()))
        attempt(static_cast<std::size_t>(guess), effort, true);
      return;
    }
  }

  [[nodiscard]] Layout best() && { return std::move(best_); }

 private:
  static double share(std::size_t round) { return 1 - std::pow(0.6, static_cast<double>(round)); }
  [[nodiscard]] bool found() const { return !best_.centers.empty(); }
  [[nodiscard]] std::size_t count() const { return best_.centers.size(); }

  double attempt(std::size_t k, double effort, bool stops_early) {
    const Problem sized = {problem_.shape, k, problem_.link_ratio, problem_.threads};
    Layout layout = run_method(sized, {effort, stops_early ? radius_ : 0}, run_);
    const double reached = layout.radius;
    if (reached <= radius_) {
      best_ = std::move(layout);
    } else {
      failed_ = k;
    }
    return reached;
  }

  void give_up_if_hopeless(std::size_t k, double reached, std::size_t round) const {
    if (k == max_disks) refuse_too_many(problem_.shape, radius_);
    // Disks can reach across a strait that links cannot, but only as far as the land beyond is
    // small.
    const std::vector<Strait>& straits = problem_.shape.straits();
    if (straits.empty() || straits[0].width <= problem_.link_ratio * radius_ * (1 - 1e-9)) return;
    if (round < 8 && reached > 0) return;
    const Frame& frame = problem_.shape.frame();
    throw InputError(
        fmt::format(
            "no layout was found, as links of {:.9g} cannot cross a gap of {:.9g} between parts",
            frame.to_world(problem_.link_ratio * radius_), frame.to_world(straits[0].width)),
        frame.to_world(straits[0].from));
  }

  const Problem& problem_;
  double radius_;
  Run& run_;
  std::size_t failed_;
  Layout best_;
};

}  // namespace

std::size_t proven_min_disks(const Shape& shape, double radius, double link_ratio) {
  if (strait_bound(shape, link_ratio) > radius) {
    const Strait& strait = shape.straits()[0];
    throw InputError(
        fmt::format(
            "no number of disks of radius {:.9g} can link across a gap of {:.9g} between parts",
            shape.frame().to_world(radius), shape.frame().to_world(strait.width)),
        shape.frame().to_world(strait.from));
  }
  const std::size_t k =
      least_count(1, [&](std::size_t n) { return lower_bound(shape, n, link_ratio) <= radius; });
  if (k > max_disks) refuse_too_many(shape, radius);
  return k;
}

Layout fewest(const Problem& problem, double radius, Run& run) {
  const Options& options = run.options();
  if (options.method == Method::paper || options.method == Method::paper_plain) {
    Problem sized = problem;
    sized.k = least_count(problem.k, [&](std::size_t k) {
      return paper_radius({problem.shape, k, problem.link_ratio, problem.threads}) <= radius;
    });
    if (sized.k > max_disks) refuse_too_many(problem.shape, radius);
    return run_method(sized, {options.effort}, run);
  }
  Hunt hunt(problem, radius, run);
  hunt.close_in(options.effort * probe_effort, false);
  if (method_info(options.method).uses_effort) hunt.go_below(options.effort * try_effort);
  return std::move(hunt).best();
}

}  // namespace cdcp::detail
