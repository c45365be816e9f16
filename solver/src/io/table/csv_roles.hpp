// Which columns of a table of vertices tell its rings apart, and put their vertices in order.
#pragma once

#include <array>
#include <optional>

#include "io/table/csv_plan.hpp"

namespace cdcp::io {

using Column = std::optional<std::size_t>;

struct Roles {
  // A new value in each starts a feature, a part, or a hole.
  std::array<Column, 3> levels;
  Column name, order;
  Column hole_flag;  // says of each ring whether it is a hole, whatever else starts with it
  bool needs_sorting = false;
};

// Throws if a column may part the rings but its name does not say so.
Roles roles_of(Contents& contents, const TablePlan& plan);

// Whether a column says which polygon a row belongs to.
bool names_polygons(const TablePlan& plan);

// Whether a column says which route a row belongs to, and another where along it.
bool names_paths(const TablePlan& plan);

// Whether a cell under Roles::hole_flag says "hole".
bool flags_a_hole(std::string_view cell);

}  // namespace cdcp::io
