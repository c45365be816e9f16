#include "io/write/site_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "geometry/vec.hpp"
#include "io/readers.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

constexpr std::string_view own_columns =
    " id x y lon lat radius radius_m linked_to link_ratio system sides unit networks status name "
    "kind "
    "center marker-color from to fill fid geometry input_row input_file hops link_length gain load "
    "share min_share cut_site need_gateways survive backup max_hops weight_column ";

}  // namespace

SiteRecords::SiteRecords(const Labels& labels, std::span<const Point> places,
                         const std::vector<bool>& is_new)
    : labels_(&labels) {
  if (labels.records.empty()) return;
  records_.resize(places.size());
  std::multimap<Point, std::size_t, decltype(&detail::xy_less)> sites(detail::xy_less);
  for (std::size_t i = 0; i < places.size(); ++i) sites.emplace(places[i], i);
  // A layout speaks first of its own sites. Each record is given once.
  for (const std::string_view roles :
       {" layout ", " gateways existing ", " allowed ", " region "}) {
    for (const Record& record : labels.records) {
      if (record.input >= labels.inputs.size() || !lists(roles, labels.inputs[record.input].role))
        continue;
      const auto site = sites.lower_bound(record.place);
      if (site == sites.end() || site->first != record.place) continue;
      if (roles != " layout " && is_new[site->second] == lists(roles, "existing")) continue;
      records_[site->second] = &record;
      sites.erase(site);
    }
  }
  places_.resize(labels.inputs.size());
  std::map<std::string, std::size_t> known;
  for (const Record* record : records_) {
    if (record == nullptr || !places_[record->input].empty()) continue;
    if (columns_.empty()) columns_ = {std::string(row_column), "input_file"};
    std::vector<std::size_t>& own = places_[record->input];
    const bool was_plan = is_plan(*record);
    for (std::string title : labels.inputs[record->input].header) {
      const bool is_ours = lists(own_columns, lower(title));
      if (title.empty() || (is_ours && was_plan)) {
        own.push_back(0);
        continue;
      }
      if (is_ours) title = "input_" + title;
      // A file may have one name twice.
      const auto is_taken = [&] {
        return known.contains(title) && std::count(own.begin(), own.end(), known[title]) > 0;
      };
      while (is_taken()) title += '_';
      own.push_back(known.try_emplace(title, columns_.size()).first->second);
      if (own.back() == columns_.size()) columns_.push_back(title);
    }
  }
}

bool SiteRecords::is_plan(const Record& record) const {
  const Reading& input = labels_->inputs[record.input];
  return input.format == "JSON" ||
         std::any_of(input.header.begin(), input.header.end(), [](const std::string& title) {
           return title == "linked_to" || title == "center" || title == row_column;
         });
}

std::vector<std::string> SiteRecords::cells(std::size_t site) const {
  const Record* record = of(site);
  if (record == nullptr) return {};
  std::vector<std::string> cells(columns_.size());
  std::string_view rest = record->cells;
  for (const std::size_t place : places_[record->input]) {
    cells[place] = rest.substr(0, rest.find('\t'));
    rest.remove_prefix(std::min(rest.size(), cells[place].size() + 1));
  }
  const std::string& path = labels_->inputs[record->input].path;
  cells[0] = std::to_string(record->row);
  cells[1] = printable(path.substr(path.rfind('/') + 1));
  return cells;
}

// Our own answers number their centers from 0.
std::string SiteRecords::number(std::size_t site) const {
  const Record* record = of(site);
  return record == nullptr ? "" : std::to_string(record->row - (is_plan(*record) ? 1 : 0));
}

std::string SiteRecords::title(std::size_t site) const {
  if (of(site) == nullptr) return {};
  return fmt::format("{} {} of {}", is_plan(*of(site)) ? "center" : "row", number(site),
                     cells(site)[1]);
}

}  // namespace cdcp::io
