// What a table says of its coordinate system: a unit in its header, a UTM zone, or a code.
#pragma once

#include <optional>
#include <string>

#include "io/table/csv_plan.hpp"

namespace cdcp::io {

class TableSystem {
 public:
  TableSystem(Contents& contents, const TablePlan& plan, bool in_degrees);

  // Fails if the row is in another system than those before it.
  void see(const Row& row, Point point);

 private:
  void read_unit();
  void see_zone(const Row& row, Point point);

  Contents& contents_;
  const TablePlan& plan_;
  std::optional<std::size_t> code_column_, zone_column_, hemisphere_column_;
  std::string_view last_code_;
  std::string_view first_zone_;
  int zone_ = 0;
};

}  // namespace cdcp::io
