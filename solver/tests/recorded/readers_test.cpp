// Each case of data/recorded/read_*.txt is a heading, a file with %XX for awkward bytes, "---", and
// what is read. Its last line sums up what becomes of the file for every Wanted, and when any one
// byte is lost or replaced.
#include <array>
#include <sstream>

#include "io/readers.hpp"
#include "outcome.hpp"
#include "record.hpp"

namespace cdcp::test {
namespace {

constexpr std::array<std::string_view, 4> wanted_names = {"outlines", "points", "lines",
                                                          "everything"};

struct Case {
  std::string heading;
  std::string written = {};
  std::string last_line = {};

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
  std::istringstream lines(recorded(name));
  bool in_file = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("=== ")) {
      cases.push_back({line});
      in_file = true;
    } else if (in_file = in_file && line != "---"; in_file) {
      cases.back().written += line + '\n';
    } else if (!cases.empty()) {
      cases.back().last_line = line + '\n';
    }
  }
  return cases;
}

std::string variants_of(const Case& one, bool with_damage) {
  constexpr std::string_view replacements = "019 ,;.-\n\"#eNx([/<";
  const std::string bytes = one.bytes();
  std::string all = outcome(bytes, one.wanted(), {.prefer = Crs::planar});
  for (std::size_t i = 0; i < wanted_names.size(); ++i)
    all += outcome(bytes, static_cast<Wanted>(i));
  for (std::size_t i = 0; with_damage && i < bytes.size(); ++i) {
    all += outcome(std::string(bytes).erase(i, 1), one.wanted());
    const char other = replacements[(i + bytes.size()) % replacements.size()];
    all += outcome(std::string(bytes).replace(i, 1, 1, other), one.wanted());
  }
  // Some variant names a system, and what was recorded looked it up.
  if (!has_gdal() && all.find("without GDAL") != std::string::npos) return one.last_line;
  return records_in_full() ? all : "variants " + digest(all) + '\n';
}

void check(const std::string& name, bool with_damage = true) {
  const std::vector<Case> cases = cases_in(name);
  ASSERT_FALSE(cases.empty());
  std::string text;
  for (const Case& one : cases) {
    text += one.heading + '\n' + one.written + "---\n" + outcome(one.bytes(), one.wanted());
    text += variants_of(one, with_damage);
  }
  expect_recorded(name, text);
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

// What is left of the limit on memory.
TEST(Readers, Allowances) {
  Record record("allowances");
  for (const char* name :
       {"read_csv_layout", "read_csv_rings", "read_wkt", "read_json", "read_kml"}) {
    record.line(name);
    for (const Case& one : cases_in(name))
      record.attempt(
          [&] { record.add(io::read_layers(one.bytes(), one.wanted(), {}).allowance()); });
  }
}

}  // namespace
}  // namespace cdcp::test
