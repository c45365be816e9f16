// The WKT reader, and all that follows from a file that it accepts.
#include "support/files.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

const Target target("wkt", [](std::string_view input) { check_file(input, Format::wkt); });

}  // namespace
}  // namespace cdcp::fuzz
