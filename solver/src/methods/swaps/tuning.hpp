// The constants of set covering and its swaps. As in the search, each is derived or tuned,
// and none decides whether an answer is valid. Lengths are in radii.
#pragma once

#include <cstddef>

namespace cdcp::detail::swap_tuning {

// ---- The budget
inline constexpr double strips_effort = 0.02;  // tuned: what `strips` spends
inline constexpr double biting =
    1.25;  // tuned: past 3,000 disks, swaps need a layout this much over its pattern
inline constexpr double surplus_share =
    0.05;  // tuned: for dropping sites that the radius does not need
inline constexpr double full_swap_work = 1.2e9;     // tuned: list entries read at effort 1
inline constexpr double swap_work_per_site = 4e6;   // tuned: few sites need less
inline constexpr double sampled_share = 0.1;        // tuned: for swaps, where ground is continuous
inline constexpr double dense_share = 0.35;         // tuned: for descents among very many points
inline constexpr double dense_points_share = 0.07;  // tuned: the same, with points to cover
inline constexpr double dense_swap_share = 0.35;    // tuned: for swaps there, which miss the cache
inline constexpr double dense_per_center = 30;      // tuned: so many allowed points act as an area
inline constexpr std::size_t dense_count = 5000;    // tuned: if they are also this many

// ---- Sampling
inline constexpr std::size_t max_unthinned = 5000;  // tuned: points that are all kept
inline constexpr std::size_t max_crossed = 400;  // derived: points to cover; it takes their square
inline constexpr double wanted_samples = 4000;   // tuned: of small ground, at effort 1
inline constexpr double finest_spacing = 0.12;   // tuned
inline constexpr double coarsest_spacing = 0.3;  // derived: a diagonal is under half a link
inline constexpr double witness_spacing = 1.5;   // tuned: of the spacing of sites
inline constexpr double edge_samples_per_point = 5000;  // not tuned: beside points to cover
inline constexpr double focus_disks = 50;   // derived: the squared radii sampled round one center
inline constexpr double max_samples = 2e7;  // derived: about a gigabyte
inline constexpr int bridging_rounds = 3;   // tuned
inline constexpr int narrowing_steps = 40;  // tuned: to find the narrowest of a strait
inline constexpr double max_links = 4e6;    // derived: between chosen sites, for memory

// ---- Swaps
inline constexpr double max_trial_work = 2e8;       // derived: of every choice; well under a second
inline constexpr int tabu_steps = 2;                // tuned: at most; a swap is not undone sooner
inline constexpr std::size_t sites_per_slide = 30;  // tuned: in each step
inline constexpr int max_witness_rounds = 200;      // tuned: of a first cover
inline constexpr double first_shrink = 0.04;  // tuned: of the radius, from one cover to the next
inline constexpr double max_shrink = 0.3;     // tuned
inline constexpr double least_bold_shrink = 0.002;  // tuned: below it, any smaller radius will do
inline constexpr int free_shrinks = 40;             // tuned: steps that succeed need no budget
inline constexpr double free_cloud_work =
    4e8;                                    // tuned: their limit, with very many points to cover
inline constexpr double bold_share = 0.02;  // tuned: of the work, for one bold step

}  // namespace cdcp::detail::swap_tuning
