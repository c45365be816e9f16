// Each reader against its specification, and against the ways in which real files depart from it.
#include <gmock/gmock.h>

#include <limits>
#include <string>

#include "cdcp/io.hpp"

namespace cdcp {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

const Ring triangle = {{1.5, 2}, {30.25, -4}, {5, 60.75}};

Ring opened(Ring ring) {
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  return ring;
}

std::string refusal(std::string_view text) {
  try {
    (void)read_outlines(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

void expect_triangle(std::initializer_list<std::string> texts, std::optional<Crs> crs) {
  for (const std::string& text : texts) {
    SCOPED_TRACE(text);
    ASSERT_EQ(refusal(text), "accepted");
    const Outlines file = read_outlines(text);
    EXPECT_TRUE(file.features.size() == 1 && file.features[0].parts.size() == 1);
    EXPECT_TRUE(opened(file.features[0].parts[0].outer) == triangle);
    EXPECT_TRUE(file.source.crs == crs);
  }
}

void expect_refusals(std::initializer_list<std::pair<std::string, const char*>> cases) {
  for (const auto& [text, cause] : cases)
    EXPECT_THAT(refusal(text), HasSubstr(cause)) << text.substr(0, 200);
}

std::string repeated(const std::string& text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) result += text;
  return result;
}

std::string kml(const std::string& coordinates, const std::string& name = "") {
  return "<kml><Placemark><name>" + name +
         "</name><Polygon><outerBoundaryIs><LinearRing><coordinates>" + coordinates +
         "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>";
}

const std::string rings = R"("coordinates": [[[1.5, 2], [30.25, -4], [5, 60.75], [1.5, 2]]])";
const std::string geometry = R"({"type": "Polygon", )" + rings + "}";

std::string with_crs(const std::string& name) {
  return R"({"type": "Polygon", "crs": {"type": "name", "properties": {"name": ")" + name +
         "\"}}, " + rings + "}";
}

TEST(Wkt, ReadsEverySpelling) {
  expect_triangle({"POLYGON ((1.5 2, 30.25 -4, 5 60.75, 1.5 2))",
                   "# a comment\r\n pOlYgOn\t(\r(15e-1 +2.,3.025E1 -4,5 60.75)\n) ;",
                   "POLYGON Z ((1.5 2 9, 30.25 -4 9, 5 60.75 9))",
                   "POLYGONM((1.5 2 NaN, 30.25 -4 9, 5 60.75 9))",
                   "POLYGON ZM ((1.5 2 9 8, 30.25 -4 9 8, 5 60.75 9 8))",
                   "POLYGON ((1.5 2 9, 30.25 -4 9, 5 60.75 9))",
                   "SRID=0;MULTIPOLYGON (EMPTY, ((1.5 2, 30.25 \u22124, 5\u00A060.75)))",
                   "GEOMETRYCOLLECTION (POINT (1 1), POLYGON ((1.5 2, 30.25 -4, 5 60.75)))"},
                  std::nullopt);
  expect_triangle({"srid = 4326 ; POLYGON ((1.5 2, 30.25 -4, 5 60.75))"}, Crs::lonlat);
  expect_triangle({"SRID=32633;POLYGON ((1.5 2, 30.25 -4, 5 60.75))"}, Crs::planar);
}

TEST(Wkt, NamesTheLineAndTheCause) {
  expect_refusals({{"POLYGON (0 0, 1 0, 1 1)", "parentheses are missing"},
                   {"MULTIPOLYGON ((0 0, 1 0, 1 1))", "parentheses are missing"},
                   {"POLYGON ((0 0,\r1 0\r1 1,\r0 1))", "line 2: a point has 4 numbers"},
                   {"POLYGON ((0,5 0,5, 1,5 0))", "decimal commas"},
                   {"POLYGON ((0 0, 1 nan))", "NaN"},
                   {"POLYGON ((0 0, 1 1e999))", "infinity"},
                   {"POLYGON ((0 0, 1 0x10))", "'0x10' is not a number"},
                   {"POLYGON ((0 0, 1 0, 1 1)", "the end of the text"},
                   {"POLYGON ((0 0, 1 0, 1 1)) 7", "found '7'"},
                   {"POLYGON 0 0, 1 0, 1 1", "expected '('"},
                   {"POLYGON EMPTY", "empty"},
                   {"POLYGON (())", "a ring is empty"},
                   {"LINESTRING (0 0, 1 1)", "lines: 1"},
                   {"CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))", "not supported"},
                   {repeated("GEOMETRYCOLLECTION (", 100'000), "limit of 64"}});
}

TEST(Wkt, RoundTripsEveryBit) {
  EXPECT_EQ(to_wkt({}), "POLYGON EMPTY");
  const double tiny = std::numeric_limits<double>::denorm_min();
  const std::vector<Polygon> parts = {
      {{{0.1, 1.0 / 3}, {1e100, tiny}, {-7, 2e-300}, {0.1, 1.0 / 3}},
       {{{1, 1}, {2, 1}, {1, 2}, {1, 1}}}},
      {{{5, 5}, {6, 5}, {5, 6}, {5, 5}}}};
  EXPECT_TRUE(parse_wkt(to_wkt(parts)) == parts);
  EXPECT_EQ(to_wkt({Polygon{{{1, 2}, {3, 4}}}}), "POLYGON ((1 2, 3 4, 1 2, 1 2))");
}

TEST(GeoJson, ReadsGeometriesFeaturesAndCollections) {
  expect_triangle(
      {geometry, "{" + rings + R"(, "bbox": [0, 0, 1, 1], "type": "Polygon"})",
       R"({"type": "MultiPolygon", "coordinates": [[[[1.5, 2, 7], [30.25, -4, 7], [5, 60.75, 7]]]]})",
       R"({"type": "Feature", "properties": {"geometry": )" + geometry + R"(}, "geometry": )" +
           geometry + "}",
       R"({"features": [{"type": "Feature", "geometry": null}, {"geometry": {"type": "Point",
           "coordinates": [1, 2]}}, {"geometry": )" +
           geometry + R"(}], "type": "FeatureCollection"})",
       R"({"type": "GeometryCollection", "geometries": [)" + geometry + "]}",
       with_crs("urn:ogc:def:crs:OGC:1.3:CRS84"), with_crs("EPSG:4326"),
       with_crs("http://www.opengis.net/def/crs/EPSG/0/4258")},
      Crs::lonlat);
  expect_triangle({with_crs("urn:ogc:def:crs:EPSG::32633")}, Crs::planar);
  EXPECT_EQ(read_outlines(with_crs("urn:ogc:def:crs:EPSG::32633")).source.crs_name, "EPSG:32633");
  EXPECT_EQ(read_outlines("\x1E" + geometry + "\n\x1E" + geometry).features.size(), 2U);
}

TEST(GeoJson, KeepsPartsHolesAndNames) {
  const Outlines file = read_outlines(R"({"type": "FeatureCollection", "features": [
    {"type": "Feature", "id": 17, "properties": {"crop_name": "rye", "NAME": "a\u001b[0m"}, "geometry":
      {"type": "MultiPolygon", "coordinates": [[[[0, 0], [9, 0], [0, 9]], [[1, 1], [2, 1], [1, 2]]],
                                               [[[20, 0], [29, 0], [20, 9]]]]}},
    {"type": "Feature", "geometry": {"type": "GeometryCollection", "geometries": [)" +
                                      geometry + "," + geometry + "]}}]}");
  ASSERT_EQ(file.features.size(), 2U);
  EXPECT_EQ(file.features[0].name + "|" + file.features[0].id, "a [0m|17");
  EXPECT_TRUE(file.features[0].parts ==
              parse_wkt("MULTIPOLYGON (((0 0, 9 0, 0 9), (1 1, 2 1, 1 2)), ((20 0, 29 0, 20 9)))"));
  EXPECT_EQ(file.features[1].parts.size(), 2U);
}

TEST(GeoJson, NamesTheLineAndTheCause) {
  const std::string start = "{\"type\": \"Polygon\",\n\"coordinates\": ";
  expect_refusals({{start + "[[0, 0], [1, 0], [1, 1]]}", "need 3 levels of brackets, but have 2"},
                   {start + "[[[0, 0], [1], [1, 1]]]}", "line 2: a position needs"},
                   {start + "[[[0, 0], [], [1, 1]]]}", "is empty"},
                   {start + "[[[0, 0], 1, 0]]}", "unevenly"},
                   {start + "[[[0, null]]]}", "not null"},
                   {start + "[[[0, \"1\"]]]}", "not the string '1'"},
                   {start + "[[[0, 1e999]]]}", "too large"},
                   {start + "[[[0, 0], [1, 0]", "line 2: invalid JSON"},
                   {geometry + " oops", "invalid JSON"},
                   {"{" + rings + "}", "no \"type\""},
                   {R"({"rings": [[[0, 0], [1, 0], [1, 1]]]})", "ogr2ogr"},
                   {repeated("{\"a\": ", 100'000), "limit of 64"}});
}

TEST(Kml, ReadsLooseSeparators) {
  expect_triangle(
      {kml("1.5,2 30.25,-4 5,60.75"), kml("\n\t1.5,2,0\r\n3.025e1,-4\t5,60.75,1E2 "),
       kml("1.5, 2, 0 30.25 ,-4 , 0 5,60.75,0"),
       kml("1.5,2,0,30.25,-4,0,5,60.75,0,1.5,2,0"),  // 12 numbers: only triples close
       kml("1.5,2,30.25,-4,5,60.75,1.5,2,"), kml("1.5 2 0 30.25 -4 0 5 60.75 0 1.5 2 0"),
       kml("1.5,2 <!-- 9,9 --> 30.25,-4 <![CDATA[5,60.75]]>"),
       kml("1.5,2<!-- a --> <!-- b --><![CDATA[30.25,-4]]>\n<![CDATA[5,60.75]]>"),
       R"(<k:kml xmlns:k="http://www.opengis.net/kml/2.2"><k:Document><k:Folder>
                      <k:Placemark><k:MultiGeometry>
                      <k:Point><k:coordinates>9,9</k:coordinates></k:Point>
                      <k:LineString><k:coordinates>9,9 8,8</k:coordinates></k:LineString>
                      <k:Polygon><k:outerBoundaryIs><k:LinearRing>
                      <k:coordinates>1.5,2 30.25,-4 5,60.75</k:coordinates>
                      </k:LinearRing></k:outerBoundaryIs></k:Polygon>
                      </k:MultiGeometry></k:Placemark></k:Folder></k:Document></k:kml>)"},
      Crs::lonlat);
  EXPECT_EQ(read_outlines(kml("50,10,0,50.1,10,0,50.1,10.1,0,50,10.1,0"))
                .features[0]
                .parts[0]
                .outer.size(),
            4U);
}

TEST(Kml, NamesTheLineAndTheCause) {
  expect_refusals({{kml("1,1,0,2,1,0,2,2,0,1,2,0"), "pairs or triples"},
                   {kml("14,41,46,05 14,42,46,05 14,42,46,06"), "decimal points"},
                   {"\n\n" + kml("1,1 2,x 3,1"), "line 3: 'x' is not a number"},
                   {kml("1,,1 2,2 3,1"), "missing"},
                   {kml(""), "placemarks with no coordinates"},
                   {"<kml>\n<Placemark></kml>", "line 2: invalid XML"},
                   {repeated("<a>", 100) + repeated("</a>", 100), "limit of 64"}});
}

TEST(Csv, ReadsSpreadsheets) {
  expect_triangle(
      {"1.5,2\n30.25,-4\n5,60.75", "Y,X\r2,1.5\r-4,30.25\r60.75,5\r",
       "1,5;2\r\n30,25;-4\r\n5;60,75\r\n", "1,5 2\n30,25  -4\n5\t60,75",
       "Polygon (north field), x and y\n\n,,\nid,x [m],y [m]\n1,1.5,2\n,,\n2,30.25,-4\n3,5,60.75",
       "sep=;\nPOINT_X;POINT_Y\nm;m\n1,5;2\n30,25;-4\n5;60,75\nExported in 2024",
       "note\tx\ty\n\"two\nlines, \"\"quoted\"\"\"\t1.5\t2\n\t30.25\t-4\n# 7\t7\t7\n\t5\t60.75",
       "x,y\n\"1,5\",2\n\"30,25\",-4\n5,\"60,75\"", "x,x_error,y\n1.5,0,2\n30.25,0,-4\n5,0,60.75",
       "n,x,y\nA,1.5,2\nB,30.25,-4\nC,5,60.75\nTotal,36.75,58.75",
       "Survey of 2024\nA,1.5,2\nB,30.25,-4\nC,5,60.75", "1,1.5,2\n2,30.25,-4\n3,5,60.75",
       "1.5,2,7\n30.25,-4,8\n5,60.75,9", "WKT,id\n,0\n\"POLYGON ((1.5 2,30.25 -4,5 60.75))\",1",
       "x;y;geom\n9;9;POLYGON ((1.5 2, 30.25 -4, 5 60.75))"},
      std::nullopt);
  expect_triangle({"LAT;Long\n2;1,5\n-4;30,25\n60,75;5",
                   "decimalLatitude,Longitude (X)\n2°,1.5°\n-4°,30.25°\n60.75°,5°"},
                  Crs::lonlat);
  expect_triangle({"n,Northing (m),Easting (m)\n1,2,1.5\n2,-4,30.25\n3,60.75,5"}, Crs::planar);
  for (const char* text :
       {"x;y\n512.340,25;5.403.118,5", "x,y\n\"512,340.25\",\"5,403,118.5\"",
        "x;y\n512 340,25;5\u00A0403\u00A0118,5", "x;y\n512'340.25;5'403'118.5"}) {
    EXPECT_TRUE((read_layout(text).centers == Ring{{512340.25, 5403118.5}})) << text;
  }
}

TEST(Csv, LosesNoPartOfAPosition) {
  EXPECT_EQ(read_layout("\"52.5 N, 10.5 E\"\n\"53.5 N, 11.5 W\"").centers,
            (Ring{{10.5, 52.5}, {-11.5, 53.5}}));
  EXPECT_EQ(read_layout("lat,min,lon,min\n52,30',10,15'").centers, (Ring{{10.25, 52.5}}));
}

TEST(Csv, SeparatesPolygons) {
  EXPECT_EQ(
      read_outlines("polygon,x,y\na,0,0\na,1,0\na,0,1\nb,5,5\nb,6,5\nb,5,6").features.at(1).name,
      "b");
  EXPECT_EQ(
      read_outlines("id,x,y\n1,0,0\n1,1,0\n1,0,1\n1,0,0\n2,5,5\n2,6,5\n2,5,6").features.size(), 2U);
  EXPECT_EQ(read_outlines("id,x,y\n1,0,0\n2,1,0\n3,0,1\n4,0,0").features.size(), 1U);
  EXPECT_EQ(read_outlines("ring,x,y\n0,0,0\n0,9,0\n0,0,9\n1,1,1\n1,2,1\n1,1,2")
                .features[0]
                .parts[0]
                .holes.size(),
            1U);
}

TEST(Csv, NeverGuessesInSilence) {
  expect_refusals({{"x,y\n1,5,2,5\n3,5,4,5", "line 2: 4 columns where 2 are expected"},
                   {"1,5,2,5\n3,5,4,5", "4 columns of numbers and no header"},
                   {"7,1,2\n9,3,4\n4,5,9", "3 columns of numbers and no header"},
                   {"x\ty\n1,234\t2,345", "decimals or thousands"},
                   {"x;y\n1,5;2\n3.5;4", "line 3: '3.5' does not use the decimal mark"},
                   {"a,b\n1,2\n3,4", "cannot tell the coordinates"},
                   {"x,y,X\n1,2,3", "more than one column"},
                   {"1,z\n3,4\n5,6", "line 1"},
                   {"#DIV/0!,2\n3,4\n5,6", "line 1"},
                   {"x,y\n1,2\n#N/A,#N/A\n5,6", "line 3"},
                   {"x,y\n", "no rows"},
                   {"x,y\n1,2\n3,\n5,6", "line 3: column 2 is empty"},
                   {"x,y\n1,2\nn/a,n/a\n5,6", "line 3"},
                   {"x,y\n1,2\n5,6\nn/a,n/a", "line 4"},
                   {"x,y\n1,2\n\"3,4\n5,6", "quote"},
                   {"lat,lon\n46°73'N,14°2'E", "line 2"},
                   {"0,0\n1,0\n0,1\n0,0\n\n5,5\n6,5\n5,6\n5,5", "several polygons"},
                   {"Dear reader,\nhello", "not WKT, GeoJSON, KML or a table"}});
  EXPECT_THAT(read_outlines("x;y\n1,234;2,345").source.notes.at(0), HasSubstr("1.234"));
}

TEST(Encoding, DecodesEveryFormat) {
  for (const std::string& text :
       {"POLYGON ((1.5 2, 30.25 -4, 5 60.75))"s, geometry, kml("1.5,2 30.25,-4 5,60.75"),
        "x,y\n1.5,2\n30.25,-4\n5,60.75"s}) {
    std::string little;
    std::string big;
    for (const char c : text) {
      little += {c, '\0'};
      big += {'\0', c};
    }
    expect_triangle(
        {"\xEF\xBB\xBF" + text, "\xFF\xFE" + little, "\xFE\xFF" + big, little, big, text + "\x1A"},
        read_outlines(text).source.crs);
  }
  const Outlines guessed = read_outlines(kml("1,1 2,1 1,2", "M\xFChle"));
  EXPECT_EQ(guessed.features[0].name, "Mühle");
  EXPECT_THAT(guessed.source.notes.at(0), HasSubstr("Windows-1252"));
  const std::string declared =
      "<?xml version='1.0' encoding='windows-1251'?>" + kml("1,1 2,1 1,2", "\xCB\xE5\xF1");
  EXPECT_EQ(read_outlines(declared).features[0].name, "Лес");
}

TEST(Files, RefusesWhatItCannotRead) {
  expect_refusals({{" \n", "empty"},
                   {"\0\0\x27\x0A\0\0"s, "shapefile"},
                   {"SQLite format 3\0"s, "GeoPackage"},
                   {"PK\3\4....doc.kml", "KMZ file"},
                   {"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s, "binary"},
                   {"POLYGON ((" + repeated("1 1,", max_vertices) + "2 2))", "limit of 5000000"}});
}

TEST(Files, DamageComesWithItsCauseButNoPathInMemory) {
  if (!has_gdal()) GTEST_SKIP() << "needs GDAL";
  EXPECT_THAT(refusal("SQLite format 3\0"s + std::string(200, '0')), HasSubstr("not a database"));
  EXPECT_THAT(refusal(R"(<gpx version="1.1"><wpt lon="1" lat="2"></x></gpx>)"),
              testing::EndsWith("damaged or unusual"));
}

TEST(Layouts, ComeFromEveryFormat) {
  for (const char* text :
       {R"({"radius": 3, "centers": [[1, 2], [3, 4]], "links": [[0, 1]]})",
        "MULTIPOINT (1 2, (3 4))", R"({"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]})",
        "name,y,x\nA,2,1\nB,4,3", "WKT,name\nPOINT (1 2),A\nPOINT (3 4),B",
        R"(<kml><Placemark><Point><coordinates>1,2,0</coordinates></Point></Placemark>
           <Placemark><Point><coordinates>3, 4</coordinates></Point></Placemark></kml>)"}) {
    EXPECT_TRUE((read_layout(text).centers == Ring{{1, 2}, {3, 4}})) << text;
  }
  const Layout answer = read_layout(R"({"radius": 3, "link_ratio": 2, "centers": [[1, 2]]})");
  EXPECT_TRUE(answer.radius == 3 && answer.link_ratio == 2 && !answer.source.crs);
  EXPECT_EQ(read_layout("name,x,y\n,1,2\n\"\"\"B\"\"\",3,4").names.at(1), "\"B\"");
  EXPECT_THROW((void)read_layout(R"({"version": 2, "centers": [[1, 2]]})"), InputError);
  EXPECT_THROW((void)read_layout(geometry), InputError);
}

void expect_site(std::initializer_list<std::string> texts, Point site) {
  for (const std::string& text : texts) {
    SCOPED_TRACE(text);
    const Layout layout = read_layout(text);
    ASSERT_EQ(layout.centers.size(), 1U);
    EXPECT_NEAR(layout.centers[0].x, site.x, 1e-12);
    EXPECT_NEAR(layout.centers[0].y, site.y, 1e-12);
    EXPECT_TRUE(layout.source.crs == Crs::lonlat);
  }
}

TEST(Csv, ReadsDegreesAsPeopleWriteThem) {
  expect_site({"lat,lon\n33°12'09\"S,64°24'18\"W",
               "lat,lon\n\"33° 12' 9\"\" S\",\"64° 24' 18\"\" W\"",
               "lat;lon\nS 33° 12,15′;W 64° 24,3′",
               "lat,lon\n-33:12:09,-64:24:18",
               "lat,lon\n33 12 09 south,64 24 18 west",
               "lat,lon\n33d12m09sS,64d24m18sW",
               "lat,lon\n33-12-09S,064-24-18W",
               "lat,lon\n33.2025s,64.405w",
               "33°12'09\"S 64°24'18\"W",
               "S33.2025,W64.405",
               "33.2025,S,64.405,W",
               "x,y\n33.2025S,64.405W",
               "lat,hem,lon,dir\n33.2025,S,64.405,W",
               "lat,lon,lat_ref,lon_ref\n33.2025,64.405,South,West",
               "Latitude (S),Longitude (°W)\n33.2025,64.405",
               "South Latitude,West Longitude\n33.2025,64.405",
               "lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n-33,12,9,-64,24,18",
               "Lat,Min,Sec,N/S,Lon,Min,Sec,E/W\n33,12,9,S,64,24,18,W",
               "Latitude,,,Longitude,,\ndeg,min,sec,deg,min,sec\n-33,12,9,-64,24,18",
               "LatDeg;LatMin;LonDeg;LonMin\n-33;12,15;-64;24,3",
               "name,\"lon, lat\"\nA,\"-64.405, -33.2025\"",
               "name;Lat/Long\nA;(-33.2025,-64.405)",
               "name,Location\nA,\"-33.2025, -64.405\"",
               "name,where\nA,\"-33.2025, -64.405\"",
               "name,GPS\nA,64°24'18\"W 33°12'09\"S",
               "name,lat,lon,facing\nA,-33.2025,-64.405,E\nB,,,\nC,n/a,n/a,",
               R"([{"lat": "-33.2025", "lng": -64.405}, {"lat": null, "lng": null}])",
               R"({"center": {"lat": 1, "lon": 2}, "nodes": [{"id": 1},
                   {"position": {"latitude": -33.2025, "longitude": -64.405}}]})"},
              {-64.405, -33.2025});
  expect_site({"lat,lon\n-0°30',-0 15 00", "lat deg,lat min,lon deg,lon min\n-0,30,-0,15"},
              {-0.25, -0.5});
  expect_refusals({{"lat,lon\n10°E,50°N", "swapped"},
                   {"lat,lon\n-10°N,50°E", "negative"},
                   {"lat,N/S,lon,E/W\n1,S,2,W\n1,,3,W", "line 3"},
                   {"lat deg,lat min,lon deg,lon min\n1.5,30,2,0", "minutes"},
                   {"id,lat,lon\n1,0,0\n2,0,1\n3,1,1\n4,,", "line 5"},
                   {R"([{"lat": 0, "lon": 0}, {"lat": null, "lon": null}, {"lat": 1, "lon": 1}])",
                    "record 2"}});
}

std::string outlines_in(std::string_view text) {
  std::string all;
  for (const Feature& feature : read_outlines(text).features)
    all += feature.name + to_wkt(feature.parts);
  return all;
}

TEST(Csv, SeesColumnsThatAreEmptyAtFirst) {
  const std::string header = "lat,lon,hemisphere\n";
  EXPECT_EQ(read_layout(header + repeated(",,a\n", 2000) + "1,2,S").centers.at(0).y, -1);
  expect_refusals({{header + "1,2,\n3,4,S\n5,2,S", "is not the hemisphere of '1'"},
                   {"lat,lon,ew\n1,2\n3,4,W\n5,2,W", "is not the hemisphere of '2'"}});
  EXPECT_EQ(read_layout(header + "1,2,\n3,4,N\n,,S").centers.at(1).y, 3);
  EXPECT_EQ(read_layout("lat,min,lon,min\n1,,2,15\n3,30,4,45").centers.at(1).y, 3.5);
}

TEST(Csv, UsesColumnsThatChangeTheMeaning) {
  const std::string two = "aPOLYGON ((0 0, 1 0, 0 1, 0 0))bPOLYGON ((5 5, 6 5, 5 6, 5 5))";
  for (const std::string column : {"group", "Plot ID", "name", "zone"}) {
    EXPECT_EQ(outlines_in(column + ",x,y\na,0,0\na,1,0\na,0,1\nb,5,5\nb,6,5\nb,5,6"), two);
  }
  for (const std::string column : {"polygon", "field"}) {
    EXPECT_EQ(
        outlines_in(column + ",seq,x,y\na,3,0,1\nb,3,5,6\na,1,0,0\nb,1,5,5\na,2,1,0\nb,2,6,5"),
        two);
  }
  EXPECT_EQ(outlines_in("vertex_index,x,y\n10,0,1\n9,1,0\n8,0,0"),
            "POLYGON ((0 0, 1 0, 0 1, 0 0))");
  EXPECT_EQ(outlines_in("Nr,x,y\n1,0,0\n3,1,1\n2,1,0\n4,0,1"),
            "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))");
  EXPECT_THAT(read_outlines("corner,x,y\nP1,0,0\nP3,1,1\nP2,1,0\nP4,0,1").source.notes.at(0),
              HasSubstr("order of the rows"));
  for (const char* text :
       {"x,y,hole,piece\n0,0,F,1\n9,0,F,1\n0,9,F,1\n1,1,T,2\n2,1,T,2\n1,2,T,2",
        "x,y,role\n0,0,outer\n9,0,outer\n0,9,outer\n1,1,inner\n2,1,inner\n1,2,inner"}) {
    EXPECT_EQ(outlines_in(text), "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))");
  }
  EXPECT_THAT(read_layout("lat,lon,datum\n35,139,Tokyo").source.notes.at(0), HasSubstr("'Tokyo'"));
  expect_refusals({{R"([{"lat": 1, "lon": 2}, {"latitude": 1, "longitude": 3}])", "other keys"},
                   {"lat,ns,lon,ew\n5212.15,N,01024.3,E", "NMEA"}});
  expect_refusals({{"Flur,x,y\na,0,0\na,1,0\na,0,1\nb,5,5\nb,6,5\nb,5,6", "'Flur' may tell"},
                   {"order,x,y\n1,0,0\n2,1,0\n3,0,1\n1,5,5\n2,6,5\n3,5,6", "two vertices"},
                   {"epsg,x,y\n32632,0,0\n32633,1,0\n32633,0,1", "two different systems"},
                   {"x (m),y (ft)\n0,0\n1,0\n0,1", "different units"}});
  EXPECT_EQ(read_layout("zone,easting,northing\n33H,500000,6000000").source.crs_name, "EPSG:32733");
  EXPECT_EQ(read_layout("zone,easting,northing\n33S,500000,4000000").source.crs_name, "");
  EXPECT_EQ(read_layout("Easting (US ft),Northing (US ft)\n1,2").source.unit, "ftUS");
}

TEST(Wkb, ReadsEitherByteOrderAndEveryDialect) {
  for (const std::string hex :
       {"0101000000000000000000F03F0000000000000040", "00000000013FF00000000000004000000000000000",
        "\\x01e9030000000000000000f03f00000000000000400000000000000840",
        "01010000A0E6100000000000000000F03F00000000000000400000000000000840"}) {
    EXPECT_TRUE((read_layout("id,geom\n1," + hex).centers == Ring{{1, 2}})) << hex;
  }
  expect_refusals(
      {{"geom\n010300000001000000FFFFFFFF000000000000F03F0000000000000040", "cut short"}});
}

TEST(Poly, GivesEachHoleToItsRing) {
  EXPECT_EQ(outlines_in("two fields\nfirst\n 0 0\n 9 0\n 0 9\nEND\n2\n 20 0\n 29 0\n 20 9\nEND\n"
                        "!pond\n 1 1\n 2 1\n 1 2\nEND\nEND\n"),
            "two fieldsMULTIPOLYGON (((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1)), ((20 0, 29 0, "
            "20 9, 20 0)))");
  expect_refusals(
      {{"a\n1\n 0 0\n 9 0\n 0 9\nEND", "last END"}, {"a\n1\n 0 0\n 9 x\nEND\nEND", "line 4"}});
}

TEST(Shapes, HaveWeightsOnlyWhereAColumnIsNamed) {
  const std::string table = "x,y,people\n0,0,5\n1,0,7";
  EXPECT_THAT(read_shapes(table, Wanted::points).weights, testing::IsEmpty());
  EXPECT_THAT(read_shapes(R"({"type":"Feature","geometry":{"type":"Point","coordinates":[1,2]}})",
                          Wanted::points)
                  .weights,
              testing::IsEmpty());
  EXPECT_THAT(read_shapes(table, Wanted::points, {.weight = "people"}).weights,
              testing::ElementsAre(5, 7));
}

TEST(Shapes, AreInNoKnownSystemIfTheirsCannotBeLookedUp) {
  const Shapes shapes = read_shapes(R"({"type":"Point","coordinates":[1,2],)"
                                    R"("crs":{"type":"name","properties":{"name":"EPSG:999999"}}})",
                                    Wanted::points);
  EXPECT_EQ(shapes.source.crs_name, "EPSG:999999");
  EXPECT_FALSE(shapes.source.crs.has_value());
}

TEST(Shapes, ATsplibCommentMayNameTheSectionOfNodes) {
  const std::string file =
      "COMMENT : see NODE_COORD_SECTION\nNODE_COORD_SECTION\n1 300 400\n2 500 600\nEOF\n";
  EXPECT_EQ(read_shapes(file, Wanted::points).points, (Ring{{300, 400}, {500, 600}}));
}

TEST(Shapes, NamesAreOnlyNames) {
  EXPECT_THAT(
      read_shapes("name,x,y\nold NODE_COORD_SECTION,1,2\nbell\a,3,4", Wanted::points).names.at(1),
      "bell");
}

TEST(Shapes, KeepEveryKindWithItsName) {
  const std::string table =
      "name,WKT\nroad,\"LINESTRING (0 0, 5 0)\"\nroof,POINT (1 2)\nlot,\"POLYGON ((0 0, 1 0, 0 "
      "1))\"";
  const Shapes all = read_shapes(table, Wanted::everything);
  EXPECT_EQ(all.lines.at(0).name + all.names.at(0) + all.features.at(0).name, "roadrooflot");
  EXPECT_THAT(read_shapes(table, Wanted::lines).source.notes.at(0),
              HasSubstr("1 polygon, 1 point"));
  EXPECT_EQ(read_shapes("x,y\n0,0\n1,0\n0,1", Wanted::everything).points.size(), 3U);
  EXPECT_EQ(read_shapes("x,y\n0,0\n1,0\n0,1", Wanted::lines).lines.at(0).points.size(), 3U);
}

}  // namespace
}  // namespace cdcp
