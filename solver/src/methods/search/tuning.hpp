// The constants of the search and of `strips`. A derived one follows from the argument beside it. A
// tuned one was chosen by the mean radius over the reference rows (`./run bench quality hard`), and
// may be changed freely: it decides how good an answer is, and never whether it is valid.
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
inline constexpr double full_work = 1.1e8;          // tuned: of effort 1
inline constexpr double full_work_count = 100;      // tuned: below this K, effort 1 shrinks with K
inline constexpr double convex_effort = 0.1;        // tuned: past it, effort in a convex region …
inline constexpr double convex_discount = 0.45;     // tuned: … buys this share of the work
inline constexpr double always_searched = 20'000;   // tuned: a larger K needs a budget of …
inline constexpr double least_steps = 500;          // tuned: … this many evaluations
inline constexpr double least_descent_steps = 60;   // tuned: fewer are not worth starting
inline constexpr double max_generation_work = 2e7;  // derived: reports under a second apart
inline constexpr double poll_interval = 20'000;     // derived: about a millisecond
inline constexpr double optimal_within = 1e-7;      // tuned: of the lower bound; no search then
inline constexpr double estimate_error = 1e-3;      // tuned: of a radius before its polish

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
inline constexpr std::size_t gridded_sides = 500;   // tuned: more get no cells of their own
inline constexpr Range grid_cells = {4, 256};       // tuned: for each center and side
inline constexpr double max_grid_cells = 2e5;       // derived: fits the cache
inline constexpr double least_grid_cell = 0.25;     // tuned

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

// ---- Among existing sites; chains are measured in links
inline constexpr std::size_t max_apart = 2000;  // tuned: of more sites, descents see one in each …
inline constexpr double crowded_sites = 0.1;    // tuned: … square of this side
inline constexpr std::size_t new_per_fixed = 4;     // tuned: with fewer, a layout is pinned …
inline constexpr double pinned_share = 0.75;        // tuned: … for this share of its hops
inline constexpr double pinned_temperature = 0.15;  // tuned
inline constexpr int draws = 4;                   // tuned: of a start, or of a center to be a relay
inline constexpr double relay_chance = 0.2;       // tuned: a hop goes to a link that is too long
inline constexpr double chain_chance = 0.7;       // tuned: of a start among existing sites
inline constexpr std::size_t max_chained = 1000;  // derived: centers; it takes their square
inline constexpr int max_chain_gap = 6;           // tuned: steps
inline constexpr double chain_room = 0.7;         // tuned: round a center
inline constexpr double chain_stray = 0.5;        // tuned: from straight on, in one step
inline constexpr double chain_skip_chance = 0.1;  // tuned: for variety

// ---- When windows are used
inline constexpr std::size_t windowed_count = 30;         // tuned: the least K
inline constexpr std::size_t convex_windowed_count = 64;  // tuned: with no arms to trade between
inline constexpr double windowed_steps = 500;             // tuned: the least budget, in evaluations
inline constexpr double least_windowed_ratio = 0.3;  // tuned: shorter links crowd a window's rim
inline constexpr double before_windows = 0.2;        // tuned: of a restart, for fresh starts
inline constexpr double start_steps = 300;           // tuned: the least that is worth such a start
inline constexpr double cooling_steps_per_center = 25;  // tuned: n coolings take n² times this
inline constexpr double after_windows = 0.3;  // tuned: of a restart, for hops of the whole …
inline constexpr double hopping_steps_per_center = 200;  // tuned: … given this many evaluations
inline constexpr double window_polish_share = 0.12;      // tuned: of a restart, at most

// ---- Sweeps of windows. A disk's worth is pressure × r: about what it takes off the penalty.
inline constexpr double first_window_pressure = 0.1;  // tuned
inline constexpr double last_window_force = 0.15;     // tuned: pressure × K
inline constexpr double first_descent_share = 0.05;   // tuned: of the work
inline constexpr double whole_share = 0.25;  // tuned: of a sweep, to descend on the whole after it
inline constexpr double least_sweeps = 20;   // tuned
inline constexpr double window_work = 600;   // derived: measured, for each free center
inline constexpr std::size_t max_windows = 512;  // derived: trading is quadratic in them
inline constexpr double strained_seeds = 0.3;    // tuned: for each window that K has room for
inline constexpr std::size_t seed_draws = 2;     // tuned: the same, at random
inline constexpr double regular_weight = 0.1;    // tuned: of a seed in an unbroken lattice
inline constexpr std::size_t max_detours = 8;    // tuned: of a sweep
inline constexpr double max_relays = 8;          // tuned: of a detour
inline constexpr double detour_relief = 3;       // derived: a link strains its two ends as much
inline constexpr double least_relief = 0.25;     // tuned: of a disk's worth

// ---- One window
inline constexpr Range window_size = {20, 80};    // tuned
inline constexpr double max_window_share = 0.25;  // tuned: of K
inline constexpr double least_window = 0.5;       // tuned: of its size, if others hem it in
inline constexpr double window_step = 2.3;  // derived: cells that meet are within 2, and a strain
inline constexpr double zone_reach = 1.25;  // derived: a free center's disk, and a strain
inline constexpr double held_reach = 2.35;  // derived: any center whose disk meets the zone
inline constexpr int zone_cells = 5;        // tuned: across the zone's reach
inline constexpr int window_hops = 3;       // tuned
inline constexpr double nearby_relocate_chance = 0.5;  // tuned: or a cluster is shaken
inline constexpr double slack_penalty = 0.01;  // tuned: of a disk's worth; no hop is tried below
inline constexpr double settled_gain = 0.003;  // tuned: of a disk's worth, in a round
inline constexpr int window_round = 8;         // tuned: steps
inline constexpr int max_window_rounds = 20;   // tuned
inline constexpr double window_hope = 4;       // tuned: as rounds_of_hope

// ---- strips, where the region is not convex
inline constexpr std::size_t max_grown = 64;          // tuned: growing takes K² steps
inline constexpr std::size_t max_grown_sides = 2000;  // tuned: of the outline, simplified to …
inline constexpr double grown_tolerance = 0.004;      // tuned: … this share of its size
inline constexpr double growing_steps = 30;           // tuned: after each new disk
inline constexpr double growing_setback = 0.1;        // tuned: a layout this much worse is dropped
inline constexpr std::size_t few_grown = 6;           // tuned: up to here a lattice always competes
inline constexpr double growing_aim = 0.95;   // tuned: of the radius; flaws above it come first
inline constexpr double stalled_gain = 0.15;  // tuned: over K; a disk that gains less stalls
inline constexpr int max_stalls = 3;          // tuned: in a row, before a lattice competes
inline constexpr double fresh_growth = 1.5;   // tuned: from one such count to the next
inline constexpr Range fresh_radius = {0.85, 1.8};  // tuned: of the radius to beat
inline constexpr double fresh_radius_step = 1.1;    // tuned
inline constexpr double settling_steps = 75;        // tuned: after a lattice
inline constexpr double settling_pressure = 0.06;   // tuned: the first
inline constexpr int settling_stages = 3;           // tuned
inline constexpr double shore_width = 3;      // derived: two rows; past the area, nothing is inland
inline constexpr int shore_tries = 3;         // tuned
inline constexpr double reserve_caution = 4;  // tuned: times the square root of the repairs
inline constexpr double max_spare = 0.001;    // tuned: of K; more are worth another try
inline constexpr double shore_slack = 0.005;  // tuned: a shore may need this much more radius

// ---- The stand-in for a crowded outline
inline constexpr std::size_t crowded_vertices = 2000;  // tuned: fewer are quick enough
inline constexpr double crowded_length = 200;          // derived: a center, with sides 1/50 apart
inline constexpr Range silhouette_square = {1.0 / 64, 1.0 / 24};  // tuned
inline constexpr double max_silhouette_rows = 2000;               // derived: under 40 MB
inline constexpr double silhouette_share = 0.125;  // tuned: of the outline's length, at most
inline constexpr double stand_in_error = 0.01;     // tuned: of a radius, once it is brought back

}  // namespace cdcp::detail::tuning
