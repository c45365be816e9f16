#include "outcome.hpp"

#include <gtest/gtest.h>

#include <array>
#include <charconv>
#include <fstream>
#include <sstream>

#include "cdcp/error.hpp"

namespace cdcp::test {
namespace {

std::string path_of(std::string_view name) {
  return std::string(CDCP_READER_CASES "/").append(name).append(".txt");
}

std::string number(double value, int digits) {
  std::array<char, 32> text = {};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value + 0.0,
                                     std::chars_format::general, digits)
                           .ptr};
}

std::string text_of(const Ring& ring) {
  constexpr std::size_t most_shown = 10;
  std::string text;
  // A circle is known by its quarters, and rounded well above the noise of geodesics.
  const std::size_t step = ring.size() > most_shown ? ring.size() / 4 + 1 : 1;
  for (std::size_t i = step / 2; i < ring.size(); i += step) {
    const int digits = step > 1 ? 8 : 10;
    text +=
        (text.empty() ? "" : ", ") + number(ring[i].x, digits) + ' ' + number(ring[i].y, digits);
  }
  return " (" + text + (step > 1 ? ", of " + std::to_string(ring.size()) : "") + ')';
}

std::string text_of(const Source& source) {
  constexpr std::array formats = {"text", "json", "geojson", "csv", "kml",
                                  "svg",  "wkt",  "poly",    "gdal"};
  std::string text = formats.at(static_cast<std::size_t>(source.format));
  if (source.crs) text += source.crs == Crs::planar ? ", planar" : ", lonlat";
  if (!source.crs_name.empty()) text += ", " + source.crs_name;
  if (source.sides == Sides::straight) text += ", straight sides";
  if (source.states_sides) text += ", stated sides";
  if (!source.unit.empty()) text += ", in " + source.unit;
  if (source.last_digit > 0) text += ", to " + number(source.last_digit, 6);
  if (source.is_answer) text += ", an answer";
  for (const std::string& note : source.notes) text += "\nnote: " + note;
  return text + '\n';
}

std::string text_of(const Shapes& shapes) {
  const auto named = [](const std::string& name) { return name.empty() ? "" : " '" + name + "'"; };
  std::string text = text_of(shapes.source);
  for (const Feature& feature : shapes.features) {
    text += "feature" + named(feature.name) + (feature.id.empty() ? "" : " id " + feature.id);
    if (feature.sides) text += feature.sides == Sides::straight ? " straight" : " geodesic";
    for (const Polygon& part : feature.parts) {
      text += text_of(part.outer);
      for (const Ring& hole : part.holes) text += " less" + text_of(hole);
    }
    text += '\n';
  }
  for (const NamedLine& line : shapes.lines)
    text += "line" + named(line.name) + text_of(line.points) + '\n';
  constexpr std::array statuses = {"", " existing", " gateway", " unused"};
  for (std::size_t i = 0; i < shapes.points.size(); ++i) {
    text += "point" + named(shapes.names.empty() ? "" : shapes.names.at(i)) +
            text_of(Ring{shapes.points[i]});
    if (i < shapes.statuses.size())
      text += statuses.at(static_cast<std::size_t>(shapes.statuses[i]));
    text += '\n';
  }
  if (shapes.radius) text += "radius " + number(*shapes.radius, 10) + '\n';
  if (shapes.link_ratio) text += "link ratio " + number(*shapes.link_ratio, 10) + '\n';
  if (shapes.networks) text += "networks " + std::to_string(*shapes.networks) + '\n';
  return text;
}

}  // namespace

// The causes that other libraries give are left out, since they change with their versions.
std::string outcome(std::string_view bytes, Wanted wanted, const ReadOptions& options) {
  try {
    return text_of(read_shapes(bytes, wanted, options));
  } catch (const InputError& error) {
    std::string text =
        "refused (" + std::to_string(static_cast<int>(error.kind())) + "): " + error.what();
    for (const char* words : {"invalid JSON", "invalid XML", "damaged or unusual"}) {
      const std::size_t at = text.find(words);
      if (at != std::string::npos) text = text.substr(0, text.find(": ", at));
    }
    return text + '\n';
  }
}

std::string expected_text(std::string_view name) {
  std::ostringstream text;
  text << std::ifstream(path_of(name), std::ios::binary).rdbuf();
  return text.str();
}

void expect_text(std::string_view name, const std::string& text) {
  if (std::getenv("CDCP_RECORD") != nullptr) {
    ASSERT_TRUE(std::ofstream(path_of(name), std::ios::binary) << text << std::flush);
    return;
  }
  std::istringstream before(expected_text(name));
  std::istringstream now(text);
  std::string was;
  std::string is;
  for (int line = 1; before || now; ++line) {
    if (!std::getline(before, was)) was = "(the end)";
    if (!std::getline(now, is)) is = "(the end)";
    ASSERT_EQ(is, was) << path_of(name) << ':' << line;
  }
}

}  // namespace cdcp::test
