// From users' files to a job: one region, in one coordinate system.
//
// Nothing is dropped or guessed in silence: each call appends what it assumed to `notes`, which
// keeps them if the call then throws. Every refusal is an InputError that starts with the name of
// the file. Remedies are worded as the command's flags.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cdcp/io.hpp"

namespace cdcp {

using Notes = std::vector<std::string>;

// A file holds several features, and none was chosen.
class ChoiceError : public InputError {
 public:
  ChoiceError(const std::string& cause, std::vector<std::string> choices)
      : InputError(Kind::choice, cause), choices_(std::move(choices)) {}

  // A line for each of the first features: its index, its name and its place.
  [[nodiscard]] const std::vector<std::string>& choices() const { return choices_; }

 private:
  std::vector<std::string> choices_;
};

struct Length {
  double value = 0;
  bool in_metres = false;  // it was given with a unit
};

struct JobOptions {
  std::optional<Crs> crs = std::nullopt;              // overrides what the files say
  std::optional<std::string> feature = std::nullopt;  // an index, a name, an id or "all"
  std::optional<std::string> layout = std::nullopt;   // the path of centers to verify
  std::optional<Length> radius = std::nullopt;
  std::optional<double> link_ratio = std::nullopt;
};

struct Job {
  std::vector<Polygon> parts;
  Crs crs = Crs::planar;
  Labels labels;
  std::vector<Point> centers;    // of the layout to verify
  std::optional<double> radius;  // in the region's unit
  double link_ratio = 1;
};

// The path "-" is standard input.
[[nodiscard]] Job load_job(const std::string& path, const JobOptions& options, Notes& notes);

// An error about the region, with its place spelled as the file spells it.
[[nodiscard]] InputError as_written(const Job& job, const InputError& error);

}  // namespace cdcp
