#include "io/table/angles.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "text/text.hpp"

namespace cdcp::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t longest_angle = 60;

struct Mark {
  std::string_view text;
  int field;  // 0 after degrees, 1 after minutes, 2 after seconds, -1 between any two
};

// A mark comes before those that it starts with. A table doubles the quotes within a cell.
constexpr std::array marks = {Mark{"\u00B0", 0},
                              Mark{"\u00BA", 0},
                              Mark{"\u02DA", 0},
                              Mark{"degrees", 0},
                              Mark{"deg", 0},
                              Mark{"d", 0},
                              Mark{"*", 0},
                              Mark{"''", 2},
                              Mark{"\"\"", 2},
                              Mark{"\"", 2},
                              Mark{"\u2033", 2},
                              Mark{"\u201D", 2},
                              Mark{"\u201C", 2},
                              Mark{"\u2019\u2019", 2},
                              Mark{"\u2032\u2032", 2},
                              Mark{"sec", 2},
                              Mark{"'", 1},
                              Mark{"\u2032", 1},
                              Mark{"\u2019", 1},
                              Mark{"\u2018", 1},
                              Mark{"\u00B4", 1},
                              Mark{"min", 1},
                              Mark{"m", 1},
                              Mark{":", -1},
                              Mark{"-", -1}};

bool accept(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text = trim(text.substr(start.size()));
  return true;
}

char take_hemisphere(std::string_view& text) {
  for (const std::string_view word : {"north"sv, "south"sv, "east"sv, "west"sv}) {
    if (accept(text, word) || accept(text, word.substr(0, 1))) return word[0];
  }
  return 0;
}

}  // namespace

char hemisphere_named(std::string_view word) {
  if (word.size() > 5) return 0;
  const std::string small = lower(word);
  std::string_view rest = small;
  const char hemisphere = take_hemisphere(rest);
  return rest.empty() ? hemisphere : '\0';
}

std::optional<Angle> to_angle(std::string_view text) {
  if (text.size() > longest_angle) return std::nullopt;
  const std::string small = lower(trim(text));
  std::string_view rest = small;
  Angle angle;
  angle.hemisphere = take_hemisphere(rest);
  const bool negative = accept(rest, "-") || accept(rest, "\u2212");
  if (!negative) accept(rest, "+");
  int fields = 0;
  bool has_fraction = false;
  bool has_letters = false;
  bool has_dashes = false;
  for (double unit = 1; !rest.empty() && is_digit(rest[0]); ++fields, unit /= 60) {
    if (fields == 3 || has_fraction) return std::nullopt;
    std::string digits(rest.substr(0, rest.find_first_not_of("0123456789.,")));
    rest = trim(rest.substr(digits.size()));
    std::replace(digits.begin(), digits.end(), ',', '.');
    const std::optional<double> value = to_number(digits);
    // Rounding may leave 60 seconds.
    if (!value || *value > (fields == 0 ? 360 : 60)) return std::nullopt;
    has_fraction = digits.find('.') != std::string::npos;
    angle.degrees += *value * unit;
    angle.last_digit = last_digit_of(digits) * unit;
    const auto* mark = std::find_if(marks.begin(), marks.end(),
                                    [&](const Mark& one) { return rest.starts_with(one.text); });
    if (mark != marks.end()) {
      if (mark->field >= 0 && mark->field != fields) return std::nullopt;
      accept(rest, mark->text);
      has_letters = has_letters || mark->text == "m";
      has_dashes = has_dashes || mark->text == "-";
      angle.is_marked = angle.is_marked || (mark->field == 0 && !is_letter(mark->text[0]));
    } else if (fields == 2 && has_letters) {
      accept(rest, "s");  // after 12m, 09s is seconds and not south
    }
  }
  if (angle.hemisphere == 0) angle.hemisphere = take_hemisphere(rest);
  if (fields == 0 || !rest.empty() || (has_dashes && angle.hemisphere == 0)) return std::nullopt;
  angle.is_marked = angle.is_marked || (angle.hemisphere != 0 && (has_fraction || fields > 1));
  if (negative) angle.degrees = -angle.degrees;
  return angle;
}

std::optional<std::pair<std::string_view, std::string_view>> split_pair(std::string_view text) {
  // After an address, or as R's c(x, y).
  if (const std::size_t open = text.ends_with(')') ? text.rfind('(') : 0;
      open != std::string_view::npos)
    text.remove_prefix(open);
  if (text.size() > 2 * longest_angle) return std::nullopt;
  if (text.size() > 2 && (text[0] == '(' || text[0] == '[') &&
      (text.back() == ')' || text.back() == ']')) {
    text = trim(text.substr(1, text.size() - 2));
  }
  // The first separator that parts it in exactly one way decides.
  for (const std::string_view separator : {";"sv, "/"sv, ", "sv, " "sv, ","sv}) {
    std::optional<std::pair<std::string_view, std::string_view>> found;
    int ways = 0;
    for (std::size_t at = text.find(separator); at != std::string_view::npos;
         at = text.find(separator, at + 1)) {
      const std::pair halves(trim(text.substr(0, at)), trim(text.substr(at + separator.size())));
      const std::optional<Angle> a = to_angle(halves.first);
      const std::optional<Angle> b = to_angle(halves.second);
      const bool fits = (a && b && (a->hemisphere == 0) == (b->hemisphere == 0)) ||
                        (to_number(halves.first) && to_number(halves.second));
      if (!fits || found == halves) continue;
      found = halves;
      ++ways;
    }
    if (ways == 1) return found;
  }
  // As survey apps write it, with a height and an accuracy after it. Degrees, minutes and seconds
  // have no two fractions.
  std::vector<std::string_view> numbers;
  for (; !text.empty() && numbers.size() < 4; text = trim(text.substr(numbers.back().size()))) {
    numbers.push_back(text.substr(0, text.find_first_of(" ,")));
    if (!to_number(numbers.back()) ||
        (numbers.size() < 3 && numbers.back().find('.') == std::string_view::npos))
      return std::nullopt;
  }
  if (!text.empty() || numbers.size() < 3) return std::nullopt;
  return std::pair(numbers[0], numbers[1]);
}

}  // namespace cdcp::io
