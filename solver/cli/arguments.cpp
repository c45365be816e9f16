#include "arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>

#include "failure.hpp"

#ifdef CDCP_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

namespace cdcp::cli {
namespace {

constexpr const char* overview =
    "Places K centers in a region so that equal disks cover it, and links no longer than the\n"
    "radius connect them. Every answer is verified before it is printed.\n";

constexpr const char* examples = R"(Examples:
  echo 'POLYGON ((0 0, 40 0, 40 30, 0 30, 0 0))' | cdcp solve - -k 12
  cdcp solve field.wkt -k 20 -o cover.svg            the least radius for 20 disks
  cdcp solve park.kml --radius 250m -o masts.kml     the fewest disks of that radius
  cdcp verify park.kml masts.csv --radius 250m       check a layout made elsewhere
  cdcp solve park.kml --radius 250m --existing masts.csv     add to the masts that exist
  cdcp solve homes.csv --weight people -k 10 --radius 500m   the most people for ten nodes

Files may be WKT, GeoJSON, KML, KMZ, CSV, GPX, shapefiles and more; - is standard input.
Any FILE may be followed by settings, as in project.gpkg,layer=masts,where=status=built:
  crs=SYSTEM  layer=NAME  x=COLUMN  y=COLUMN  geometry=COLUMN  name=COLUMN
  where=COLUMN=VALUE  as=area|lines|points
Exit status: 0 fine, 1 the layout failed its check, 2 bad usage or input, 3 a fault in cdcp.)";

template <typename Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <typename Value>
std::string names_of(const Choices<Value>& choices) {
  std::string names;
  for (const auto& choice : choices) names += (names.empty() ? "" : ", ") + choice.first;
  return names;
}

template <typename Value>
Value choose(std::string_view what, const std::string& text, const Choices<Value>& choices) {
  for (const auto& choice : choices) {
    if (choice.first == CLI::detail::to_lower(text)) return choice.second;
  }
  throw Refusal(fmt::format("{} must be one of {}, not '{}'", what, names_of(choices), text));
}

Choices<Method> method_choices() {
  Choices<Method> choices;
  for (const MethodInfo& info : methods()) choices.emplace_back(info.name, info.method);
  choices.emplace_back(method_info(Method::exact).name, Method::exact);
  return choices;
}

Choices<Format> format_choices(bool solving) {
  Choices<Format> choices = {{"text", Format::text}, {"json", Format::json}, {"svg", Format::svg}};
  if (solving) {
    choices.insert(choices.end(),
                   {{"geojson", Format::geojson}, {"kml", Format::kml}, {"csv", Format::csv}});
  }
  return choices;
}

auto from_chars(const char* first, const char* last, auto& value) {
  return std::from_chars(first, last, value);
}

#ifdef CDCP_FAST_FLOAT
auto from_chars(const char* first, const char* last, double& value) {
  return fast_float::from_chars(first, last, value);
}
#endif

// CLI11's own conversions read 010 as octal and let -1 wrap round.
template <typename Number>
std::optional<Number> to_number(std::string_view text) {
  Number value{};
  const auto [end, error] = from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value)
                                                                  : std::nullopt;
}

double number_in(std::string_view flag, const std::string& text, double least, double most) {
  const double value = to_number<double>(text).value_or(NAN);
  if (value >= least && value <= most) return value;
  throw Refusal(
      fmt::format("{} must be a number from {} to {}, not '{}'", flag, least, most, text));
}

std::size_t count_in(std::string_view flag, const std::string& text, std::size_t least,
                     std::size_t most) {
  const double value = to_number<double>(text).value_or(NAN);
  if (value >= static_cast<double>(least) && value <= static_cast<double>(most) &&
      value == std::floor(value)) {
    return static_cast<std::size_t>(value);
  }
  throw Refusal(fmt::format("{} must be a whole number from {} to the limit of {}, not '{}'", flag,
                            least, most, text));
}

Format format_of_path(const std::string& path, Choices<Format> choices) {
  const std::size_t dot = path.find_last_of("./");
  if (dot == std::string::npos || path[dot] == '/') return Format::text;
  choices[0].first = "txt";
  return choose("without --format, the extension of -o", path.substr(dot + 1), choices);
}

// Declares options, and keeps their values as text.
class Flags {
 public:
  void add(CLI::App& command, const std::string& names, const std::string& value,
           const std::string& help) {
    const std::string flag = names.substr(0, names.find(','));
    command
        .add_option_function<std::string>(
            names, [this, flag](const std::string& text) { given_[flag] = text; }, help)
        ->type_name(value);
  }

  void add_repeated(CLI::App& command, const std::string& names, const std::string& value,
                    const std::string& help) {
    command.add_option(names, lists_[names.substr(0, names.find(','))], help + "; repeatable")
        ->allow_extra_args(false)
        ->type_name(value);
  }

  [[nodiscard]] const std::vector<std::string>& all(const std::string& flag) const {
    return lists_.at(flag);
  }

  const std::string* operator[](const std::string& flag) const {
    const auto found = given_.find(flag);
    return found == given_.end() ? nullptr : &found->second;
  }

 private:
  std::map<std::string, std::string> given_;
  std::map<std::string, std::vector<std::string>> lists_;
};

void declare(CLI::App& command, bool solving, Arguments& arguments, Flags& flags) {
  command.add_option("FILE", arguments.file, "The region")->required()->type_name("");
  if (solving) {
    flags.add(command, "-k", "K",
              "The number of new disks; finds a small radius, or with --radius covers the most");
    flags.add(command, "--radius", "R", "The radius, such as 250m or 1.5km; finds few disks");
    flags.add(command, "--method", "NAME",
              fmt::format("{} (default {})", names_of(method_choices()),
                          method_info(Options().method).name));
    flags.add(command, "--effort", "E", "Scales the work of the search (default 1)");
    flags.add(command, "--seed", "S", "Seeds the search (default 0)");
    flags.add(command, "--time-limit", "SECONDS",
              "Then give the best answer so far, as Ctrl-C does");
  } else {
    command
        .add_option("LAYOUT", arguments.layout,
                    "The centers: points, or an answer of ours; optional with existing sites")
        ->type_name("");
    flags.add(command, "--radius", "R",
              "Judge at this radius (default: the answer's, or the least)");
  }
  flags.add(command, "--link-ratio", "RATIO", "Links may be this many radii long (default 1)");
  flags.add_repeated(command, "--existing", "FILE",
                     "Sites that are built already, and cost nothing");
  flags.add_repeated(command, "--gateways", "FILE",
                     "Existing sites that are joined to each other by wire");
  command.add_flag("--need-gateways", arguments.job.need_gateways,
                   "Links must lead from every site to a gateway");
  flags.add(command, "--networks", "N|any", "Up to so many separate networks (default 1)");
  flags.add_repeated(command, "--allowed", "FILE|anywhere",
                     "Polygons, lines or points for new centers (default: the region)");
  flags.add_repeated(command, "--avoid", "FILE",
                     "Polygons that take no new center, but are covered");
  flags.add(command, "--share", "S|reachable",
            "Cover only so much, as 0.95 or 95%, or all that is in reach");
  flags.add(command, "--weight", "COLUMN", "What each point, line or polygon of FILE counts for");
  flags.add_repeated(command, "--skip", "FILE", "Polygons that need no cover");
  flags.add(command, "--survive", "1", "Each network stays in one piece when any one site fails");
  flags.add(command, "--backup", "B", "Every place is in reach of B + 1 sites, for B up to 2");
  flags.add(command, "--max-hops", "H", "Every site is within H links of a gateway");
  flags.add(command, "--cover", "area|lines|points",
            "What to cover in FILE (default: the first that it has)");
  flags.add(command, "--threads", "N", "Default 0, one for each core; the answer is the same");
  flags.add(command, "--crs", "SYSTEM",
            "planar, lonlat, latlon or EPSG:N (default: as the file says)");
  flags.add(command, "--sides", "straight|geodesic",
            "How sides run in degrees (default: as the format says)");
  flags.add(command, "--feature", "INDEX|NAME", "One of several polygons, counted from 0; or all");
  command.add_flag("--hull", arguments.job.hull, "Take the convex hull of the region");
  command.add_flag("--repair", arguments.job.repair,
                   "Repair an outline even if over 0.1% of it is in doubt");
  flags.add(command, "--format", "FORMAT", names_of(format_choices(solving)));
  flags.add(command, "--title", "TEXT", "Of the map and the report (default: the region's name)");
  flags.add(command, "--background", "FILE", "Outlines and lines to draw behind an SVG map");
  flags.add_repeated(command, "-o,--output", "FILE", "Write here, in the format of the extension");
  flags.add(command, "--nearest", "FILE.csv",
            "Also write each point's nearest site and its distance");
  command.add_flag("-q,--quiet", arguments.quiet, "Show no progress or summary on standard error");
}

Input input_of(std::string_view flag, const std::string& text) {
  Input input = parse_input(text);
  if (input.path.empty()) throw Refusal(fmt::format("{} needs the name of a file", flag));
  return input;
}

// Among several outputs, --format is for those whose extension names none.
std::vector<Output> outputs_of(const Flags& flags, const Choices<Format>& choices) {
  std::vector<std::string> paths = flags.all("-o");
  if (paths.empty()) paths = {"-"};
  const std::string* format = flags["--format"];
  std::vector<Output> outputs;
  for (const std::string& path : paths) {
    if (path.empty()) throw Refusal("-o needs the name of a file");
    const bool names_format =
        paths.size() > 1 && std::any_of(choices.begin(), choices.end(), [&](const auto& choice) {
          return CLI::detail::to_lower(path).ends_with(choice.first == "text" ? ".txt"
                                                                              : "." + choice.first);
        });
    outputs.push_back({path, format != nullptr && !names_format
                                 ? choose("--format", *format, choices)
                                 : format_of_path(path, choices)});
  }
  if (const std::string* path = flags["--nearest"]) {
    if (path->empty()) throw Refusal("--nearest needs the name of a file");
    if (std::count(paths.begin(), paths.end(), *path) > 0)
      throw Refusal("--nearest needs a file of its own, apart from that of -o");
    outputs.push_back({*path, Format::nearest});
  }
  return outputs;
}

void convert_terms(const Flags& flags, JobOptions& job) {
  const auto count = [&](const std::string& flag,
                         std::size_t most) -> std::optional<std::uint32_t> {
    if (flags[flag] == nullptr) return std::nullopt;
    return static_cast<std::uint32_t>(count_in(flag, *flags[flag], 0, most));
  };
  job.survive = count("--survive", 1);
  job.backup = count("--backup", 2);
  job.max_hops = count("--max-hops", max_disks);
  if (const auto* text = flags["--weight"]) {
    if (text->empty()) throw Refusal("--weight needs the name of a column");
    job.weight = *text;
  }
  if (const auto* text = flags["--share"]) set_share(*text, job);
  job.nearest = flags["--nearest"] != nullptr;
}

void convert_siting(const Flags& flags, JobOptions& job) {
  const auto input = [&](const std::string& flag) {
    std::optional<Input> first;
    for (const std::string& text : flags.all(flag)) {
      if (flag == "--allowed" && CLI::detail::to_lower(text) == "anywhere") {
        job.anywhere = true;
      } else {
        (first ? first->more.emplace_back() : first.emplace()) = input_of(flag, text);
      }
    }
    return first;
  };
  job.existing = input("--existing");
  job.gateways = input("--gateways");
  job.avoid = input("--avoid");
  job.skip = input("--skip");
  job.allowed = input("--allowed");
  if (const auto* text = flags["--background"]) job.background = input_of("--background", *text);
  if (const auto* text = flags["--title"]) job.title = *text;
  if (const auto* text = flags["--networks"]) {
    job.networks = CLI::detail::to_lower(*text) == "any"
                       ? any_networks
                       : count_in("--networks, unless it is any,", *text, 1, max_disks);
  }
  if (const auto* text = flags["--cover"]) {
    job.cover = choose<Wanted>(
        "--cover", *text,
        {{"area", Wanted::outlines}, {"lines", Wanted::lines}, {"points", Wanted::points}});
  }
}

void convert(const Flags& flags, Arguments& arguments) {
  const bool solving = arguments.command == Arguments::Command::solve;
  Options& options = arguments.options;
  convert_siting(flags, arguments.job);
  convert_terms(flags, arguments.job);
  const bool has_sites = arguments.job.existing || arguments.job.gateways;
  if (const auto* text = flags["-k"])
    arguments.k = count_in("-k", *text, has_sites ? 0 : 1, max_disks);
  if (const auto* text = flags["--radius"]) arguments.job.radius = parse_length(*text);
  if (solving && !arguments.k && !arguments.job.radius)
    throw Refusal("give either -k, the number of disks, or --radius, or both to cover the most");
  arguments.job.seeks_share = arguments.k && arguments.job.radius;
  if (const auto* text = flags["--method"])
    options.method = choose("--method", *text, method_choices());
  if (const auto* text = flags["--effort"])
    options.effort = number_in("--effort", *text, 0, max_effort);
  if (options.effort == 0) throw Refusal("--effort must be above 0");
  if (const auto* text = flags["--seed"]) {
    const std::optional<std::uint64_t> seed = to_number<std::uint64_t>(*text);
    if (!seed)
      throw Refusal(fmt::format("--seed must be a whole number below 2^64, not '{}'", *text));
    options.seed = *seed;
  }
  if (const auto* text = flags["--time-limit"]) {
    options.time_limit = std::chrono::duration<double>(number_in("--time-limit", *text, 0, 1e9));
  }
  if (const auto* text = flags["--link-ratio"]) {
    arguments.job.link_ratio = number_in("--link-ratio", *text, min_link_ratio, max_link_ratio);
  }
  if (const auto* text = flags["--threads"]) {
    options.threads = static_cast<unsigned>(count_in("--threads", *text, 0, 1024));
  }
  if (const auto* text = flags["--crs"]) {
    if (text->empty()) throw Refusal("--crs needs a value");
    arguments.job.crs = *text;
  }
  if (const auto* text = flags["--sides"]) {
    arguments.job.sides = choose<Sides>(
        "--sides", *text, {{"straight", Sides::straight}, {"geodesic", Sides::geodesic}});
  }
  if (const auto* text = flags["--feature"]) arguments.job.feature = *text;
  if (!arguments.layout.empty()) arguments.job.layout = input_of("LAYOUT", arguments.layout);
  arguments.region = parse_input(arguments.file);
  if (!solving && !arguments.job.layout && !has_sites) {
    throw Refusal(
        "LAYOUT is required, unless --existing or --gateways gives the sites; see cdcp verify "
        "--help");
  }
  arguments.outputs = outputs_of(flags, format_choices(solving));
  const std::vector<std::string> inputs = arguments.inputs();
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
    throw Refusal("only one of FILE, LAYOUT and the files of options can be standard input");
  }
}

}  // namespace

std::vector<std::string> Arguments::inputs() const {
  std::vector<std::string> paths = {region.path};
  for (const std::optional<Input>* input : {&job.layout, &job.existing, &job.gateways, &job.allowed,
                                            &job.avoid, &job.background, &job.skip}) {
    if (!*input) continue;
    paths.push_back((*input)->path);
    for (const Input& more : (*input)->more) paths.push_back(more.path);
  }
  return paths;
}

std::optional<Arguments> parse_arguments(int argc, const char* const* argv) {
  CLI::App app(overview, "cdcp");
  app.set_version_flag("--version", "cdcp " CDCP_VERSION);
  app.footer(examples);
  app.require_subcommand(0, 1);
  Arguments arguments;
  Flags flags;
  CLI::App* solve = app.add_subcommand("solve", "Cover a region; see cdcp solve --help");
  CLI::App* verify = app.add_subcommand("verify", "Measure a layout; see cdcp verify --help");
  declare(*solve, true, arguments, flags);
  declare(*verify, false, arguments, flags);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw Refusal(fmt::format("{}; see cdcp {}--help", error.what(),
                              *solve    ? "solve "
                              : *verify ? "verify "
                                        : ""));
  }
  if (!*solve && !*verify) throw Refusal("say solve or verify; see cdcp --help");
  if (*verify) arguments.command = Arguments::Command::verify;
  convert(flags, arguments);
  return arguments;
}

}  // namespace cdcp::cli
