// Branch and cut on a mixed 0-1 program whose rows are too many to list. GLPK does the branching
// and the linear programs, and is loaded on first use. Nothing here knows of sites.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "geometry/vec.hpp"

namespace cdcp::detail {

struct Term {
  std::uint32_t column;
  double factor;
  friend auto operator<=>(const Term&, const Term&) = default;
};

// The terms, of which no two share a column, add up to `least` or more.
struct Inequality {
  std::vector<Term> terms;
  double least;

  [[nodiscard]] double shortfall(std::span<const double> values) const {
    double left = least;
    for (const Term term : terms) left -= term.factor * values[term.column];
    return left;
  }
  friend auto operator<=>(const Inequality&, const Inequality&) = default;
};

struct Column {
  double cost = 0;
  bool is_whole = false;
  double low = 0;
  double high = 1;
};

struct Program {
  std::vector<Column> columns;
  std::vector<Inequality> rows;
  std::vector<Inequality> lazy_rows;  // each is added when a solution breaks it
  // Further rows that the values may break. The flag says whether the whole columns are whole.
  std::function<std::vector<Inequality>(std::span<const double>, bool)> separate;
  // Of a whole solution that breaks no row: its true cost, or nothing to rule out just that one.
  std::function<std::optional<double>(std::span<const double>)> judge;
};

// Costs are in units of which a gain of less than this is not sought.
inline constexpr double least_saving = 0.9;

struct Branching {
  double to_beat = infinity;
  enum Until { optimal, first_solution, root } until = optimal;
  // Called often, with the bound so far. Returning true ends the search.
  std::function<bool(double)> must_stop;
};

// Returns a cost that no solution is below, to about 0.01. If the search ran to its end, that is
// within least_saving of `to_beat` or of the best solution. has_exact() must be true.
double minimise(Program program, const Branching& branching);

}  // namespace cdcp::detail
