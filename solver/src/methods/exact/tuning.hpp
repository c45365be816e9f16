// The constants of the exact method. They change how long a proof takes, and never what it proves.
#pragma once

#include <cstddef>

namespace cdcp::detail::exact_tuning {

inline constexpr double whole_within = 1e-6;       // derived: ten times GLPK's tolerance of a row
inline constexpr double least_shortfall = 0.02;    // tuned: of a row that is to cut a fraction off
inline constexpr double least_rise = 0.002;        // not tuned: of the bound, in a round of cuts
inline constexpr int idle_root_rounds = 10;        // not tuned: with no such rise, before branching
inline constexpr int programs_between_flows = 50;  // tuned: below the root, the pool mostly does
inline constexpr std::size_t rows_at_root = 300;   // not tuned: added in one round
inline constexpr std::size_t rows_at_node = 20;    // tuned: likewise
inline constexpr std::size_t max_pool = 30'000;    // not tuned: rows
inline constexpr int pivots_between_polls = 500;   // not tuned: of the stop, at the root
// Not tuned. GLPK's best rule of branching first tries each column, and cannot be stopped
// meanwhile.
inline constexpr int max_columns_for_trials = 1000;

inline constexpr std::size_t anchors_a_round = 3;        // tuned: patches that flows are sent to
inline constexpr std::size_t cuts_an_anchor = 60;        // not tuned
inline constexpr std::size_t max_layer_terms = 200'000;  // not tuned: past it, hop rows are lazy
inline constexpr int reduction_rounds = 4;  // not tuned: of dropping patches and nodes in turn

inline constexpr int quick_probes = 6;  // not tuned: of the radius, with no branching

}  // namespace cdcp::detail::exact_tuning
