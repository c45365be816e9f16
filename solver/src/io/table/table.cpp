#include "io/table/table.hpp"

#include <algorithm>
#include <array>

#include "io/table/angles.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t max_columns = 16'384;  // as in a spreadsheet
constexpr std::size_t longest_column_name = 100;

bool is_line_end(char c) { return c == '\n' || c == '\r'; }

// The bytes of the thousands separator that `text` starts with, or 0.
std::size_t group_mark_length(std::string_view text, char decimal_mark) {
  if (text.starts_with(decimal_mark == '.' ? ',' : '.') || text.starts_with('\'')) return 1;
  if (text.starts_with("\u2019")) return 3;
  return text.starts_with('\t') ? 0 : blank_length(text);
}

std::size_t count_digits(std::string_view text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  return count;
}

// Such as -12.5, which is nearly every number, and needs no conversion to be known for one.
bool is_plain_decimal(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t whole = count_digits(text);
  text.remove_prefix(whole);
  if (text.starts_with('.')) text.remove_prefix(1);
  return whole > 0 && count_digits(text) == text.size();
}

struct Family {
  std::string_view x, y;
  Axes::Kind kind;
};

// A name with words of two families, such as "X (lon)", belongs to the earlier.
constexpr std::array families = {
    Family{longitude_words, latitude_words, Axes::lonlat},
    Family{" easting eastings rechtswert ", " northing northings hochwert ", Axes::projected},
    Family{" x xcoord xcoordinate xpos ", " y ycoord ycoordinate ypos ", Axes::unlabelled},
    Family{" e east ", " n north ", Axes::unlabelled}};

constexpr std::string_view plain_words =
    " point vertex corner site center centre pos position coord coords coordinate coordinates "
    "decimal d dd deg degree degrees m km ft meter meters metre metres feet utm wgs gps in x y e "
    "n ";

struct Claim {
  std::size_t column = 0;
  int strength = 0;  // 2 for a name that we know in full, 1 for a name with other words
  bool repeated = false;
};

// Names that differ only in "lat" and "lon", as INTPTLAT and INTPTLONG do.
std::vector<Axes> axes_of_twins(const Row& header) {
  constexpr std::size_t most_columns = 200;
  std::vector<Axes> found;
  for (std::size_t y = 0; y < std::min(header.cells.size(), most_columns); ++y) {
    const std::string_view own = header.cells[y];
    if (own.size() > longest_column_name || own.find_first_of("lL") == std::string_view::npos)
      continue;
    const std::string name = lower(own);
    const std::size_t at = name.find("lat");
    if (at == std::string::npos) continue;
    for (const char* twin : {"lon", "long", "lng"}) {
      const std::string other = name.substr(0, at) + twin + name.substr(at + 3);
      for (std::size_t x = 0; x < std::min(header.cells.size(), most_columns); ++x) {
        if (header.cells[x].size() == other.size() && lower(header.cells[x]) == other)
          found.push_back({x, y, Axes::lonlat, !found.empty(), true});
      }
    }
  }
  if (found.size() > 1) found = {found.back()};
  return found;
}

}  // namespace

bool name_two_ends(std::string_view start, std::string_view end) {
  constexpr std::array<std::array<std::string_view, 2>, 11> ends = {{{"1", "2"},
                                                                     {"0", "1"},
                                                                     {"a", "b"},
                                                                     {"from", "to"},
                                                                     {"start", "end"},
                                                                     {"begin", "end"},
                                                                     {"source", "target"},
                                                                     {"src", "dst"},
                                                                     {"origin", "destination"},
                                                                     {"u", "v"},
                                                                     {"f", "t"}}};
  const std::string first = lower(start);
  const std::string second = lower(end);
  return std::any_of(ends.begin(), ends.end(), [&](const auto& pair) {
    const std::size_t last = first.size() - std::min(first.size(), pair[0].size());
    return (first.starts_with(pair[0]) &&
            second == std::string(pair[1]) + first.substr(pair[0].size())) ||
           (first.ends_with(pair[0]) && second == first.substr(0, last) + std::string(pair[1]));
  });
}

std::size_t Row::width() const {
  std::size_t count = cells.size();
  while (count > 0 && cells[count - 1].empty()) --count;
  return count;
}

bool Row::is_comment() const {
  if (!line.starts_with('#')) return false;
  // A spreadsheet's #DIV/0!, #N/A or ##### stands where a number was.
  const std::string_view first = cell(0);
  const bool error = first.size() > 2 &&
                     std::none_of(first.begin(), first.end(),
                                  [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); }) &&
                     !is_number(first.substr(1)) && width() > 1;
  return !error;
}

bool Rows::next(Row& row) {
  while (!rest_.empty()) {
    read(row);
    if (row.width() == 0 && row.fault.empty()) continue;
    row.number = ++count_;
    return true;
  }
  return false;
}

bool Rows::ends_cell(char c) const {
  return c == separator_ || (c <= '\r' && (is_line_end(c) || (separator_ == ' ' && c == '\t')));
}

void Rows::skip_blanks() {
  while (rest_.starts_with(' ') || (rest_.starts_with('\t') && separator_ != '\t')) {
    rest_.remove_prefix(1);
  }
}

void Rows::read(Row& row) {
  const char* const start = rest_.data();
  row.cells.clear();
  row.fault = {};
  while (true) {
    const std::string_view text = cell(row);
    if (row.cells.size() < max_columns) {
      row.cells.push_back(text);
    } else {
      row.fault = "more than the limit of 16384 columns";
    }
    if (rest_.empty() || is_line_end(rest_[0])) break;
    rest_.remove_prefix(1);
  }
  row.line = {start, rest_.data()};
  if (!rest_.empty()) rest_.remove_prefix(1);
}

std::string_view Rows::cell(Row& row) {
  skip_blanks();
  const auto take_plain = [&] {
    std::size_t length = 0;
    if (separator_ == wide_gap) {
      const std::string_view line = rest_.substr(0, rest_.find_first_of("\t\r\n"));
      length = std::min(line.find("  "), line.size());
    }
    while (separator_ != wide_gap && length < rest_.size() && !ends_cell(rest_[length])) ++length;
    // R writes a point as c(x, y), with no quotes round its comma.
    if (length > 2 && rest_[0] == 'c' && rest_[1] == '(' && rest_[length - 1] != ')') {
      const std::string_view near = rest_.substr(0, 80);
      const std::size_t close = near.find_first_of(")\r\n");
      if (close != std::string_view::npos && near[close] == ')' && close > length &&
          (close + 1 == rest_.size() || ends_cell(rest_[close + 1])))
        length = close + 1;
    }
    const std::string_view text = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return trim(text);
  };
  if (!rest_.starts_with('"')) return take_plain();
  std::size_t close = rest_.find('"', 1);
  while (close != std::string_view::npos && rest_.substr(close + 1).starts_with('"')) {
    close = rest_.find('"', close + 2);
  }
  if (close == std::string_view::npos) {
    row.fault = "a quote is never closed";
    rest_.remove_prefix(rest_.size());
    return {};
  }
  const std::string_view text = rest_.substr(1, close - 1);
  rest_.remove_prefix(close + 1);
  if (!take_plain().empty()) row.fault = "text follows a closing quote";
  return trim(text);
}

std::string unescaped(std::string_view cell) {
  std::string text;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    text += cell[i];
    if (cell.substr(i).starts_with("\"\"")) ++i;
  }
  return text;
}

std::optional<double> cell_number(std::string_view cell, char decimal_mark) {
  if (cell.ends_with("\u00B0")) cell = trim(cell.substr(0, cell.size() - 2));
  if (decimal_mark == '.') {
    if (const std::optional<double> plain = to_number(cell)) return plain;
  }
  const std::size_t sign = std::min(cell.find_first_of("0123456789.,"), cell.size());
  const std::size_t leading = count_digits(cell.substr(sign));
  std::string plain(cell.substr(0, sign + leading));
  std::string_view rest = cell.substr(sign + leading);
  while (const std::size_t mark = group_mark_length(rest, decimal_mark)) {
    if (leading == 0 || leading > 3 || cell[sign] == '0' || count_digits(rest.substr(mark)) != 3) {
      return std::nullopt;
    }
    plain += rest.substr(mark, 3);
    rest.remove_prefix(mark + 3);
  }
  if (rest.starts_with(decimal_mark)) {
    plain += '.';
    rest.remove_prefix(1);
  }
  return to_number(plain += rest);
}

bool is_number(std::string_view cell) {
  return is_plain_decimal(cell) || cell_number(cell, '.') || cell_number(cell, ',');
}

bool is_missing(std::string_view cell) {
  return cell.empty() ||
         (cell.size() < 12 &&
          lists(" - -- ? na n/a n.a. #n/a nan null none nil \\n unknown tbd tbc \u2013 \u2014 ",
                lower(cell)) &&
          cell.find(' ') == std::string_view::npos);
}

std::pair<std::string_view, std::string_view> Axes::cells_of(const Row& row) const {
  if (x != y) return {row.cell(x), row.cell(y)};
  const auto halves = split_pair(row.cell(x)).value_or(std::pair(row.cell(x), row.cell(x)));
  return y_first ? std::pair(halves.second, halves.first) : halves;
}

bool Axes::is_coordinate(std::string_view cell) const {
  if (is_number(cell)) return true;
  const std::optional<Angle> angle = kind == projected ? std::nullopt : to_angle(cell);
  return angle && (kind == lonlat || angle->is_marked);
}

bool Axes::has_point(const Row& row) const {
  const auto [first, second] = cells_of(row);
  return is_coordinate(first) && is_coordinate(second) && (x != y || first.data() != second.data());
}

std::optional<Axes> axes_in_one_cell(std::string_view name, std::size_t column) {
  if (split_pair(name)) return std::nullopt;  // 52.2 N, 10.4 E is a value
  const std::vector<Word> words = words_of(name);
  for (const Family& family : families) {
    const auto place = [&](std::string_view list) {
      return std::find_if(words.begin(), words.end(),
                          [&](const Word& word) { return lists(list, word.text); });
    };
    if (place(family.x) == words.end() || place(family.y) == words.end()) continue;
    return Axes{.x = column,
                .y = column,
                .kind = family.kind,
                .y_first = place(family.y) < place(family.x)};
  }
  Axes axes = {.x = column, .y = column, .kind = Axes::lonlat};
  if (mentions(name, " lonlat lnglat longlat ")) return axes;
  axes.y_first = true;
  if (mentions(name, " latlon latlng latlong ")) return axes;
  axes.order_is_assumed = true;
  if (mentions(name, " gps location position coordinates coordinate coords geolocation geopoint "))
    return axes;
  return std::nullopt;
}

std::vector<Axes> axes_named(const Row& header) {
  std::array<std::array<Claim, 2>, families.size()> claims = {};
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    // 46°3'N is a value, and no name for northings.
    const std::string_view name = header.cells[column];
    if (name.size() > longest_column_name || count_digits(name) > 0 || to_angle(name)) continue;
    const std::vector<Word> words = words_of(name);
    for (std::size_t f = 0; f < families.size(); ++f) {
      bool x = false;
      bool y = false;
      int strength = 2;
      for (const Word& word : words) {
        const bool is_x = lists(families[f].x, word.text);
        const bool is_y = lists(families[f].y, word.text);
        x = x || is_x;
        y = y || is_y;
        if (!is_x && !is_y && !word.bracketed && !lists(plain_words, word.text)) strength = 1;
        // Beside degrees, these are minutes and seconds.
        if (families[f].kind == Axes::lonlat && lists(" m min minutes sec seconds ", word.text) &&
            !mentions(name, " d deg degrees dms ")) {
          strength = 1;
        }
      }
      if (!x && !y) continue;
      Claim& claim = claims[f][x ? 0 : 1];
      if (x != y && strength >= claim.strength)
        claim = {column, strength, strength == claim.strength};
      break;
    }
  }
  std::vector<Axes> found;
  for (const int strength : {2, 1}) {
    for (std::size_t f = 0; f < families.size(); ++f) {
      const auto& [x, y] = claims[f];
      if (std::min(x.strength, y.strength) != strength) continue;
      found.push_back(
          {x.column, y.column, families[f].kind, x.repeated || y.repeated, strength == 1});
    }
    if (!found.empty()) break;
  }
  return found.empty() ? axes_of_twins(header) : found;
}

}  // namespace cdcp::io
