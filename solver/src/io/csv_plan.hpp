// Works out from its first rows how a table is laid out.
#pragma once

#include <optional>
#include <string_view>

#include "io/readers.hpp"
#include "io/table.hpp"

namespace cdcp::io {

struct TablePlan {
  char separator = ',';
  std::optional<Row> header = std::nullopt;
  std::string_view body = {};  // from the first row of data to the end
  std::size_t width = 0;
  std::optional<std::size_t> wkt = std::nullopt;  // the column of geometries, used instead of axes
  Axes axes = {};
};

// Throws if there is no table or its columns are in doubt, and notes what it assumes.
TablePlan plan_table(Contents& contents);

}  // namespace cdcp::io
