// Each case of data/readers/read_*.txt is a heading, a file with %XX for awkward bytes, "---", and
// what is read.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "cdcp/error.hpp"
#include "outcome.hpp"

namespace cdcp::test {
namespace {

constexpr std::array<std::string_view, 4> wanted_names = {"outlines", "points", "lines",
                                                          "everything"};

struct Case {
  std::string heading;
  std::string written = {};

  [[nodiscard]] Wanted wanted() const {
    const auto is_named = [&](std::string_view name) { return heading.find(name) == 4; };
    return static_cast<Wanted>(std::ranges::find_if(wanted_names, is_named) - wanted_names.begin());
  }

  [[nodiscard]] std::string bytes() const {
    std::string bytes;
    for (std::size_t i = 0; i + 1 < written.size(); ++i) {
      const bool escaped = written[i] == '%';
      bytes += escaped ? static_cast<char>(std::stoi(written.substr(i + 1, 2), nullptr, 16))
                       : written[i];
      if (escaped) i += 2;
    }
    return bytes;
  }
};

std::vector<Case> cases_in(const std::string& name) {
  std::vector<Case> cases;
  std::istringstream lines(expected_text(name));
  bool in_file = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("=== ")) {
      cases.push_back({line});
      in_file = true;
    } else if (in_file = in_file && line != "---"; in_file) {
      cases.back().written += line + '\n';
    }
  }
  return cases;
}

// With any one byte lost or replaced, a file is read or is refused in one printable line.
void damage(const Case& one) {
  constexpr std::string_view replacements = "019 ,;.-\n\"#eNx([/<";
  const std::string bytes = one.bytes();
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const std::string other(1, replacements[(i + bytes.size()) % replacements.size()]);
    for (const std::string& with : {std::string(), other}) {
      try {
        const Shapes shapes = read_shapes(std::string(bytes).replace(i, 1, with), one.wanted());
        ASSERT_GT(shapes.features.size() + shapes.lines.size() + shapes.points.size(), 0U);
      } catch (const InputError& error) {
        ASSERT_EQ(error.what(), printable(error.what())) << one.heading;
      }
    }
  }
}

void check(const std::string& name, bool with_damage = true) {
  const std::vector<Case> cases = cases_in(name);
  ASSERT_FALSE(cases.empty());
  std::string text;
  for (const Case& one : cases) {
    text += one.heading + '\n' + one.written + "---\n" + outcome(one.bytes(), one.wanted());
    if (with_damage) damage(one);
  }
  expect_text(name, text);
}

TEST(Readers, TheLayoutOfTables) { check("read_csv_layout"); }
TEST(Readers, TheNumbersInTables) { check("read_csv_numbers"); }
TEST(Readers, TheRingsInTables) { check("read_csv_rings"); }
TEST(Readers, WktAndPoly) { check("read_wkt"); }
TEST(Readers, Json) { check("read_json"); }
TEST(Readers, Kml) { check("read_kml"); }
TEST(Readers, Encodings) { check("read_encodings", false); }

TEST(Readers, SystemsAndOtherFormats) {
  if (!has_gdal()) GTEST_SKIP() << "needs GDAL";
  check("read_systems", false);
}

}  // namespace
}  // namespace cdcp::test
