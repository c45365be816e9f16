// Reads an input as it stands, under its own settings.
#pragma once

#include "cdcp/job.hpp"
#include "lonlat/earth.hpp"

namespace cdcp::job {

template <typename AnyShapes, typename Visit>
void for_each_list(AnyShapes& shapes, Visit visit) {
  visit(shapes.points);
  for (auto& line : shapes.lines) visit(line.points);
  for (auto& feature : shapes.features) lonlat::for_each_ring(feature.parts, visit);
}

// What JobOptions::crs or the setting crs= says. All empty if it says nothing.
struct Told {
  std::optional<Crs> crs = std::nullopt;
  std::string system = {};
  bool latitude_first = false;
};
Told told_by(const std::string& crs, std::string_view flag = "--crs ");

// Makes the source say what it is told, or that it is in the named system.
void obey(const Told& told, Source& source);
void name_system(Source& source, const std::string& name);

void swap_axes(Shapes& shapes, const std::string& path, Notes& notes);
// A header has said which column is which, and we wrote our answers ourselves.
bool has_sure_order(const Source& source);
inline bool is_set(const Source& source) { return source.reading.system_from == "setting"; }

// What the reader is to go by, besides the input's settings.
struct Expected {
  std::optional<Crs> crs;   // chooses among a table's columns
  std::string system = {};  // of unlabelled numbers, as JobOptions::crs
  std::size_t records = 0;
  std::string weight = {};
};

// `bytes` are the file's, if they have been read already. Only a plan of ours has statuses.
Shapes read_input(const Input& input, Wanted wanted, const Expected& expected, Notes& notes,
                  const std::string* bytes = nullptr);

// The cell of a record under the column of that index.
std::string_view cell_of(const Record& record, std::size_t column);

}  // namespace cdcp::job
