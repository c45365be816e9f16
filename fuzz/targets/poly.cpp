// The reader of Osmosis boundaries, and all that follows from a file that it accepts.
#include "support/files.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

const Target target("poly", [](std::string_view input) { check_file(input, Format::poly); });

}  // namespace
}  // namespace cdcp::fuzz
