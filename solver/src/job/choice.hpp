// Picks the features of a file that JobOptions::feature asks for.
#pragma once

#include "cdcp/job.hpp"

namespace cdcp::job {

// One of the features, or all. Throws ChoiceError if there are several and the wish fits not one.
std::vector<Feature> choose_features(std::vector<Feature> features, const Job& job, Notes& notes);

}  // namespace cdcp::job
