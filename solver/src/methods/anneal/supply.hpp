// What any number of new centers can do at one radius: candidates for them, those among them that
// the rule lets be in use together, and what all of those cover. Allowed points are all tried
// before the supply is found wanting. Other ground is sampled, and more finely near what is left
// uncovered.
#pragma once

#include <span>
#include <vector>

#include "certify/service.hpp"
#include "methods/swaps/sampler.hpp"

namespace cdcp::detail {

// Points are covered by true lengths, and all else by the plane's, which is safe.
Metric searched_cover_metric(const Problem& problem);

// What a Service of so many centers costs, in list entries.
double service_work(const Problem& problem, std::size_t centers);

struct Supply {
  std::vector<Point> sites = {};  // the fixed centers, and then the candidates
  std::vector<char> kept = {};    // for each of them
  double link = 0;                // links need be no longer
  double covered = 0;             // by those that are kept
  bool suffices = false;          // for the problem's share
  std::vector<Gap> gaps = {};     // whose centers count those that are kept
  double widest = infinity;
  double needed = infinity;  // if it suffices only near the radius: the least at which it does
  double work = 0;
  Focus focus = {};

  [[nodiscard]] std::vector<Point> in_use() const;
};

// How hard to look for sites on continuous ground.
struct Thoroughness {
  double effort;          // as the Sampler's
  int rounds;             // of adding ground near the gaps, at most; with none, nothing is measured
  bool gives_up = false;  // once the share is seen to be out of reach
};

// `seeds` are among the candidates. Throws InputError if the samples would not fit in memory.
Supply supply_at(const Problem& problem, const Weighing& weighing, double radius,
                 std::span<const Point> seeds, Thoroughness how, Focus focus = {});

}  // namespace cdcp::detail
