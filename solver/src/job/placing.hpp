// Decides what an input's coordinates are, and brings it into a job's system.
#pragma once

#include <span>
#include <string>

#include "cdcp/job.hpp"
#include "job/reading.hpp"

namespace cdcp::job {

// Fixes the job's system, sides and labels by its region, and converts that to WGS 84 if it is in
// degrees. A layout may fill in what the region does not say. Returns whether anything did say.
// `sites` are the inputs of the siting options.
bool place_region(Shapes& region, const Shapes* layout, std::span<const Shapes> sites, Job& job,
                  Notes& notes);

// Converts the shapes to the job's system, and an answer's radius to its unit.
void place_in_job(Shapes& shapes, const std::string& path, const Job& job, Notes& notes);

// Lists the input under that role in job.labels, and moves its records there.
void report_input(Shapes& shapes, std::string_view role, Job& job);

Box box_of(const std::vector<Polygon>& parts);

}  // namespace cdcp::job
