// Repairs a job's polygons, or words their refusal.
#pragma once

#include "cdcp/job.hpp"

namespace cdcp::job {

// The error after the file's name and before the advice, with its place as the file spells it.
InputError about_region(const Job& job, const std::vector<Polygon>& parts, const std::string& path,
                        const InputError& error, std::string_view advice = {});

// The polygon itself, or its pieces if it needs a repair that the options allow.
std::vector<Polygon> made_valid(const Job& job, Polygon polygon, const std::string& path,
                                Notes& notes);

}  // namespace cdcp::job
