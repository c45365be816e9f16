// Words a refusal of a job's polygons.
#pragma once

#include "cdcp/job.hpp"

namespace cdcp::job {

// The error after the file's name and before the advice, with its place as the file spells it.
InputError about_region(const Job& job, const std::vector<Polygon>& parts, const std::string& path,
                        const InputError& error, std::string_view advice = {});

}  // namespace cdcp::job
