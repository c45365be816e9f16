// Every format, for answers and verdicts of each kind. A long text is kept as its first lines and a
// digest.
#include <sstream>

#include "geometry/vec.hpp"
#include "io/units.hpp"
#include "io/writers.hpp"
#include "specimens.hpp"
#include "verdicts.hpp"

namespace cdcp::test {
namespace {

class Gallery {
 public:
  explicit Gallery(std::string name) : name_(std::move(name)) {}
  Gallery(const Gallery&) = delete;
  ~Gallery() { expect_recorded(name_, text_); }

  template <class AnyRegion>
  void answer(const std::string& title, const AnyRegion& region, const Cover& cover,
              const Labels& labels = {}) {
    in_every_format(title, [&](std::ostream& out, Format format) {
      write_cover(out, format, region, cover, labels);
    });
  }

  template <class AnyRegion>
  void verdict(const std::string& title, const AnyRegion& region, const Ring& centers,
               const Verdict& verdict, const Labels& labels = {}) {
    in_every_format(title, [&](std::ostream& out, Format format) {
      write_verdict(out, format, region, centers, 1.5, verdict, labels);
    });
  }

 private:
  void in_every_format(const std::string& title,
                       const std::function<void(std::ostream&, Format)>& write) {
    constexpr std::array names = {"text", "json", "geojson", "csv", "kml", "svg", "wkt"};
    for (std::size_t i = 0; i < names.size(); ++i) {
      std::ostringstream out;
      try {
        write(out, static_cast<Format>(i));
      } catch (const InputError& error) {
        out << refusal(error);
      }
      const std::string written = with_digits(out.str(), 9);
      text_ += "=== " + title + " as " + names[i] + ", " + digest(written) + '\n';
      std::istringstream lines(written);
      std::string line;
      for (int left = i == 0 ? 14 : 0; (left > 0 || records_in_full()) && std::getline(lines, line);
           --left)
        text_ += abridged(line);
    }
  }

  std::string name_;
  std::string text_;
};

// Centers in a row are linked in turn, so nothing here depends on the solver.
Cover chain(const Ring& centers, double radius) {
  Cover cover = {
      .radius = radius, .lower_bound = radius / 1.2345, .centers = centers, .bound = "area"};
  for (std::uint32_t i = 1; i < centers.size(); ++i) cover.links.push_back({i, i - 1});
  return cover;
}

// Groups of one, but for the first two centers. Every third is outside.
Verdict failure(const Ring& centers, double radius) {
  Verdict verdict = {.radius = radius,
                     .cover_radius = 1.5 * radius,
                     .worst_gap = centers[1],
                     .longest_link = 2.5 * radius,
                     .needed_radius = 1.7 * radius,
                     .links = chain(centers, radius).links,
                     .group_count = centers.size() - 1};
  for (std::uint32_t i = 0; i < centers.size(); ++i) {
    verdict.group.push_back(std::max(i, 1U) - 1);
    if (i % 3 == 0) verdict.outside.push_back(i);
  }
  return verdict;
}

// Two of its sites are left out, and one is far away. It has `count` new centers.
Cover sited(const Box& box, std::size_t count, double radius) {
  Dice dice(18);
  Siting siting = sitings(box).back().siting;
  siting.avoid[0].holes.push_back(dice.many_in(3, box, -0.35));
  for (const char* name :
       {"=Gate <1>", "", "\"A\"; -b, +c|@d & é", "a name of more than 24 letters", ""})
    (siting.gateways.size() < 2 ? siting.gateways : siting.existing)
        .push_back({dice.in(box), name});
  siting.existing.push_back({dice.in(box, 3), "far"});
  siting.allowed = {{{dice.many_in(3, box)}},
                    {dice.many_in(3, box)},
                    {{dice.in(box), "roof"}, {dice.in(box, 3)}}};
  const std::vector<std::uint32_t> unused = {1, 3};
  Ring centers;
  for (const Site& site : siting.sites_in_use(unused)) centers.push_back(site.place);
  for (const Point p : dice.many_in(count, box)) centers.push_back(p);
  if (count > 0) centers.back() = siting.allowed.points[0].place;
  Cover cover = chain(centers, radius);
  cover.links.erase(cover.links.begin() + 1);
  cover.siting = siting;
  cover.existing = 4;
  cover.unused = unused;
  cover.networks = 2;
  cover.min_disks = 1;
  return cover;
}

Verdict failure_of(const Cover& cover) {
  Verdict verdict = failure(cover.centers, cover.radius);
  verdict.siting = cover.siting;
  verdict.existing = cover.existing;
  verdict.unused = cover.unused;
  for (const std::uint32_t i : verdict.outside) verdict.outside_by.push_back(1 + i % 2);
  return verdict;
}

TEST(Writers, InThePlane) {
  Gallery gallery("written_in_the_plane");
  Dice dice(19);
  const Region& lake = specimen("lake");
  const Ring few = dice.many_in(9, lake.bounds(), 0.1);
  Cover cover = chain(few, 2.0000004);
  gallery.answer("an answer", lake, cover);
  cover = chain(dice.many_in(3, specimen("overlap").bounds()), 30);
  cover.link_ratio = 2;
  cover.min_disks = 2;
  cover.cut_short = true;
  const Labels labels = {.title = "<a> & \"b\" \\ " + std::string(45, 'c') + "ééééé",
                         .crs_name = "a \"grid\"",
                         .unit = "feet"};
  gallery.answer("a labelled answer", specimen("overlap"), cover, labels);
  gallery.answer("one point", specimen("point"), chain({{3, -2}}, 0));
  gallery.answer("lines", specimen("streets"), chain(few, 0.001));
  gallery.answer("points", specimen("farms"), chain(few, 0.3));
  gallery.answer("a sliver", Region(mapped(wheel(3000), {9, 0}, {0, 0.1})), chain({{1, 0}}, 0.02));
  gallery.answer("sites", lake, sited(lake.bounds(), 3, 1.1));
  gallery.answer("no new site", lake, sited(lake.bounds(), 0, 4));
  cover = chain(few, 1);
  cover.links.push_back({9, 0});
  gallery.answer("a link to nowhere", lake, cover);

  gallery.verdict("a failure", lake, few, failure(few, 1), {.names = {"a", "", "c"}, .unit = "m"});
  Verdict pass = failure(few, 1);
  pass.covered = pass.connected = pass.inside = true;
  pass.outside.clear();
  gallery.verdict("a pass", lake, few, pass);
  cover = sited(lake.bounds(), 3, 1.1);
  gallery.verdict("a failure with sites", lake,
                  Ring(cover.centers.begin() + 4, cover.centers.end()), failure_of(cover),
                  {.names = {"p", "q", ""}});
  gallery.verdict("another layout's verdict", lake, {{1, 2}}, pass);
}

TEST(Writers, LongLists) {
  Gallery gallery("written_at_length");
  Dice dice(20);
  const Region& ell = specimen("ell");
  for (const std::size_t count : {21, 22, 60, 61, 1000, 2100}) {
    const Ring centers = dice.many_in(count, ell.bounds());
    gallery.verdict(std::to_string(count) + " centers", ell, centers,
                    failure(centers, count < 100 ? 0.03 : 0.01));
  }
  Verdict bad_link = failure({{0, 0}, {1, 1}}, 1);  // one group, as when an answer's own link fails
  bad_link.covered = bad_link.inside = true;
  gallery.verdict("one group", ell, {{0, 0}, {1, 1}}, bad_link);
  gallery.answer("no disks on a map", ell, chain(dice.many_in(10'001, ell.bounds(), 0, 64), 0.01));
  for (const std::uint32_t count : {1, 20, 21}) {
    Cover cover = chain({{1, 1}}, 1);
    for (std::uint32_t i = 0; i < count; ++i) {
      cover.siting.existing.push_back({dice.in(ell.bounds(), 0.5)});
      cover.unused.push_back(i);
    }
    for (const Point p : dice.many_in(980 + count, ell.bounds(), 0.3))
      cover.siting.allowed.points.push_back({p});
    gallery.answer(std::to_string(count) + " left out", ell, cover);
  }
}

// Disks shrink to dots, the scale bar steps, and sites leave the page one side after another.
TEST(Writers, PicturesAtEveryScale) {
  Record record("pictures");
  const Region& lake = specimen("lake");
  Cover cover = sited(lake.bounds(), 3, 1);
  for (const Point way : {Point{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
    for (double far = 6; far < 12; far += 0.02)
      cover.siting.allowed.points.push_back({Point{5.5, 5} + far * way});
  }
  for (cover.radius = 0.01; cover.radius < 1e3; cover.radius *= 4) {
    record.line("radius " + number(cover.radius, 3));
    for (Cover other = cover; other.radius < 4 * cover.radius; other.radius *= 1.2) {
      std::ostringstream answer;
      write_cover(answer, Format::svg, lake, other);
      std::ostringstream verdict;
      write_verdict(verdict, Format::svg, lake, other.centers, 1, failure_of(other));
      record.add(digest(answer.str() + verdict.str()));
    }
  }
  record.line("as many allowed points as are drawn");
  for (const std::size_t count : {20'000, 20'001}) {
    cover.siting.allowed.points.resize(count);
    std::ostringstream answer;
    write_cover(answer, Format::svg, lake, cover);
    record.add(answer.str().size());
  }
}

TEST(Writers, OnTheEarth) {
  Gallery gallery("written_on_the_earth");
  const Box box = {{179.2, -17}, {180.7, -16}};
  const GeoRegion island({{{box.min, {box.max.x, box.min.y}, box.max}}}, Sides::straight);
  const Ring across = {
      {179.9, -16.5}, {-179.8, -16.4}, {180, -16.7}, {-180, -16.9}, {179.3, -16.9}};
  gallery.answer("across the date line", island, chain(across, 2e4), {.title = "<Fiji>"});
  gallery.answer("sites across the date line", island, sited(box, 2, 2e4));
  Ring astray = across;
  astray[3].y = -17.3;  // on the outline, its distance would be rounding alone
  gallery.verdict("a failure on the ground", island, astray, failure(astray, 2e4));
  for (const double side : {1, -1}) {
    const GeoRegion cap({{0, 89 * side}, {120, 89.1 * side}, {-110, 89.2 * side}});
    gallery.answer("a pole", cap, chain({{31, 89.9 * side}, {-160, 89.2 * side}}, 5e4));
  }
  const GeoRegion yard({{1, 1}, {1.003, 1.001}, {1.001, 1.002}});
  gallery.answer("a yard", yard, chain({{1.001, 1.001}}, 150));
  for (const double side : {0.0127, 0.0128}) {
    const GeoRegion farm({{1, 1}, {1 + side, 1}, {1, 1 + side}});
    gallery.answer("about 1 km²", farm, chain({{1.005, 1.005}}, side < 0.01275 ? 2500 : 4000));
  }
}

TEST(Writers, InNamedSystems) {
  if (!has_gdal()) GTEST_SKIP() << "needs GDAL";
  Gallery gallery("written_in_systems");
  const Box plot = {{400'000, 5'500'000}, {400'900, 5'500'700}};
  gallery.answer("UTM", Region({plot.min, {plot.max.x, plot.min.y}, plot.max}), sited(plot, 2, 200),
                 {.crs_name = "EPSG:32632", .unit = "m"});
  const Box town = {{139.7, 35.6}, {139.8, 35.7}};
  const GeoRegion tokyo({town.min, {town.max.x, town.min.y}, town.max});
  const Cover cover = sited(town, 2, 2000);
  gallery.answer("another datum", tokyo, cover, {.datum = "EPSG:4301"});
  gallery.verdict("a failure in it", tokyo, cover.centers, failure_of(cover),
                  {.datum = "EPSG:4301"});
}

TEST(Writers, LengthsAndUnits) {
  std::string text;
  for (const char* length :
       {"0", "2.", "1m", "1 Kilometres", "1dm", "1cm", "1mm", "1 inches", "1'", "1ftUS",
        "1 US-survey_feet", "1 yds.", "1mi", "1nm", "1ms", "-1", "m", "1e999", "1 furlong"}) {
    const std::optional<Length> read = io::to_length(length);
    text += length + (read ? " is " + number(read->value, 17) : " is refused");
    if (read && read->in_metres)
      text +=
          " m, " + io::unit_of(read->value) + ", and not " + io::unit_of(read->value * (1 + 1e-11));
    text += '\n';
  }
  for (const double length : {0.0, 1.0, 1.0000001, 9.999994, 9.999996, 123456.7, 1.2345649e-7}) {
    text += number(length, 17) + " rounds up to " + io::rounded_up(length) +
            ", and as a ratio to " +
            io::shown_ratio({.radius = 1 + length / 1e4, .lower_bound = 1}) + '\n';
  }
  expect_recorded("lengths", text);
}

}  // namespace
}  // namespace cdcp::test
