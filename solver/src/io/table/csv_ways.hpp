// The ways in which a table could give positions, by its first rows. csv_plan.cpp chooses one.
#pragma once

#include "io/table/csv_plan.hpp"

namespace cdcp::io {

// The first rows, split at one of the separators.
struct Head {
  char separator;
  std::vector<Row> rows = {};
};

class Ways {
 public:
  explicit Ways(Contents& contents);

  // By the settings x=, y= or geometry=. Throws if those columns are not there.
  [[nodiscard]] TablePlan told() const;
  // WKT, WKB or GeoJSON in a column: the best of so many `columns`.
  [[nodiscard]] std::optional<TablePlan> geometry(std::size_t& columns) const;
  // Two columns with the names of axes. They need not hold any data.
  [[nodiscard]] std::optional<TablePlan> named() const;
  // Both coordinates in one cell, under a name for that, or under any.
  [[nodiscard]] std::optional<TablePlan> paired() const;
  [[nodiscard]] std::optional<TablePlan> paired_under_any_name() const;
  // Numbers with no header. Throws if there are none, or too many.
  [[nodiscard]] TablePlan unnamed() const;

 private:
  Contents& contents_;
  std::vector<Head> heads_;
};

}  // namespace cdcp::io
