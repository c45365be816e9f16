// The rows of a table that has a point in each.
#pragma once

#include <functional>

#include "io/table/csv_plan.hpp"

namespace cdcp::io {

// Calls `visit` with every row of data and its point. A row with no position is skipped with a note
// if the points are sites, and is otherwise refused.
void for_each_point(Contents& contents, const TablePlan& plan, bool are_sites,
                    const std::function<void(const Row&, Point)>& visit);

// Joins the points into polygons, or into paths.
void read_vertices(Contents& contents, const TablePlan& plan, bool as_paths);

}  // namespace cdcp::io
