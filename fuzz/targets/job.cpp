// Files in any format and system, from loading a job to checking its answer.
#include "support/files.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

const Target target("job", [](std::string_view input) { check_job(input); });

}  // namespace
}  // namespace cdcp::fuzz
