#include "job/choice.hpp"

#include <fmt/format.h>
#include <strings.h>

#include <algorithm>
#include <cstring>

#include "job/files.hpp"

namespace cdcp::job {
namespace {

std::vector<std::string> listing(const std::vector<Feature>& features) {
  constexpr std::size_t longest_list = 50;
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < std::min(features.size(), longest_list); ++i) {
    const Feature& feature = features[i];
    const Point start = feature.parts[0].outer[0];
    std::string& line = lines.emplace_back();
    line = fmt::format("{:>2}  {:.80}  (", i, feature.name.empty() ? "unnamed" : feature.name);
    if (!feature.id.empty()) line += fmt::format("id {:.80}, ", feature.id);
    line += fmt::format("at {:.9g}, {:.9g})", start.x, start.y);
  }
  if (features.size() > longest_list) {
    lines.push_back(fmt::format("and {} more", features.size() - longest_list));
  }
  return lines;
}

std::optional<std::size_t> index_in(const std::vector<Feature>& features, const std::string& wish) {
  const bool is_number = !wish.empty() && wish.size() < 10 &&
                         wish.find_first_not_of("0123456789") == std::string::npos;
  return is_number && std::stoul(wish) < features.size() ? std::optional(std::stoul(wish))
                                                         : std::nullopt;
}

// By the exact name or id, or else by the name in any case.
std::vector<std::size_t> named(const std::vector<Feature>& features, const std::string& wish) {
  std::vector<std::size_t> found;
  for (const auto compare : {std::strcmp, strcasecmp}) {
    for (std::size_t i = 0; i < features.size(); ++i) {
      if (compare(features[i].name.c_str(), wish.c_str()) == 0 || features[i].id == wish) {
        found.push_back(i);
      }
    }
    if (!found.empty()) break;
  }
  return found;
}

}  // namespace

std::vector<Feature> choose_features(std::vector<Feature> features, const Job& job, Notes& notes) {
  if (!job.options.feature) {
    if (features.size() == 1 || !job.options.weight.empty()) return features;
    throw ChoiceError(
        about(job.path, fmt::format("the file holds {} polygons; choose with --feature INDEX, "
                                    "--feature NAME or --feature all:",
                                    features.size())),
        listing(features));
  }
  const std::string& wish = *job.options.feature;
  std::vector<std::size_t> found = named(features, wish);
  if (const std::optional<std::size_t> index = index_in(features, wish)) {
    std::erase(found, *index);
    if (!found.empty()) {
      notes.push_back(
          about(job.path, fmt::format("--feature {0} is read as an index, from 0; for the feature "
                                      "that is named {0} or has that id, use --feature {1}",
                                      wish, found[0])));
    }
    found = {*index};
  }
  if (found.empty() && wish == "all") return features;
  if (found.size() != 1) {
    throw ChoiceError(
        about(job.path, fmt::format("--feature '{}' matches {} polygons; choose one by its index:",
                                    wish, found.size())),
        listing(features));
  }
  std::swap(features[0], features[found[0]]);
  features.resize(1);
  return features;
}

}  // namespace cdcp::job
