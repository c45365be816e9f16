// Reads the files of the siting options into a job.
#pragma once

#include "cdcp/job.hpp"

namespace cdcp::job {

// Sets job.siting by job.options. `region` is what the region's file gave, in the job's system.
void load_siting(const JobOptions& options, const Shapes& region, Job& job, Notes& notes);

// Takes the existing sites out of a layout. Those of one of our own answers go to job.siting,
// unless the options list the sites that exist: any other then counts as a new center.
void separate_existing(Shapes& layout, Job& job, Notes& notes);

}  // namespace cdcp::job
