#include "text/units.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "text/text.hpp"

namespace cdcp {
namespace io {
namespace {

struct Unit {
  std::string_view symbol;
  double metres;
  std::string_view spellings;  // in the singular, without blanks
};

// Nobody covers ground by the nanometre, so nm is the sailors'.
constexpr std::array units = {
    Unit{"m", 1, " m metre meter mtr "},
    Unit{"km", 1000, " km kilometre kilometer "},
    Unit{"dm", 0.1, " dm decimetre decimeter "},
    Unit{"cm", 0.01, " cm centimetre centimeter "},
    Unit{"mm", 0.001, " mm millimetre millimeter "},
    Unit{"in", 0.0254, " in inch inche \" \u2033 "},
    Unit{"ft", 0.3048, " ft foot feet ift intlft internationalfoot internationalfeet ' \u2032 "},
    Unit{"ftUS", 1200.0 / 3937,
         " ftus usft usfoot usfeet sft surveyft surveyfoot surveyfeet ussurveyft ussurveyfoot "
         "ussurveyfeet "},
    Unit{"yd", 0.9144, " yd yard "},
    Unit{"mi", 1609.344, " mi mile statutemile "},
    Unit{"nmi", 1852, " nmi nm nauticalmile "}};

}  // namespace

std::optional<double> metres_in(std::string_view unit) {
  constexpr std::size_t longest = 40;
  if (unit.size() > longest) return std::nullopt;
  std::string word = lower(unit);
  std::erase_if(word, [](char c) { return is_space(c) || c == '-' || c == '_' || c == '.'; });
  if (word.size() > 2 && word.ends_with('s') && word != "ftus") word.pop_back();
  for (const Unit& known : units) {
    if (lists(known.spellings, word)) return known.metres;
  }
  return std::nullopt;
}

std::string unit_of(double metres) {
  for (const Unit& known : units) {
    if (std::abs(metres / known.metres - 1) < 1e-12) return std::string(known.symbol);
  }
  return fmt::format("{} m", metres);
}

std::optional<Length> to_length(std::string_view text) {
  text = trim(text);
  const std::size_t end = text.find_last_of("0123456789") + 1;
  const std::string_view unit = trim(text.substr(end));
  const std::optional<double> metres = unit.empty() || unit == "." ? 1 : metres_in(unit);
  const double value = to_number(text.substr(0, end)).value_or(NAN) * metres.value_or(NAN);
  if (!(value >= 0 && std::isfinite(value))) return std::nullopt;
  return Length{value, !unit.empty() && unit != ".", printable(text)};
}

}  // namespace io

Length parse_length(std::string_view text) {
  if (const std::optional<Length> length = io::to_length(text)) return *length;
  throw InputError(
      InputError::Kind::argument,
      fmt::format("--radius must be a length such as 12.5, 250m, 1.5km, 800ft, 600yd, 2mi or "
                  "0.5nmi, not {}",
                  io::quoted(text)));
}

}  // namespace cdcp
