// A file under its settings. The first line is an input as a command spells it, and the rest is the
// file, with any sidecar after a line that has only a form feed.
#include <algorithm>
#include <sstream>

#include "cdcp/job.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

void check_records(const Shapes& shapes) {
  expect(shapes.records.size() <= shapes.points.size(), "a record belongs to a point");
  for (const Record& record : shapes.records) {
    expect(record.row > 0, "rows count from 1");
    const auto tabs =
        static_cast<std::size_t>(std::count(record.cells.begin(), record.cells.end(), '\t'));
    expect(record.cells.empty() || tabs < shapes.source.reading.header.size(),
           "every cell has a column");
  }
}

// Its sites come back from a plan under the names that they had.
void check_plan(const Shapes& sites, const Input& input) {
  Notes notes;
  const Input file = {.path = input.path, .shapes = sites, .settings = {.crs = "planar"}};
  const Job job =
      load_job(file, {.cover = Wanted::points, .existing = file, .networks = any_networks}, notes);
  for (const Reading& reading : job.labels.inputs)
    expect(printable(describe(reading)) == describe(reading), "a report is one printable line");
  const Region region = std::get<Region>(make_region(job, notes));
  const Cover cover = solve_job(job, region, 0, {.method = Method::strips, .threads = 1});
  for (const Format format : {Format::csv, Format::geojson}) {
    std::ostringstream text;
    write_cover(text, format, region, cover, job.labels);
    try {
      const Shapes back = read_shapes(text.str(), Wanted::points, {.most_records = max_sites});
      expect(back.points == cover.centers, "a plan's own columns say where its sites are");
      for (std::size_t i = 0; i < sites.names.size(); ++i)
        expect(sites.names[i].empty() || back.names.at(i) == sites.names[i],
               "a site keeps its name");
    } catch (const InputError& error) {
      fail("a plan is read back", error.what());
    }
  }
}

void check_settings(std::string_view bytes) {
  const Note note([&] { return "the input " + printable(bytes); });
  const std::string_view line = bytes.substr(0, bytes.find('\n'));
  bytes.remove_prefix(std::min(bytes.size(), line.size() + 1));
  const std::size_t split = std::min(bytes.find("\n\f\n"), bytes.size());
  try {
    const Input input = parse_input(std::string(line));
    const Shapes shapes = read_shapes(
        bytes.substr(0, split), line.size() % 2 == 0 ? Wanted::points : Wanted::everything,
        {.sidecar =
             [&](std::string_view) {
               return std::string(bytes.substr(std::min(bytes.size(), split + 3)));
             },
         .settings = input.settings,
         .most_records = max_sites});
    check_records(shapes);
    if (!shapes.points.empty() && shapes.points.size() < 50 && shapes.statuses.empty())
      check_plan(shapes, input);
  } catch (const InputError& error) {
    expect(!error.cause().empty() && printable(error.what()) == error.what(),
           "a refusal is one printable line");
  }
}

const Target settings_target("settings", check_settings);

}  // namespace
}  // namespace cdcp::fuzz
