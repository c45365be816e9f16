// The KML reader, and all that follows from a file that it accepts.
#include "support/files.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

const Target target("kml", [](std::string_view input) { check_file(input, Format::kml); });

}  // namespace
}  // namespace cdcp::fuzz
