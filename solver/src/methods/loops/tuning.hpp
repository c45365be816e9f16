// The constants of layouts that survive a failure. They decide how good an answer is, and never
// whether it is valid. Lengths are in radii.
#pragma once

#include <array>
#include <cstddef>

namespace cdcp::detail::loop_tuning {

// ---- Patterns
inline constexpr int fitting_tries = 5;          // tuned: lattices that are laid and mended
inline constexpr double max_unused = 0.002;      // tuned: of K; more are worth another try
inline constexpr double fit_precision = 1e-5;    // tuned: of the radius
inline constexpr double longest_relayed = 2.5;   // derived: cells that meet are within 2
inline constexpr double honeycomb_chance = 0.7;  // tuned: of a start, where links allow it
inline constexpr std::array<std::size_t, 3> least_gains = {24, 5,
                                                           1};  // tuned: blocks, pass by pass
inline constexpr int closing_tries = 4;  // tuned: answers without loops that are closed

// ---- Spokes
inline constexpr double first_spoke_step = 0.02;  // tuned: of the radius
inline constexpr double spoke_precision = 0.004;  // tuned: of the radius

// ---- Links in a descent
inline constexpr std::size_t bypass_nodes = 48;  // tuned: that a search for a way round may visit
inline constexpr double nearly_taut = 0.95;      // tuned: of ρ r; shorter links cost nothing
inline constexpr double long_link = 2.1;         // derived: of ρ r; round one center of a chain

}  // namespace cdcp::detail::loop_tuning
