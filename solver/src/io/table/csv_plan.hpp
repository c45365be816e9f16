// Works out from its first rows how a table is laid out.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/readers.hpp"
#include "io/table/table.hpp"

namespace cdcp::io {

struct TablePlan {
  char separator = ',';
  std::optional<Row> header = std::nullopt;
  std::string_view body = {};  // from the first row of data to the end
  std::size_t width = 0;
  std::optional<std::size_t> geometry = std::nullopt;  // its column, used instead of axes
  Axes axes = {};
  std::optional<Axes> ends = std::nullopt;         // if each row is a segment from `axes` to these
  std::vector<std::string> titles = {};            // of all the columns, or their numbers
  std::vector<std::size_t> filters = {};           // the column of each where=
  std::optional<std::size_t> name = std::nullopt;  // as name= says
  std::optional<std::size_t> weight = std::nullopt;

  [[nodiscard]] std::string_view title(std::size_t column) const {
    return header ? header->cell(column) : std::string_view();
  }
  // The column of the first of the names, in lower case and with _ for a blank, that the header
  // has.
  [[nodiscard]] std::optional<std::size_t> column_named(
      std::initializer_list<std::string_view> names) const;
  [[nodiscard]] bool has_data() const;
  // Whether the column has more to it than points.
  [[nodiscard]] bool has_outlines(std::size_t column) const;
  // Whether the row meets every where=. One that does not counts as skipped.
  [[nodiscard]] bool wants(const Row& row, Contents& contents) const;
  // The first row that holds a point.
  [[nodiscard]] std::optional<Row> first_point(std::size_t most_rows = SIZE_MAX) const;
};

bool looks_like_json_geometry(std::string_view cell);

// Throws if there is no table or its columns are in doubt, and notes what it assumes.
TablePlan plan_table(Contents& contents);

}  // namespace cdcp::io
