// JSON that lists records with coordinates, as an API or a script writes it. It is turned into a
// table, so that its keys mean what columns do.
#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>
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
  explicit Lister(Contents& contents) : contents_(contents) {}

  [[nodiscard]] bool found_records() const { return depth_ > 0; }
  [[nodiscard]] std::size_t strays() const { return strays_; }
  std::string take_table() { return std::move(table_); }

  void start_listing() {
    levels_.clear();
    key_.clear();
    listing_ = true;
    for (const std::string& column : columns_) table_ += csv_cell(column) + ",";
    table_ += "record,shape_id\n";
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
  static bool holds_coordinates(const Members& members) {
    Row keys;
    for (const auto& entry : members) keys.cells.emplace_back(entry.first);
    const std::vector<Axes> found = axes_named(keys);
    if (!found.empty()) return !found[0].loose;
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
        "user properties ";
    Level level = std::move(levels_.back());
    levels_.pop_back();
    const std::string container = levels_.empty() ? "" : levels_.back().key;
    if (level.is_array) {
      if (levels_.size() + 2 == depth_) ++list_;
      return true;
    }
    const bool is_record = listing_ && levels_.size() + 1 == depth_ && container == container_;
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
    columns_.clear();
    for (const auto& entry : level.members) {
      if (std::count(columns_.begin(), columns_.end(), entry.first) == 0)
        columns_.push_back(entry.first);
    }
    return !is_listed;
  }

  void add_row(const Members& members) {
    const std::size_t before = table_.size();
    const auto is_listed = [&](const auto& entry) {
      return std::count(columns_.begin(), columns_.end(), entry.first) > 0;
    };
    if (!std::all_of(members.begin(), members.end(), is_listed) && holds_coordinates(members)) {
      Members listed;
      std::copy_if(members.begin(), members.end(), std::back_inserter(listed), is_listed);
      if (!holds_coordinates(listed)) {
        throw InputError(fmt::format(
            "record {}: its coordinates have other keys than those before; use the same",
            count_ + 1));
      }
    }
    for (const std::string& column : columns_) {
      const auto found = std::find_if(members.begin(), members.end(),
                                      [&](const auto& entry) { return entry.first == column; });
      if (found != members.end()) table_ += csv_cell(found->second);
      table_ += ',';
    }
    table_ += fmt::format("{},{}\n", ++count_, list_);
    contents_.charge(3 * (table_.size() - before));
  }

  Contents& contents_;
  std::vector<Level> levels_;
  std::string key_;
  bool listing_ = false;
  std::size_t depth_ = 0;
  std::string container_;
  std::vector<std::string> columns_;
  std::string table_;
  std::size_t count_ = 0;
  std::size_t list_ = 0;
  std::size_t strays_ = 0;
};

}  // namespace

std::string records_as_table(Contents& contents) {
  Lister lister(contents);
  const auto pass = [&](std::string_view text) {
    return nlohmann::json::sax_parse(text.begin(), text.end(), &lister,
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
  pass(text);
  if (!lister.found_records()) return {};
  lister.start_listing();
  pass(text);
  if (lister.strays() > 0) {
    contents.source.notes.push_back(fmt::format(
        "positions outside the first list of records are skipped: {}", lister.strays()));
  }
  return lister.take_table();
}

}  // namespace cdcp::io
