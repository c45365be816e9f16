// Reads the files of the siting options into a job.
#pragma once

#include "job/reading.hpp"

namespace cdcp::job {

// As their files give them, each with its option in source.reading.role.
std::vector<Shapes> read_siting(const JobOptions& options, Expected expected, Notes& notes);

// Sets job.siting by those and job.options. `region` is what the region's file gave, in the job's
// system.
void load_siting(std::vector<Shapes> inputs, const Shapes& region, Job& job, Notes& notes);

// Takes the existing sites out of a layout. Those of one of our own answers go to job.siting,
// unless the options list the sites that exist: any other then counts as a new center.
void separate_existing(Shapes& layout, Job& job, Notes& notes);

// Sets the rest of job.siting by the options, or else by the terms of the layout.
void load_terms(Job& job);

}  // namespace cdcp::job
