// Files that grow past each of the readers' limits and rules of thumb.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <sstream>
#include "outcome.hpp"

namespace cdcp::test {
namespace {

using namespace std::string_view_literals;

// What stands between backticks is repeated n times. An @ is the count so far, or outside them n.
std::string expanded(std::string_view pattern, int n) {
  std::string text;
  for (bool repeats = false; !pattern.empty(); repeats = !repeats) {
    const std::string_view piece = pattern.substr(0, pattern.find('`'));
    pattern.remove_prefix(std::min(piece.size() + 1, pattern.size()));
    for (int i = repeats ? 1 : n; i <= n; ++i) {
      for (const char c : piece) text += c == '@' ? std::to_string(i) : std::string(1, c);
    }
  }
  return text;
}

std::string first_lines(const std::string& text) {
  std::istringstream lines(text);
  std::string kept;
  int count = 0;
  for (std::string line; std::getline(lines, line);) {
    if (++count <= 3) kept += printable(line.substr(0, 150)) + '\n';
  }
  return count <= 3 ? kept : kept + "and " + std::to_string(count - 3) + " more lines\n";
}

class Sweeps {
 public:
  explicit Sweeps(std::string name) : name_(std::move(name)) {}
  Sweeps(const Sweeps&) = delete;
  ~Sweeps() { expect_text(name_, text_); }

  // Shows the outcomes either side of the n, nearest to `about`, at which it changes in more than
  // its digits.
  void add(std::string_view title, int about, std::string_view pattern,
           Wanted wanted = Wanted::points) {
    const auto at = [&](int n) { return outcome(expanded(pattern, n), wanted); };
    const auto words_at = [&](int n) {
      std::string words = at(n);
      std::erase_if(words, [](char c) { return (c >= '0' && c <= '9') || c == '.' || c == '-'; });
      return words;
    };
    for (const int step : {0, 1, -1, 2, -2, 3, -3, 4, -4, -5, -6, -7}) {
      const int n = about + step;
      if (n < 1 || words_at(n) == words_at(n - 1)) continue;
      for (const int side : {n - 1, n}) {
        text_.append("=== ").append(title).append(": " + std::to_string(side) + '\n');
        text_ += first_lines(at(side));
      }
      return;
    }
    ADD_FAILURE() << title << " changes nowhere: " << at(about);
  }

 private:
  std::string name_;
  std::string text_;
};

TEST(Thresholds, OfTables) {
  Sweeps sweeps("thresholds_of_tables");
  sweeps.add("columns", 16'383, "x,y`,`\n1,2");
  sweeps.add("rows above a header", 100, "`#\n`y,x\n1,2");
  sweeps.add("rows before a position", 1000, "gps;a\n`;a\n`1, 2;b");
  sweeps.add("points in WKT before an outline", 1000,
             "wkt;x;y\n`POINT (1 2);1;2\n`POLYGON ((1 2,1 0,0 1));1;2", Wanted::outlines);
  sweeps.add("columns of geometry", 8, "`POINT (1 2);`POLYGON ((0 0,1 0,0 1))", Wanted::outlines);
  sweeps.add("columns for a pair", 20, "`gps;`latlon\n`;`1, 2");
  sweeps.add("columns before a plot", 198,
             "x,y,`,`plot\n0,0,`,`a\n1,0,`,`a\n0,1,`,`a\n5,0,`,`b\n6,0,`,`b\n5,1,`,`b",
             Wanted::outlines);
  sweeps.add("digits of a vertex", 15, "x,y,vertex\n0,0,`0`3\n1,0,1\n0,1,2", Wanted::outlines);
  sweeps.add("rows of a run", 3, "x,y,plot\n`@,0,a\n`5,0,b\n6,0,b\n5,1,b", Wanted::outlines);
  sweeps.add("rows after a ring closes", 3, "x,y\n0,0\n1,0\n0,1\n0,0\n`@,5\n`", Wanted::outlines);
  sweeps.add("a name for x", 100, "x`_`,y\n1,2");
  sweeps.add("a name for a pair", 97, "gps`_`;a\n1, 2;b");
  sweeps.add("an angle", 54, "lat,lon\n1N,2°3.`0`'E");
  sweeps.add("a pair", 116, "x y;a\n1.`0` 2;b");
  sweeps.add("a quotation", 40, "`a`");
  sweeps.add("a quotation in two bytes", 20, "a`é`");
  sweeps.add("WKB of a point", 74, "wkb,x,y\n0101000000`0`,1,2", Wanted::outlines);
  sweeps.add("WKB at all", 32, "a,wkb\nb,0101000000`0`");
  sweeps.add("nested WKB", 64,
             "wkb\n`010700000001000000`010100000000000000000000000000000000000000");
  sweeps.add("a sum", 20, "name,x,y\na,0,0\nb,1000,0\ntotal,1000,@\nc,1,1");
  sweeps.add("a mean", 20, "name,x,y\na,0,0\nb,0,1000\nmean,@,500\nc,1,1");
}

TEST(Thresholds, OfDegrees) {
  Sweeps sweeps("thresholds_of_degrees");
  sweeps.add("minutes", 60, "lat,lon\n1°@'N,2°E");
  sweeps.add("minutes in a column", 60, "lat,lat min,lon,lon min\n1,@,2,3");
  sweeps.add("degrees north", 90, "lat,lon\n@N,2E");
  sweeps.add("degrees east", 360, "lat,lon\n1N,@E");
  sweeps.add("degrees east in a column", 360, "lat,lon,ew\n1,@,E");
  sweeps.add("the first of a pair", 90, "gps;a\n-@, 2;b");
  sweeps.add("the first of a large pair", 360, "gps;a\n-@, 2;b");
  sweeps.add("the second of a pair", 360, "gps;a\n1, -@;b");
  sweeps.add("a step between positions", 5,
             "<kml><LineString><coordinates>0 0 @ 1 @ 1 @ 1</coordinates></LineString></kml>",
             Wanted::lines);
  sweeps.add("a gap in a path", 200, "LINESTRING (0 0, 25 0, 25 26, 0 26, 0 @e-2)",
             Wanted::outlines);
  sweeps.add("the radius of a circle", 5000, R"({"type":"Point","coordinates":[1,2],"radius":@e3})",
             Wanted::outlines);
  sweeps.add("the first zone", 1, "x,y,zone\n5e5,5e6,@");
  sweeps.add("the last zone", 60, "x,y,zone\n5e5,5e6,@");
  sweeps.add("the west of a zone", 100'000, "x,y,zone\n@,5e6,33");
  sweeps.add("the east of a zone", 900'000, "x,y,zone\n@,5e6,33");
  sweeps.add("the south of a zone", 0, "x,y,zone\n5e5,-@,33");
  sweeps.add("the north of a zone", 10'000'000, "x,y,zone\n5e5,@,33");
}

TEST(Thresholds, OfOtherFormats) {
  Sweeps sweeps("thresholds_of_formats");
  sweeps.add("nested WKT", 64, "`GEOMETRYCOLLECTION (`POINT (1 2)`)`");
  sweeps.add("nested JSON", 62, R"(`[`{"type":"Point","coordinates":[1,2]}`]`)");
  sweeps.add("nested KML", 62,
             "<kml>`<a>`<Point><coordinates>1,2</coordinates></Point>`</a>`</kml>");
  sweeps.add("an SRID", 9, "SRID=0`0`;POINT (1 2)");
  sweeps.add("keys of a record", 199, R"([{`"a":1,`"x":1,"y":2}])");
  sweeps.add("keys within a record", 199, R"([{`"a":1,`"pos":{"x":1,"y":2}}])");
  sweeps.add("a value of a record", 200, R"([{"x":1,"y":2,"name":"`a`"}])");
  sweeps.add(
      "kinds of note", 20,
      R"(`{"type":"Feature","properties":{"range @":1},"geometry":{"type":"Point","coordinates":[1,2]}}`)");
  sweeps.add("a unit", 38,
             R"({"type":"Feature","properties":{"radius":9e3,"unit":"`_`mi"},)"
             R"("geometry":{"type":"Point","coordinates":[1,2]}})",
             Wanted::outlines);
  sweeps.add("networks", 10'000'000, R"({"radius":1,"networks":@,"centers":[[1,2]]})");
  sweeps.add("a late declaration", 233,
             "<?xml` ` encoding='koi8-r'?><kml><Placemark><name>\xC1</name>"
             "<Point><coordinates>1,2</coordinates></Point></Placemark></kml>");
  for (const std::string_view text :
       {"x\0,\0y\0\n\0001\0,\0002\0\n\0#\0"sv, "\0x\0,\0y\0\n\0001\0,\0002\0\n\0#"sv}) {
    const std::string start(text);
    sweeps.add("UTF-16 that is not Latin", 8, start + "`\x04\x04`");
    sweeps.add("UTF-16 with other zeros", 2,
               start + std::string(text[0] == 0 ? "`\x04\0`"sv : "`\0\x04`"sv));
    sweeps.add("the head of UTF-16", 64, start + "`\x04\x04`" + expanded('`' + start + '`', 20));
  }
}

TEST(Thresholds, WithGdal) {
  if (!has_gdal()) GTEST_SKIP() << "needs GDAL";
  Sweeps sweeps("thresholds_with_gdal");
  sweeps.add("the south of band S", 3'540'000, "x,y,zone\n5e5,@,33S");
  sweeps.add("the north of band S", 4'440'000, "x,y,zone\n5e5,@,33S");
  sweeps.add("eastings like degrees", 360, "SRID=32633;POINT (-@ 1)");
  sweeps.add("northings like degrees", 360, "SRID=32633;POINT (1 -@)");
  sweeps.add("a late mention of GML", 16'366, "<a>` `opengis.net/gml</a>");
  const auto topology = [](const std::string& geometry) {
    return R"({"type":"Topology","arcs":[[[0,0],[1,0],[0,@],[0,0]]],"objects":{"a":{)" + geometry +
           "}}}";
  };
  sweeps.add("a point of TopoJSON", 360, topology(R"("type":"Point","coordinates":[-@,1])"));
  sweeps.add("a line of TopoJSON", 90, topology(R"("type":"LineString","arcs":[0])"),
             Wanted::lines);
  sweeps.add("an area of TopoJSON", 90, topology(R"("type":"Polygon","arcs":[[0]])"),
             Wanted::outlines);
}

}  // namespace
}  // namespace cdcp::test
