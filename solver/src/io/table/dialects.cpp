// Text that is a table once it is rewritten: tables in boxes, and TSPLIB's lists of nodes.
#include <fmt/format.h>

#include <cmath>

#include "io/readers.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

// Calls visit(line) for each line, without its end.
template <class Visit>
void for_each_line(std::string_view text, Visit visit) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    visit(text.substr(0, end));
    text.remove_prefix(std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1)));
  }
}

// With | for the upright strokes of U+2500 to U+257F, and - for the others.
std::string in_ascii(std::string_view line) {
  std::string plain;
  for (; !line.empty(); line.remove_prefix(1)) {
    const bool is_stroke =
        line.size() > 2 && (line.starts_with("\xE2\x94") || line.starts_with("\xE2\x95"));
    const bool is_upright = is_stroke && (line.starts_with("│") || line.starts_with("┃") ||
                                          line.starts_with("║") || line.starts_with("┆"));
    plain += is_upright ? '|' : is_stroke ? '-' : line[0];
    if (is_stroke) line.remove_prefix(2);
  }
  return plain;
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of("-=+|: \t") == std::string_view::npos &&
         (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos);
}

// Reinelt, "TSPLIB 95". Under GEO, 38.24 is 38 degrees and 24 minutes, and the latitude is first.
PlainTable nodes_of_tsplib(std::string_view text) {
  PlainTable table = {.text = {}, .format = "TSPLIB", .lists_points = true};
  bool in_nodes = false;
  bool in_degrees = false;
  for_each_line(text, [&](std::string_view line) {
    line = trim(line);
    if (line.starts_with("EDGE_WEIGHT_TYPE")) in_degrees = line.ends_with("GEO");
    if (!line.empty() && is_letter(line[0])) {
      in_nodes = line.starts_with("NODE_COORD_SECTION");
      if (in_nodes) table.text += in_degrees ? "name,lat,lon,z" : "name,x,y,z";
    }
    for (int column = 0; in_nodes && !line.empty() && !is_letter(line[0]); ++column) {
      const std::string_view cell = line.substr(0, line.find_first_of(" \t"));
      const std::optional<double> number =
          in_degrees && column > 0 ? to_number(cell) : std::nullopt;
      table.text +=
          number ? fmt::format("{}", std::trunc(*number) + (*number - std::trunc(*number)) / 0.6)
                 : std::string(cell);
      if (line = trim(line.substr(cell.size())); !line.empty()) table.text += ',';
    }
    table.text += '\n';
  });
  return table;
}

}  // namespace

std::optional<PlainTable> as_plain_table(std::string_view text) {
  const std::string_view head = text.substr(0, 4096);
  if (head.find("NODE_COORD_SECTION") != std::string_view::npos) {
    bool has_nodes = false;
    for_each_line(head, [&](std::string_view line) {
      has_nodes = has_nodes || trim(line).starts_with("NODE_COORD_SECTION");
    });
    if (has_nodes) return nodes_of_tsplib(text);
  }
  if (head.find("---") == std::string_view::npos && head.find("===") == std::string_view::npos &&
      head.find("\xE2\x94") == std::string_view::npos &&
      head.find("\xE2\x95") == std::string_view::npos)
    return std::nullopt;
  bool has_rule = false;
  for_each_line(head,
                [&](std::string_view line) { has_rule = has_rule || is_rule(in_ascii(line)); });
  if (!has_rule) return std::nullopt;
  PlainTable table = {.text = {}, .format = "text table"};
  for_each_line(text, [&](std::string_view line) {
    const std::string plain = in_ascii(line);
    std::string_view cells = is_rule(plain) ? std::string_view() : std::string_view(plain);
    if (trim(cells).size() > 1 && trim(cells).starts_with('|') && trim(cells).ends_with('|'))
      cells = trim(cells).substr(1, trim(cells).size() - 2);
    (table.text += cells) += '\n';
  });
  return table;
}

}  // namespace cdcp::io
