// The GeoJSON and JSON reader, and all that follows from a file that it accepts.
#include "support/files.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

const Target target("geojson", [](std::string_view input) { check_file(input, Format::geojson); });

}  // namespace
}  // namespace cdcp::fuzz
