// What each feature of a file counts for.
#include <fmt/format.h>

#include <cmath>

#include "io/readers.hpp"
#include "io/table/table.hpp"
#include "text/text.hpp"

namespace cdcp::io {

// Of the current feature. It is NaN if it is bad.
std::optional<double> Contents::weigh(const Properties& properties) {
  if (options.weight.empty()) return std::nullopt;
  const std::string_view cell = is_table ? properties.weight : value_of(properties, options.weight);
  std::optional<double> value = to_number(cell);
  bool in_doubt = false;
  if (!value) {
    const std::optional<double> with_point = cell_number(cell, '.');
    const std::optional<double> with_comma = cell_number(cell, ',');
    in_doubt = with_point && with_comma && with_point != with_comma;
    value = with_point ? with_point : with_comma;
  }
  const double weight = value.value_or(NAN);
  if (!in_doubt && weight >= 0 && weight <= max_coordinate) return weight;
  const std::string_view why = in_doubt     ? "whose comma may mark decimals or thousands"
                               : weight < 0 ? "which is negative"
                               : weight > 0 ? "which is too large"
                                            : "which is not a number";
  const std::array has_kind = {polygon_count > polygons_before_, point_count > points_before_,
                               line_count > lines_before_};
  for (std::size_t kind = 0; kind < has_kind.size(); ++kind) {
    if (!has_kind[kind] || !weight_faults_[kind].empty()) continue;
    weight_faults_[kind] = fmt::format(
        "row {}{}: the weight under {} is {}", is_table ? properties.row : row_,
        properties.name.empty() ? "" : fmt::format(" ({})", io::quoted(properties.name)),
        io::quoted(options.weight),
        cell.empty() ? "empty" : fmt::format("{}, {}", io::quoted(cell), why));
  }
  return NAN;
}

void Contents::check_weights() const {
  if (options.weight.empty()) return;
  const auto check = [&](std::optional<double> weight, std::initializer_list<Wanted> kinds) {
    if (!weight || !std::isnan(*weight)) return;
    for (const Wanted kind : kinds) {
      const std::string& fault = weight_faults_.at(static_cast<std::size_t>(kind));
      if (!fault.empty()) throw InputError(fault);
    }
  };
  // A path or a circle may have become an outline.
  for (const Feature& feature : features)
    check(feature.weight, {Wanted::outlines, Wanted::lines, Wanted::points});
  for (const NamedLine& line : lines) check(line.weight, {Wanted::lines});
  for (const double weight : weights) check(weight, {Wanted::points});
}

}  // namespace cdcp::io
