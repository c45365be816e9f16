#include "text/text.hpp"

namespace cdcp::io {
namespace {

// Calls visit(character, is_risky) for each. A formula behind guards is risky too, so that text
// which starts with one reads back whole.
template <class Visit>
void scan_for_formulas(std::string_view text, Visit visit) {
  for (bool at_start = true; !text.empty(); text.remove_prefix(1)) {
    const char c = text[0];
    const std::size_t first = at_start ? text.find_first_not_of('\'') : std::string_view::npos;
    visit(c, first != std::string_view::npos &&
                 std::string_view("=+-@").find(text[first]) != std::string_view::npos);
    at_start = c == ';' || c == ',' || c == '|' || (at_start && (c == ' ' || c == '"'));
  }
}

}  // namespace

std::string with_formula_guards(std::string_view text) {
  if (text.size() > 1 && is_digit(text.back()) && to_number(text)) return std::string(text);
  std::string guarded;
  scan_for_formulas(text, [&](char c, bool is_risky) { (guarded += is_risky ? "'" : "") += c; });
  return guarded;
}

std::string without_formula_guards(std::string_view text) {
  std::string plain;
  scan_for_formulas(text, [&](char c, bool is_risky) {
    if (!is_risky || c != '\'') plain += c;
  });
  return plain;
}

}  // namespace cdcp::io
