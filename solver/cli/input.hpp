// The user's files, read and reconciled with the flags. Everything here throws Refusal.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "failure.hpp"

namespace cdcp::cli {

struct Input {
  std::vector<Polygon> parts;
  Crs crs = Crs::planar;
  Labels labels;
  std::vector<Point> centers;    // of the layout to verify
  std::optional<double> radius;  // in the region's unit
  double link_ratio = 1;
};

Input load_input(const Arguments& arguments);

// A library error about the region, with its place spelled as the file spells it.
Refusal region_refusal(const Arguments& arguments, const Input& input, const InputError& error,
                       std::string_view advice);

}  // namespace cdcp::cli
