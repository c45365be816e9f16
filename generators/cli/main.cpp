#include <CLI/CLI.hpp>
#include <cmath>
#include <iomanip>
#include <iostream>

#include "cdcp/io.hpp"
#include "cdcp_generators/globe.hpp"
#include "cdcp_generators/transforms.hpp"
#include "fair.hpp"
#include "records.hpp"

namespace {

using namespace cdcp::generators;

std::string family_table() {
  std::ostringstream table;
  table << "Families:\n" << std::left;
  for (const Family& family : families()) {
    table << "  " << std::setw(13) << family.name << std::setw(14)
          << std::to_string(family.min_vertices) + "-" + std::to_string(family.max_vertices)
          << family.description << '\n';
  }
  return table.str();
}

// CLI11 reads "-1" as a huge unsigned number.
std::string not_negative(const std::string& text) {
  return text.starts_with('-') ? "must not be negative" : "";
}

int run(int argc, char** argv) {
  std::string name = "valtr";
  std::size_t n = 12;
  std::uint64_t seed = 1;
  double aspect = 1;
  double degrees = 0;
  double scale = 1;
  std::array<double, 2> offset{};
  std::size_t extra = 0;
  std::array<double, 2> middle{};
  double reach = 10'000;
  bool straight = false;
  std::filesystem::path folder;
  cdcp::props::Case wanted{.region = {}, .k = 10};
  bool sited = false;

  CLI::App app(
      "Prints a random region as WKT. Changes apply in the order below.",
      std::getenv("CDCP_LAUNCHER") != nullptr ? "cdcp-harness generate" : "./run generate");
  app.add_option("--family", name, "One of those below [valtr]");
  const auto* count = app.add_option("-n", n, "Vertices [12]")->check(not_negative);
  app.add_option("--seed", seed, "Which region [1]")->check(not_negative);
  app.add_option("--squeeze", aspect, "Divide every y by this");
  app.add_option("--turn", degrees, "Turn by this many degrees, counter-clockwise");
  app.add_option("--scale", scale, "Multiply every coordinate by this");
  app.add_option("--move", offset, "Add X Y");
  app.add_option("--roughen", extra, "Add this many repeated and collinear vertices")
      ->check(CLI::Range(std::size_t{0}, cdcp::max_vertices));
  auto* on_earth = app.add_option("--at", middle, "Lay it on the Earth round LON LAT, in degrees");
  app.add_option("--reach", reach, "Metres from there to the corners of its box [10000]")
      ->needs(on_earth);
  app.add_flag("--straight", straight, "Lay it out for sides that are straight in degrees")
      ->needs(on_earth);
  auto* saving = app.add_option("--out", folder,
                                "Write a whole case, for `props --replay` and `bench --cases`")
                     ->type_name("FOLDER");
  app.add_option("-k", wanted.k, "Its disks [10]")->check(CLI::Range(1, 100'000))->needs(saving);
  app.add_option("--link-ratio", wanted.link_ratio, "Its link ratio [1]")->needs(saving);
  app.add_flag("--siting", sited, "Give it random siting options, or lines or points to cover")
      ->needs(saving);
  app.footer(family_table());
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (*saving && folder.empty()) throw std::invalid_argument("--out needs a folder");
  if (!std::isfinite(degrees)) throw std::invalid_argument("--turn must be finite");
  if (!(std::abs(middle[0]) <= 360 && std::abs(middle[1]) <= 90))
    throw std::invalid_argument("--at needs a longitude within 360 and a latitude within 90");
  if (!(reach > 0 && reach <= widest_reach))
    throw std::invalid_argument("--reach must be above 0 and at most 4900000");

  const Family& family = family_named(name);
  if (*count && (n < family.min_vertices || n > family.max_vertices)) {
    std::cerr << "generate: " << name << " has " << family.min_vertices << " to "
              << family.max_vertices << " vertices, so the nearest of those is used\n";
  }
  Parts parts = turned(squeezed(generate(family, n, seed), aspect), std::fmod(degrees, 360) / 360);
  parts = moved(scaled(std::move(parts), scale), {offset[0], offset[1]});
  Random random(~seed);
  parts = roughened(std::move(parts), extra, random);
  for (const auto [x, y] : vertices(parts)) {
    if (std::abs(x) <= cdcp::max_coordinate && std::abs(y) <= cdcp::max_coordinate) continue;
    throw std::invalid_argument("--squeeze, --scale and --move must keep coordinates within 1e100");
  }
  const auto placed = [&](Parts all) {
    if (!*on_earth) return all;
    return (straight ? on_map : on_globe)(std::move(all), {middle[0], middle[1]}, reach);
  };
  if (*saving) {
    if (*on_earth) wanted.sides = straight ? cdcp::Sides::straight : cdcp::Sides::geodesic;
    wanted.region = placed(parts);
    // Some scenes leave no place for a center.
    for (int tries = 0; sited && tries < 100 && !(wanted.siting && is_fair(wanted)); ++tries) {
      constexpr double farthest_site = 3;
      const Scene scene = transformed(draw_scene(parts, farthest_site, random), placed);
      wanted.region = scene.region;
      wanted.siting = scene.siting;
      wanted.cover = scene.cover;
    }
    (void)quick_trial(wanted);  // throws the reason if it has no answer
    for (const cdcp::props::File& file : case_files(wanted))
      cdcp::props::write_file(folder / file.name, file.text);
    return 0;
  }
  if (!(std::cout << cdcp::to_wkt(placed(std::move(parts))) << std::endl))
    throw std::runtime_error("cannot write");
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "generate: " << error.what() << '\n';
    return 2;
  }
}
