#include "io/table/csv_roles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/table/angles.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

// A name such as "ring", "Ring ID" or "vertex_part_ring": one of the nouns, last but for a word
// for its number, and after nothing but the `owners`.
Column column_for(const TablePlan& plan, std::string_view nouns,
                  std::string_view owners = " vertex part ") {
  for (std::size_t column = 0; column < plan.width; ++column) {
    if (column == plan.axes.x || column == plan.axes.y) continue;
    std::vector<Word> words = words_of(plan.title(column));
    if (words.size() > 1 && !lists(nouns, words.back().text) &&
        lists(" id no nr num number index idx name ", words.back().text))
      words.pop_back();
    if (!words.empty() && lists(nouns, words.back().text) &&
        std::all_of(words.begin(), words.end() - 1,
                    [&](const Word& word) { return lists(owners, word.text); })) {
      return column;
    }
  }
  return std::nullopt;
}

// How the values of a column go down the table.
struct Course {
  std::string_view last = {};
  std::size_t runs = 0;
  std::size_t run = 0;
  bool has_short_run = false;
  bool is_flag = true;      // every value says yes or no to a hole
  bool is_numbered = true;  // every value ends in a whole number, as P12 does
  bool is_whole = true;     // and is nothing more
  bool ascends = true;
  double number = 0;
  double least = HUGE_VAL;
  double most = 0;

  void see(std::string_view cell) {
    // Spreadsheets leave a cell empty to mean "as above".
    if (runs > 0 && (cell.empty() || cell == last)) {
      ++run;
      is_whole = is_whole && !cell.empty();
      return;
    }
    has_short_run = has_short_run || (runs > 0 && run < 3);
    is_flag = is_flag &&
              (flags_a_hole(cell) || lists(" 0 false f no n outer exterior shell ", lower(cell)));
    const std::size_t digits = cell.find_last_not_of("0123456789") + 1;
    is_numbered = is_numbered && digits < cell.size() && cell.size() < 16;
    is_whole = is_whole && is_numbered && digits == 0;
    if (is_numbered) {
      const double next = *to_number(cell.substr(digits));
      ascends = ascends && next >= number;
      number = next;
      least = std::min(least, next);
      most = std::max(most, next);
    }
    last = cell;
    run = 1;
    ++runs;
  }

  [[nodiscard]] bool could_part_rings() const { return runs > 1 && !has_short_run && run >= 3; }
  // It counts the rows, but out of turn. The last may repeat the first, to close the ring.
  [[nodiscard]] bool is_shuffled_count() const {
    const double spare = static_cast<double>(runs) - (most - least + 1);
    return is_numbered && !ascends && run == 1 && runs > 3 &&
           (spare == 0 || (spare == 1 && number != least));
  }
};

class Finder {
 public:
  Finder(Contents& contents, const TablePlan& plan) : contents_(contents), plan_(plan) {
    constexpr std::size_t most_columns = 200;
    courses_.resize(std::min(plan.width, most_columns));
    Rows rows(plan.body, plan.separator);
    for (Row row; plan.width > 2 && rows.next(row);) {
      if (row.is_comment() || !plan.axes.has_point(row)) continue;
      for (std::size_t column = 0; column < courses_.size(); ++column) {
        if (column != plan.axes.x && column != plan.axes.y) courses_[column].see(row.cell(column));
      }
    }
  }

  Roles find() {
    roles_.name = plan_.column_named({"name", "title", "label", "site", "id", "fid"});
    find_levels();
    find_order();
    Column& feature = roles_.levels[0];
    if (!feature) feature = unnamed_feature();
    if (feature) roles_.name = feature;
    const Course order = course(roles_.order);
    roles_.needs_sorting = (roles_.order && !(order.is_whole && order.ascends)) ||
                           (contents_.wanted != Wanted::lines && course(feature).has_short_run);
    return roles_;
  }

 private:
  [[nodiscard]] Course course(Column column) const {
    return column && *column < courses_.size()
               ? courses_[*column]
               : Course{.is_flag = false, .is_numbered = false, .is_whole = false};
  }

  void find_levels() {
    auto& [feature, part, ring] = roles_.levels;
    feature = column_for(plan_, " polygon poly polygonid feature shape shapeid ");
    part = column_for(plan_, " part piece subpolygon ");
    ring = column_for(plan_, " ring subgroup ");
    // As in R, where L1 counts the rings of the polygon that L2 counts.
    if (const Column l2 = plan_.column_named({"l2"}); l2 && !feature) {
      const Column l3 = plan_.column_named({"l3"});
      roles_.levels = {l3 ? l3 : l2, l3 ? l2 : std::nullopt, plan_.column_named({"l1"})};
    }
    const Column hole = column_for(plan_, " hole inner interior role type ", " is ring ");
    if (course(hole).is_flag && course(hole).runs > 1 &&
        (mentions(plan_.title(*hole), " hole inner interior ") || !course(hole).is_whole)) {
      roles_.hole_flag = hole;
    }
    if (!ring) ring = roles_.hole_flag ? roles_.hole_flag : column_for(plan_, " hole ");
  }

  void find_order() {
    Column& order = roles_.order;
    order = column_for(plan_, " order sequence seq ",
                       " point pt vertex corner path sort draw shape node ");
    if (order) return;
    order = column_for(plan_, " vertex corner point pt node ", " ");
    if (course(order).is_whole) return;
    order = std::nullopt;
    for (std::size_t column = 0; column < courses_.size() && !order; ++column) {
      if (!courses_[column].is_shuffled_count()) continue;
      const std::string_view title = plan_.title(column);
      if (courses_[column].is_whole &&
          (title == "#" ||
           mentions(title, " no nr n num number index idx rank position pos step stop sort "))) {
        order = column;
      } else {
        contents_.source.notes.push_back(
            fmt::format("the vertices are joined in the order of the rows; to follow the column "
                        "{}, give it plain numbers and name it order",
                        quoted(title)));
      }
    }
  }

  // A column of any other name whose values come in runs that are long enough for rings.
  Column unnamed_feature() {
    constexpr std::string_view groups =
        " group plot parcel field lot block paddock area zone region section object path line "
        "track ";
    constexpr std::string_view harmless =
        " z h m height elevation elev ele altitude alt date time accuracy hdop pdop sats "
        "satellites fix note notes comment remark remarks description lat lon latitude longitude "
        "hemisphere n s e w ns ew min sec utm ";
    const auto& [feature, part, ring] = roles_.levels;
    const Course order = course(roles_.order);
    Column in_doubt;
    for (std::size_t column = 0; column < courses_.size(); ++column) {
      if (column == part || column == ring || column == roles_.order || column == roles_.hole_flag)
        continue;
      const Course& own = courses_[column];
      const std::string_view title = plan_.title(column);
      const bool names_groups = mentions(title, groups);
      // Numbers that change less often than the groups show that the groups' rows are mixed.
      const bool is_mixed =
          names_groups && order.is_whole && own.has_short_run && order.runs < own.runs;
      if (!(own.could_part_rings() || is_mixed) || mentions(title, harmless)) continue;
      if (names_groups || mentions(title, " name title label site id fid objectid ")) {
        contents_.source.notes.push_back(
            fmt::format("a new value in the column {} starts a new feature", quoted(title)));
        return column;
      }
      if (!part && !ring && hemisphere_named(own.last) == 0) in_doubt = column;
    }
    if (!in_doubt) return std::nullopt;
    contents_.fail(plan_.header->line.data(),
                   fmt::format("the column {} may tell several outlines apart; name it polygon if "
                               "it does, ring for holes, or else note",
                               quoted(plan_.title(*in_doubt))));
  }

  Contents& contents_;
  const TablePlan& plan_;
  std::vector<Course> courses_;
  Roles roles_;
};

}  // namespace

Roles roles_of(Contents& contents, const TablePlan& plan) {
  return plan.header ? Finder(contents, plan).find() : Roles{};
}

bool names_polygons(const TablePlan& plan) {
  return column_for(plan, " polygon poly ring ").has_value();
}

bool names_paths(const TablePlan& plan) {
  return column_for(plan, " order sequence seq ", " point pt vertex path shape node ") &&
         column_for(plan, " shape route line path track ");
}

bool flags_a_hole(std::string_view cell) {
  return lists(" 1 true t yes y inner interior hole ", lower(cell));
}

}  // namespace cdcp::io
