// The constants of annealing. None decides whether an answer is valid. Lengths are in radii, and
// work is in list entries read.
#pragma once

#include <cstddef>

namespace cdcp::detail::anneal_tuning {

// ---- Sampling
inline constexpr std::size_t max_unthinned_sites = 10'000;  // tuned: allowed points that all stay
inline constexpr std::size_t max_copied = 20'000;         // tuned: samples of ground that get twins
inline constexpr std::size_t max_candidates = 4'000'000;  // derived: about two gigabytes
inline constexpr std::size_t max_circles = 100;  // derived: points to cover; it takes their square
inline constexpr int on_each_circle = 24;        // tuned
inline constexpr double max_entries = 1.5e7;     // derived: past it, points to cover are merged
inline constexpr double weighed_samples = 40'000;  // tuned: of an area, under a share
inline constexpr int reach_rounds = 24;            // tuned: of adding ground near the gaps
inline constexpr int quick_reach_rounds = 4;       // tuned: the same, where a layout is in hand
inline constexpr double nearly_all =
    0.97;  // tuned: a share past what this reach covers is covered whole
inline constexpr double choice_work = 1e8;  // derived: for measuring every choice of networks
inline constexpr double long_link = 4;  // tuned: among many sites, longer ones are seldom of use

// ---- Annealing
inline constexpr std::size_t max_tried =
    20;  // derived: allowed points of which all choices are tried
inline constexpr std::size_t max_annealed = 900;  // tuned: centers, where spokes give a layout
inline constexpr std::size_t whole_graph = 160;   // tuned: the nodes that one check may look at
inline constexpr int rebuilds =
    9;  // tuned: rounds of a count that survives; every other is built afresh
inline constexpr int tries = 6;            // tuned: partners for one node in a step
inline constexpr double hottest = 0.1;     // tuned: of the weight that a site covers
inline constexpr double coldest = 0.002;   // tuned
inline constexpr double whole_heat = 0.3;  // tuned: of a witness's mean score
inline constexpr double score_rise = 0.1;  // tuned: likewise, for one that lacks a site in a step
inline constexpr double steps_per_site = 4000;  // tuned: of a run that starts at the hottest

}  // namespace cdcp::detail::anneal_tuning
