// The rows and numbers of delimited text, and the meaning of its column names.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cdcp::io {

struct Row {
  std::vector<std::string_view> cells;  // trimmed, and without their outer quotes
  std::string_view line;
  std::string_view fault;  // why the row is malformed, if it is
  std::size_t number = 0;  // among those that one Rows has given, from 1

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
  // The number of cells up to the last that holds anything.
  [[nodiscard]] std::size_t width() const;
  [[nodiscard]] bool is_comment() const;
  [[nodiscard]] const char* end() const { return line.data() + line.size(); }
};

// Splits text as RFC 4180 does, with any separator and line ending. A ' ' means any run of blanks,
// and wide_gap a run of two or more.
inline constexpr char wide_gap = '\2';

class Rows {
 public:
  Rows(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  // Reads the next row that is not empty, or returns false.
  bool next(Row& row);

 private:
  void read(Row& row);
  std::string_view cell(Row& row);
  void skip_blanks();
  [[nodiscard]] bool ends_cell(char c) const;

  std::string_view rest_;
  char separator_;
  std::size_t count_ = 0;
};

// Undoes the doubling of quotes.
std::string unescaped(std::string_view cell);

// A number with that decimal mark, whose thousands may be grouped by the other mark, a blank or
// an apostrophe.
std::optional<double> cell_number(std::string_view cell, char decimal_mark);
bool is_number(std::string_view cell);

struct Axes {
  std::size_t x = 0;
  std::size_t y = 1;
  enum Kind { lonlat, projected, unlabelled } kind = unlabelled;
  bool repeated = false;  // another column has an equal claim to one of them
  bool loose = false;     // a name has words that we do not know
  // If x and y are one column, its cells hold both.
  bool y_first = false;
  bool order_is_assumed = false;

  [[nodiscard]] std::pair<std::string_view, std::string_view> cells_of(const Row& row) const;
  // A number, or an angle where one can stand.
  [[nodiscard]] bool is_coordinate(std::string_view cell) const;
  [[nodiscard]] bool has_point(const Row& row) const;
};

inline constexpr std::string_view longitude_words =
    " lon long lng longitude longitud londd longdd ";
inline constexpr std::string_view latitude_words = " lat latitude latitud latdd ";

// Nothing, or a word for nothing such as "n/a" or "NULL".
bool is_missing(std::string_view cell);

// Whether the names are those of the start and the end of something, as x1 and x2 are.
bool name_two_ends(std::string_view start, std::string_view end);

// The pairs of coordinate columns that a header names: lon/lat first, if it has those.
std::vector<Axes> axes_named(const Row& header);
// If the name is like "Lat, Lon" or "Location".
std::optional<Axes> axes_in_one_cell(std::string_view name, std::size_t column);

}  // namespace cdcp::io
