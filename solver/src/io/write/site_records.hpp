// The rows that sites came from, as the writers list them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cdcp/io.hpp"

namespace cdcp::io {

class SiteRecords {
 public:
  SiteRecords() = default;
  // Finds a record for each of the places, of which `is_new` tells the new sites.
  SiteRecords(const Labels& labels, std::span<const Point> places, const std::vector<bool>& is_new);

  // input_row and input_file, and then those of the inputs. One that has the name of a column of
  // ours gets "input_" before it. None if no site has a record.
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  // One for each column, or none.
  [[nodiscard]] std::vector<std::string> cells(std::size_t site) const;
  // Such as "row 12 of poles.csv", or nothing.
  [[nodiscard]] std::string title(std::size_t site) const;
  [[nodiscard]] std::string number(std::size_t site) const;

 private:
  [[nodiscard]] const Record* of(std::size_t site) const {
    return site < records_.size() ? records_[site] : nullptr;
  }
  [[nodiscard]] bool is_plan(const Record& record) const;

  const Labels* labels_ = nullptr;
  std::vector<const Record*> records_;
  std::vector<std::string> columns_;
  std::vector<std::vector<std::size_t>> places_;  // of each input's columns among ours; 0 for none
};

}  // namespace cdcp::io
