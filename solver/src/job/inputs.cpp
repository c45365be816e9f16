// Inputs as a command spells them, and as it reports them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <map>

#include "cdcp/job.hpp"
#include "job/files.hpp"
#include "text/text.hpp"

namespace cdcp {
namespace {

// Of the next ",key=", or the size of the text.
std::size_t next_setting(std::string_view text, std::size_t from) {
  for (std::size_t at = text.find(',', from); at != std::string_view::npos;
       at = text.find(',', at + 1)) {
    std::size_t end = at + 1;
    while (end < text.size() && io::is_letter(text[end])) ++end;
    if (end > at + 1 && text.substr(end).starts_with('=')) return at;
  }
  return text.size();
}

void apply_setting(const std::string& key, const std::string& value, Input& input) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(InputError::Kind::argument,
                     job::about(input.path, fmt::format("{}= {}", key, cause)));
  };
  FileSettings& settings = input.settings;
  const std::map<std::string, std::string*> texts = {
      {"crs", &settings.crs}, {"layer", &settings.layer},       {"x", &settings.x},
      {"y", &settings.y},     {"geometry", &settings.geometry}, {"name", &settings.name}};
  const std::map<std::string, Wanted> kinds = {
      {"area", Wanted::outlines}, {"lines", Wanted::lines}, {"points", Wanted::points}};
  if (key != "where" && key != "as" && !texts.contains(key))
    refuse("is no setting; they are crs=, layer=, x=, y=, geometry=, name=, where= and as=");
  if (value.empty()) refuse("needs a value");
  if (key == "where") return settings.where.push_back(value);
  if (key == "as" ? settings.as.has_value() : !texts.at(key)->empty()) refuse("is given twice");
  if (key == "as" && !kinds.contains(io::lower(value))) refuse("must be area, lines or points");
  if (key == "as") settings.as = kinds.at(io::lower(value));
  if (key != "as") *texts.at(key) = value;
}

}  // namespace

Input parse_input(const std::string& text) {
  constexpr std::size_t longest_path = 4096;
  const auto exists = [](const std::string& path) {
    std::error_code error;
    return std::filesystem::exists(path, error);
  };
  // The longest name of a file wins.
  std::size_t end = next_setting(text, 0);
  for (std::size_t at = end; at < std::min(text.size(), longest_path);) {
    if (at = next_setting(text, at + 1); exists(text.substr(0, at))) end = at;
  }
  Input input = {text.substr(0, end)};
  while (end < text.size()) {
    const std::size_t start = end + 1;
    const std::size_t mark = text.find('=', start);
    end = next_setting(text, mark);
    apply_setting(io::lower(text.substr(start, mark - start)),
                  text.substr(mark + 1, end - mark - 1), input);
  }
  return input;
}

void set_share(std::string_view text, JobOptions& options) {
  options.reachable = io::lower(text) == "reachable";
  options.share.reset();
  if (options.reachable) return;
  // Moving the point, unlike dividing, makes 99.7% the very number that 0.997 is.
  const std::optional<double> share = io::to_number(
      text.ends_with('%') ? fmt::format("{}e-2", io::trim(text.substr(0, text.size() - 1)))
                          : std::string(text));
  if (!(share > 0 && share <= 1)) {
    throw InputError(
        InputError::Kind::argument,
        fmt::format(
            "--share must be above 0 and at most 1, as in 0.95 or 95%, or be reachable, not {}",
            io::quoted(text)));
  }
  options.share = share;
}

std::vector<std::string> files_of(const std::string& path) {
  const std::string extension = io::lower(std::filesystem::path(path).extension().string());
  std::vector<const char*> others;
  if (extension == ".shp") others = {"shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx"};
  if (extension == ".gpkg" || extension == ".sqlite")
    others = {"gpkg-wal", "gpkg-shm", "gpkg-journal"};
  if (extension == ".gml") others = {"xsd", "gfs"};
  if (extension == ".csv") others = {"csvt", "prj"};
  std::vector<std::string> files = {path};
  for (const char* other : others) {
    for (std::string& file : job::spellings_of_sidecar(path, other))
      files.push_back(std::move(file));
  }
  return files;
}

std::string describe(const Reading& reading) {
  std::vector<std::string> parts = {reading.format.empty() ? "geometry in memory" : reading.format};
  const auto list = [&](std::string_view noun, const std::vector<std::string>& names) {
    if (!names.empty())
      parts.push_back(
          fmt::format("{}{} {}", noun, names.size() > 1 ? "s" : "", fmt::join(names, ", ")));
  };
  list("layer", reading.layers);
  list("column", reading.columns);
  const std::string& from = reading.system_from;
  parts.push_back(from.empty() ? "no system given"
                  : from == "--crs"
                      ? reading.system + " by --crs"
                      : fmt::format("{} {} the {}", reading.system,
                                    from == "region" || from == "layout" ? "like" : "by", from));
  parts.push_back(
      fmt::format("as {}: {} read, {} skipped", reading.taken_as, reading.read, reading.skipped));
  return fmt::format("{} {}", reading.role,
                     job::about(reading.path, fmt::format("{}", fmt::join(parts, "; "))));
}

}  // namespace cdcp
