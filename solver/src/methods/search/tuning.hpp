// The constants of the search. A derived one follows from the argument beside it. A tuned one was
// chosen by the mean radius over the reference rows (`./run bench quality`), and may be changed
// freely: it decides how good an answer is, and never whether it is valid.
//
// Lengths are in radii, and work is counted as in Stress::work().
#pragma once

#include <cstddef>

namespace cdcp::detail::tuning {

struct Range {
  double low;
  double high;
};

// ---- The budget
inline constexpr double full_work = 1.1e8;           // tuned: of effort 1
inline constexpr double full_work_count = 100;       // tuned: below this K, effort 1 shrinks with K
inline constexpr std::size_t max_searched = 20'000;  // tuned: past it, no descent beats the lattice
inline constexpr double max_generation_work = 2e7;   // derived: reports under a second apart
inline constexpr double poll_interval = 20'000;      // derived: about a millisecond
inline constexpr double optimal_within = 1e-7;       // tuned: of the lower bound; no search then
inline constexpr double estimate_error = 1e-3;       // tuned: of a radius before its polish

// ---- Restarts and the population
inline constexpr double restart_steps_per_center = 2e4;  // tuned: past it, a restart does more good
inline constexpr double max_polish_share = 0.25;         // tuned: of a restart
inline constexpr double polish_steps = 6000;             // tuned
inline constexpr double steps_per_walker = 2000;         // tuned: the least that is worth a walker
inline constexpr double max_walkers = 16;                // tuned
inline constexpr double multistart_share = 0.25;         // tuned: of a restart, before hopping
inline constexpr double hop_generations = 12;            // tuned
inline constexpr double selection_rate = 1.2;  // tuned: one walker is left after 1 / this of them
inline constexpr double temperature = 0.03;    // tuned: a hop may lose this share of a disk's worth

// ---- The outline that descents see
inline constexpr Range outline_tolerance = {0.002, 0.05};  // tuned
inline constexpr std::size_t sides_per_center = 2;  // derived: a side costs about half of a center
inline constexpr std::size_t free_sides = 64;       // tuned

// ---- A descent
inline constexpr double start_radius = 0.9;       // tuned: where r begins in a fresh start
inline constexpr double melting_pressure = 0.22;  // tuned: loosens the pattern of a layout
inline constexpr double gentle_pressure = 0.04;   // tuned: keeps it
inline constexpr double ranking_pressure = 1e-3;  // tuned: basins are compared at it
inline constexpr double final_pressure = 1e-8;    // tuned: leaves about this much of the radius
inline constexpr double pressure_drop = 6;        // tuned
inline constexpr double radius_stiffness = 0.7;   // tuned: over √K, makes r as stiff as a center
inline constexpr double max_step = 0.3;           // tuned: of any center
inline constexpr double armijo = 1e-4;            // derived: the textbook sufficient decrease
inline constexpr Range backtrack = {0.1, 0.5};    // derived: the textbook safeguard
inline constexpr int max_backtracks = 4;          // tuned
inline constexpr int steps_per_round = 10;        // tuned: between choices of the spanning tree
inline constexpr double idle_gain = 0.01;         // tuned: of the pressure; a round below is idle
inline constexpr double rounds_of_hope = 10;      // tuned: a basin gets this many like its last
inline constexpr double short_link = 1.25;        // tuned: of ρ r; such links are sorted first

// ---- The polish
inline constexpr double polish_patience = 3;           // tuned
inline constexpr int max_refinements = 5;              // tuned: of a detailed outline
inline constexpr std::size_t detailed_per_center = 4;  // tuned: vertices that make it detailed
inline constexpr std::size_t detailed_vertices = 200;  // tuned: and this many more
inline constexpr double pinned_beyond = 0.998;         // tuned: sides this far are restored
inline constexpr double pinned_per_radian = 16;        // tuned: round each center
inline constexpr double polished_within = 1e-6;        // tuned: of the estimate

// ---- Starts
inline constexpr double jiggle_size = 0.02;          // tuned
inline constexpr double random_start_count = 15;     // tuned: at this K, half are random points
inline constexpr int placing_attempts = 20;          // tuned: to hit the region at random
inline constexpr double lattice_outline_radius = 3;  // tuned: starts need only a rough fit
inline constexpr double aligned_chance = 0.7;        // tuned: rows follow a main side
inline constexpr double flush_chance = 0.7;          // tuned: aligned rows start at that side
inline constexpr double max_squeeze = 0.2;           // tuned: of the spacing in a row
inline constexpr double squeezed_disks = 1.5;        // tuned: in a row of √K
inline constexpr double surplus_rows = 2;            // tuned: of √K disks, to be thinned out
inline constexpr double lattice_precision = 0.002;   // tuned
inline constexpr double crowding_noise = 0.2;        // tuned
inline constexpr double lattice_work = 15;           // derived: measured, a center or a side
inline constexpr double repaired_lattice_work = 80;  // derived: the same, with its repair

// ---- Hops
inline constexpr double relocate_chance = 0.55;    // tuned
inline constexpr double local_hop_chance = 0.9;    // tuned: relocate, or shake a cluster
inline constexpr double idle_center_chance = 0.7;  // tuned: or any center is relocated
inline constexpr double tight_place_chance = 0.7;  // tuned: or it goes anywhere
inline constexpr std::size_t max_idle_draws = 12;  // tuned
inline constexpr double load_reach = 1.1;          // tuned: of corners that load a center
inline constexpr int tight_draws = 3;              // tuned
inline constexpr double tight_scatter = 0.1;       // tuned
inline constexpr Range cluster_reach = {1.2, 3};   // tuned
inline constexpr Range cluster_shake = {0.3, 1};   // tuned
inline constexpr Range global_shake = {0.1, 0.6};  // tuned

}  // namespace cdcp::detail::tuning
