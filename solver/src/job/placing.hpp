// Reads an input, decides what its coordinates are, and brings it into a job's system.
#pragma once

#include <string>

#include "cdcp/job.hpp"

namespace cdcp::job {

// What JobOptions::crs says. All empty if it says nothing.
struct Told {
  std::optional<Crs> crs = std::nullopt;
  std::string system = {};
  bool latitude_first = false;
};

Told told_by(const JobOptions& options);

// As the input gives them. `prefer` chooses among a table's columns. `bytes` are the file's, if
// they have been read already.
Shapes read_input(const Input& input, Wanted wanted, std::optional<Crs> prefer, Notes& notes,
                  const std::string* bytes = nullptr);

// Fixes the job's system, sides and labels by its region, and converts that to WGS 84 if it is in
// degrees. A layout may fill in what the region does not say. Returns whether anything did say.
bool place_region(Shapes& region, const Shapes* layout, Job& job, Notes& notes);

// Converts the shapes to the job's system, and an answer's radius to its unit.
void place_in_job(Shapes& shapes, const std::string& path, const Job& job, Notes& notes);

// In range, and small for its distance from (0, 0), as made-up planar shapes seldom are.
bool looks_like_degrees(const std::vector<Polygon>& parts);

Box box_of(const std::vector<Polygon>& parts);

}  // namespace cdcp::job
