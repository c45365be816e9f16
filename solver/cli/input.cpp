#include "input.hpp"

#include <fmt/format.h>

namespace cdcp::cli {

Input load_input(const Arguments& arguments) {
  JobOptions options = {.crs = arguments.crs,
                        .feature = arguments.feature,
                        .radius = arguments.radius,
                        .link_ratio = arguments.link_ratio};
  if (arguments.command == Arguments::Command::verify) options.layout = arguments.layout;
  Input input = with_notes([&](Notes& notes) { return load_job(arguments.file, options, notes); });
  if (arguments.format == Format::kml && input.crs == Crs::planar) {
    throw Refusal(arguments.file,
                  "KML needs longitude and latitude, and the region is planar; write GeoJSON or "
                  "CSV, or add --crs lonlat if its numbers are degrees");
  }
  return input;
}

Refusal region_refusal(const Arguments& arguments, const Input& input, const InputError& error,
                       std::string_view advice) {
  return {arguments.file, fmt::format("{}{}", as_written(input, error).what(), advice)};
}

}  // namespace cdcp::cli
