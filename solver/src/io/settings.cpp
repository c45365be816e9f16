// The user's settings for a file, and the attributes and layers that they refer to.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/readers.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t most_listed = 20;

std::string listed(const auto& names) {
  std::string text;
  std::size_t count = 0;
  for (const std::string& name : names) {
    if (count++ == most_listed) return text + ", …";
    text += (text.empty() ? "" : ", ") + io::quoted(name);
  }
  return text.empty() ? "none" : text;
}

std::optional<std::size_t> position_in(std::span<const std::string> header, std::string_view wish) {
  auto found = std::find(header.begin(), header.end(), wish);
  if (found == header.end())
    found = std::find_if(header.begin(), header.end(),
                         [&](const std::string& title) { return is_named(title, wish); });
  if (found != header.end()) return found - header.begin();
  const double number =
      std::all_of(wish.begin(), wish.end(), is_digit) ? to_number(wish).value_or(0) : 0;
  if (number < 1 || number > static_cast<double>(header.size())) return std::nullopt;
  return static_cast<std::size_t>(number) - 1;
}

std::vector<std::string> cells_of(std::string_view cells) {
  std::vector<std::string> apart(1);
  for (const char c : cells) {
    if (c == '\t') apart.emplace_back();
    if (c != '\t') apart.back() += c;
  }
  return apart;
}

}  // namespace

bool is_named(std::string_view title, std::string_view wish) {
  return title.size() == wish.size() && lower(title) == lower(wish);
}

std::size_t column_in(std::span<const std::string> header, std::string_view setting,
                      std::string_view column) {
  if (const std::optional<std::size_t> found = position_in(header, column)) return *found;
  throw InputError(
      InputError::Kind::argument,
      fmt::format("{}{} asks for the column {}, and the columns are: {}", setting,
                  setting.starts_with('-') ? "" : "=", io::quoted(column), listed(header)));
}

std::pair<std::string_view, std::string_view> condition_of(std::string_view where) {
  const std::size_t mark = where.find('=');
  if (mark == std::string_view::npos || mark == 0) {
    throw InputError(InputError::Kind::argument,
                     fmt::format("where= needs COLUMN=VALUE, not {}", io::quoted(where)));
  }
  return {trim(where.substr(0, mark)), trim(where.substr(mark + 1))};
}

bool Contents::meets(std::size_t nth, std::string_view value) {
  const std::string_view wish = condition_of(options.settings.where[nth]).second;
  value = trim(value);
  // A column of numbers may spell 11 as 11.0, but 007 is a name.
  const bool has_point = value.find('.') != std::string_view::npos;
  if (is_named(value, wish) ||
      (has_point && to_number(value) && to_number(value) == to_number(wish)))
    return true;
  if (refused_values_.size() <= most_listed) refused_values_.emplace(value);
  return false;
}

bool Contents::wants_layer(std::string_view name) {
  if (layers_.size() <= most_listed) layers_.emplace(name);
  return options.settings.layer.empty() || is_named(name, options.settings.layer);
}

void Contents::used_layer(std::string_view name) {
  std::vector<std::string>& used = source.reading.layers;
  if (used.size() <= most_listed && std::count(used.begin(), used.end(), printable(name)) == 0)
    used.push_back(printable(name));
}

// Past the limit, all keys share one column that is not listed.
std::size_t Contents::column_of(const std::string& key) {
  constexpr std::size_t most_columns = 500;
  if (const auto found = columns_.find(key); found != columns_.end()) return found->second;
  if (columns_.size() == most_columns) return SIZE_MAX;
  source.reading.header.push_back(printable(key));
  return columns_.emplace(key, columns_.size()).first->second;
}

std::optional<std::size_t> Contents::find_column(std::string_view wish) const {
  return position_in(source.reading.header, wish);
}

std::string_view Contents::value_of(const Properties& properties, std::string_view column) {
  const std::optional<std::size_t> wish = find_column(column);
  for (const auto& [key, value] : properties.all) {
    if (column_of(key) == wish) return trim(value);
  }
  return {};
}

// False if the feature is not wanted.
bool Contents::apply_settings(const Properties& properties) {
  const FileSettings& settings = options.settings;
  if (properties.all.empty() && shape_count() == points_before_ + polygons_before_ + lines_before_)
    return false;
  for (const auto& attribute : properties.all) column_of(attribute.first);
  for (std::size_t i = 0; i < settings.where.size(); ++i) {
    if (meets(i, value_of(properties, condition_of(settings.where[i]).first))) continue;
    ++source.reading.skipped;
    return false;
  }
  if (settings.x.empty()) return true;
  drop_feature();
  source.reading.columns = {printable(settings.x), printable(settings.y)};
  const std::string_view x = value_of(properties, settings.x);
  const std::string_view y = value_of(properties, settings.y);
  if (x.empty() && y.empty()) {
    skip("features with no position are skipped", properties.name);
    return false;
  }
  add_point({coordinate(x, nullptr), coordinate(y, nullptr)});
  return true;
}

void Contents::add_record(std::size_t row, std::string cells) {
  records.push_back({.row = static_cast<std::uint32_t>(row), .cells = std::move(cells)});
}

void Contents::record(const Properties& properties) {
  // The keys of a JSON answer are not those of its centers.
  if (source.is_answer && points.size() > first_point_ + 1) {
    while (wants_record()) add_record(records.size() + 1, "");
  }
  if (!wants_record()) return;
  std::vector<std::string> cells;
  for (const auto& [key, value] : properties.all) {
    const std::size_t column = column_of(key);
    if (column == SIZE_MAX) tally("attributes past the 500th column are not kept", key);
    if (column == SIZE_MAX || value.empty()) continue;
    cells.resize(std::max(cells.size(), column + 1));
    cells[column] = printable(value);
  }
  // Copying a long row for each of very many points would not be linear.
  const std::size_t count = points.size() - first_point_;
  const std::string row = count <= 100 ? fmt::format("{}", fmt::join(cells, "\t")) : "";
  while (wants_record()) add_record(count > 1 && cells.empty() ? records.size() + 1 : row_, row);
}

// Before the layer's points join these.
void Contents::absorb_reading(Contents& layer) {
  Reading& reading = layer.source.reading;
  source.reading.skipped += reading.skipped;
  if (source.reading.columns.empty()) source.reading.columns = reading.columns;
  for (const std::string& name : reading.layers) used_layer(name);
  layers_.merge(layer.layers_);
  refused_values_.merge(layer.refused_values_);
  std::vector<std::size_t> columns;
  for (const std::string& title : reading.header) columns.push_back(column_of(title));
  if (records.size() < points.size()) return;
  for (Record& record : layer.records) {
    std::vector<std::string> own = cells_of(record.cells);
    std::vector<std::string> cells;
    for (std::size_t i = 0; i < std::min(own.size(), columns.size()); ++i) {
      if (columns[i] == SIZE_MAX) continue;
      cells.resize(std::max(cells.size(), columns[i] + 1));
      cells[columns[i]] = std::move(own[i]);
    }
    add_record(record.row, fmt::format("{}", fmt::join(cells, "\t")));
  }
}

// A setting that did nothing is a mistake.
void Contents::check_settings() const {
  const FileSettings& settings = options.settings;
  const auto refuse = [](const std::string& cause) {
    throw InputError(InputError::Kind::argument, cause);
  };
  if (!settings.layer.empty() && source.reading.layers.empty())
    refuse(fmt::format(
        "layer= asks for {}, and no such layer holds what is needed; the layers are: {}",
        io::quoted(settings.layer), listed(layers_)));
  if (!settings.geometry.empty() && source.reading.columns.empty())
    refuse(fmt::format("geometry= asks for {}, which is no column of geometry",
                       io::quoted(settings.geometry)));
  if (!is_table) {
    for (const auto& [setting, column] : {std::pair("x", settings.x),
                                          {"y", settings.y},
                                          {"name", settings.name},
                                          {"--weight", options.weight}}) {
      if (!column.empty()) column_in(source.reading.header, setting, column);
    }
    for (const std::string& where : settings.where)
      column_in(source.reading.header, "where", condition_of(where).first);
  }
  if (!settings.where.empty() && shape_count() == 0)
    refuse(fmt::format("no row meets where=; the other values are: {}", listed(refused_values_)));
}

}  // namespace cdcp::io
