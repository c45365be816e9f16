// JSON that lists records with coordinates, as an API or a script writes it. It is turned into a
// table, so that its keys mean what columns do.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>
#include <optional>
#include <utility>

#include "io/readers.hpp"
#include "io/table/angles.hpp"
#include "io/table/table.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

constexpr std::size_t most_keys = 200;
constexpr std::size_t longest_value = 200;

using Members = std::vector<std::pair<std::string, std::string>>;

std::string csv_cell(std::string_view text) {
  std::string cell = "\"";
  for (const char c : printable(text)) cell.append(c == '"' ? 2 : 1, c);
  return cell + "\"";
}

// An open object or array.
struct Level {
  std::string key;  // under which it stands
  bool is_array;
  Members members = {};
};

// The first object with coordinates fixes the columns and where the records stand. A second pass
// then lists every record there, with or without coordinates.
class Lister : public nlohmann::json::json_sax_t {
 public:
  // If it is `lenient`, keys such as adv_lat will do.
  Lister(Contents& contents, bool lenient) : contents_(contents), lenient_(lenient) {}

  [[nodiscard]] bool found_records() const { return depth_ > 0; }
  [[nodiscard]] std::size_t strays() const { return strays_; }
  std::string take_table() {
    std::string header;
    for (std::size_t i = 0; i <= columns_.size(); ++i) {
      if (i == first_columns_) header += "record,shape_id,";
      if (i < columns_.size()) header += csv_cell(columns_[i]) + ",";
    }
    header.back() = '\n';
    return std::move(table_.insert(0, header));
  }

  void start_listing() {
    levels_.clear();
    key_.clear();
    listing_ = true;
    first_columns_ = columns_.size();
  }

  bool key(std::string& name) override {
    key_ = name.substr(0, longest_value);
    return true;
  }
  bool start_object(std::size_t /*size*/) override { return open(false); }
  bool start_array(std::size_t /*size*/) override { return open(true); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool null() override { return member(""); }
  bool boolean(bool value) override { return member(value ? "true" : "false"); }
  bool number_integer(std::int64_t value) override { return member(std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) override { return member(std::to_string(value)); }
  bool number_float(double value, const std::string& /*text*/) override {
    return member(fmt::format("{}", value));
  }
  bool string(std::string& value) override { return member(value.substr(0, longest_value)); }
  bool binary(binary_t& /*value*/) override { return true; }
  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    return false;
  }

 private:
  [[nodiscard]] bool holds_coordinates(const Members& members) const {
    const FileSettings& settings = contents_.options.settings;
    if (const std::string& key = settings.x.empty() ? settings.geometry : settings.x;
        !key.empty()) {
      return to_number(key).value_or(HUGE_VAL) <= static_cast<double>(members.size()) ||
             std::any_of(members.begin(), members.end(),
                         [&](const auto& entry) { return is_named(entry.first, key); });
    }
    Row keys;
    for (const auto& entry : members) keys.cells.emplace_back(entry.first);
    const std::vector<Axes> found = axes_named(keys);
    if (!found.empty())
      return !found[0].loose || (lenient_ && found[0].kind == Axes::lonlat && !found[0].repeated);
    return std::any_of(members.begin(), members.end(), [](const auto& entry) {
      return axes_in_one_cell(entry.first, 0) && split_pair(entry.second);
    });
  }

  bool open(bool is_array) {
    const bool in_array = levels_.empty() || levels_.back().is_array;
    levels_.push_back({in_array ? "" : key_, is_array});
    return true;
  }

  bool member(std::string value) {
    if (!levels_.empty() && !levels_.back().is_array && levels_.back().members.size() < most_keys) {
      levels_.back().members.emplace_back(key_, std::move(value));
    }
    return true;
  }

  // Returns false to end the first pass.
  bool close() {
    constexpr std::string_view within_record =
        " position pos location loc coordinates coords coord geo gps geometry point latlng latlon "
        "user properties center tags ";
    Level level = std::move(levels_.back());
    levels_.pop_back();
    const std::string container = levels_.empty() ? "" : levels_.back().key;
    if (level.is_array) {
      if (levels_.size() + 2 == depth_) ++list_;
      return true;
    }
    const bool is_record = listing_ && levels_.size() + 1 == depth_ && container == container_ &&
                           own_key_.value_or(level.key) == level.key;
    if (is_record) {
      add_row(level.members);
      return true;
    }
    const bool is_member =
        !levels_.empty() && !levels_.back().is_array && lists(within_record, lower(level.key));
    if (is_member) {
      Members& outer = levels_.back().members;
      for (auto& entry : level.members) {
        if (outer.size() < most_keys) outer.push_back(std::move(entry));
      }
      return true;
    }
    if (!holds_coordinates(level.members)) return true;
    if (listing_) {
      ++strays_;
      return true;
    }
    // A lone position, such as the middle of a map, gives way to a list.
    const bool is_listed =
        !levels_.empty() && (levels_.back().is_array || levels_.size() + 1 == depth_);
    if (found_records() && !is_listed) return true;
    depth_ = levels_.size() + 1;
    container_ = container;
    // In a list of objects that each hold a record, the records have one key.
    const bool is_wrapped =
        levels_.size() > 1 && !levels_.back().is_array && levels_[levels_.size() - 2].is_array;
    own_key_ = is_wrapped ? std::optional(level.key) : std::nullopt;
    columns_.clear();
    for (const auto& entry : level.members) {
      if (std::count(columns_.begin(), columns_.end(), entry.first) == 0)
        columns_.push_back(entry.first);
    }
    return !is_listed;
  }

  void add_row(const Members& members) {
    const std::size_t before = table_.size();
    Members known;  // under the first record's keys
    known.reserve(members.size());
    for (const auto& entry : members) {
      const auto column = static_cast<std::size_t>(
          std::find(columns_.begin(), columns_.end(), entry.first) - columns_.begin());
      if (column < first_columns_) known.push_back(entry);
      if (column == columns_.size() && column < most_keys) columns_.push_back(entry.first);
    }
    if (known.size() < members.size() && holds_coordinates(members) && !holds_coordinates(known)) {
      throw InputError(
          fmt::format("record {}: its coordinates have other keys than those before; use the same",
                      count_ + 1));
    }
    for (std::size_t i = 0; i <= columns_.size(); ++i) {
      if (i == first_columns_) table_ += fmt::format("{},{},", ++count_, list_);
      if (i == columns_.size()) break;
      const auto found = std::find_if(members.begin(), members.end(), [&](const auto& entry) {
        return entry.first == columns_[i];
      });
      if (found != members.end()) table_ += csv_cell(found->second);
      table_ += ',';
    }
    table_.back() = '\n';
    contents_.charge(3 * (table_.size() - before));
  }

  Contents& contents_;
  bool lenient_;
  std::vector<Level> levels_;
  std::string key_;
  bool listing_ = false;
  std::size_t depth_ = 0;
  std::string container_;
  std::optional<std::string> own_key_;
  std::size_t first_columns_ = 0;  // of the first record; the two that count records follow them
  std::vector<std::string> columns_;
  std::string table_;
  std::size_t count_ = 0;
  std::size_t list_ = 0;
  std::size_t strays_ = 0;
};

}  // namespace

std::string records_as_table(Contents& contents) {
  std::optional<Lister> lister;
  const auto pass = [&](std::string_view text) {
    return nlohmann::json::sax_parse(text.begin(), text.end(), &lister.value(),
                                     nlohmann::json::input_format_t::json,
                                     /*strict=*/true, /*ignore_comments=*/true);
  };
  std::string_view text = trim(contents.text);
  // JSON Lines holds a record in each.
  std::string as_list;
  if (!nlohmann::json::accept(text.begin(), text.end(), /*ignore_comments=*/true)) {
    while (!text.empty()) {
      const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
      (as_list += as_list.empty() ? '[' : ',') += text.substr(0, end);
      text = trim(text.substr(end));
    }
    text = as_list += ']';
    if (!nlohmann::json::accept(text.begin(), text.end(), /*ignore_comments=*/true)) return {};
  }
  for (const bool lenient : {false, true}) {
    lister.emplace(contents, lenient);
    pass(text);
    if (lister->found_records()) break;
  }
  if (!lister->found_records()) return {};
  lister->start_listing();
  pass(text);
  if (lister->strays() > 0) {
    contents.source.notes.push_back(fmt::format(
        "positions outside the first list of records are skipped: {}", lister->strays()));
  }
  return lister->take_table();
}

}  // namespace cdcp::io
