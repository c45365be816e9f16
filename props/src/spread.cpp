#include "spread.hpp"

#include <algorithm>
#include <cmath>

#include "cdcp_generators/families.hpp"
#include "cdcp_oracle/oracle.hpp"

namespace cdcp::props {
namespace {

struct Bucket {
  double most;
  const char* label;
};
using Buckets = std::vector<Bucket>;

const Buckets disks{{1, "1"},         {2, "2"},           {3, "3"},
                    {10, "4–10"},     {30, "11–30"},      {100, "31–100"},
                    {300, "101–300"}, {1000, "301–1000"}, {HUGE_VAL, ">1000"}};
const Buckets corners{{2, "1–2"},      {4, "3–4"},       {10, "5–10"},      {30, "11–30"},
                      {100, "31–100"}, {300, "101–300"}, {HUGE_VAL, ">300"}};
const Buckets factors{{10, "≤10"}, {1e3, "≤1e3"}, {1e5, "≤1e5"}, {1e7, "≤1e7"}, {HUGE_VAL, ">1e7"}};
const Buckets sizes{{1e-10, "≤1e-10"}, {1e-5, "≤1e-5"}, {0.1, "≤0.1"},      {10, "≤10"},
                    {1e5, "≤1e5"},     {1e10, "≤1e10"}, {HUGE_VAL, ">1e10"}};
const Buckets ratios{{std::nextafter(1.0, 0.0), "<1"}, {1, "1"}, {2, "≤2"}, {HUGE_VAL, ">2"}};

std::vector<std::string> labels(const Buckets& buckets) {
  std::vector<std::string> all;
  for (const Bucket& bucket : buckets) all.emplace_back(bucket.label);
  return all;
}

// NaN, which a point's aspect ratio is, falls in the first.
template <typename Number>
std::size_t bucket(const Buckets& buckets, Number value) {
  std::size_t index = 0;
  while (static_cast<double>(value) > buckets[index].most) ++index;
  return index;
}

}  // namespace

std::array<std::vector<std::string>, dimensions.size()> bucket_labels() {
  std::vector<std::string> family_names;
  for (const auto& family : generators::families()) family_names.emplace_back(family.name);
  family_names.emplace_back("flat");
  std::vector<std::string> method_names;
  for (const MethodInfo& method : methods()) method_names.emplace_back(method.name);
  return {labels(disks),   labels(corners), labels(factors), labels(sizes),
          labels(factors), family_names,    method_names,    labels(ratios)};
}

std::array<std::size_t, dimensions.size()> buckets_of(const Case& input) {
  const oracle::Measures measures = oracle::measure(flattened(input).region);
  const auto families = generators::families();
  const auto family = std::find_if(families.begin(), families.end(),
                                   [&](const auto& known) { return known.name == input.family; });
  return {bucket(disks, input.k), bucket(corners, generators::vertices(input.region).size()),
          bucket(factors, measures.diameter / measures.width), bucket(sizes, measures.diameter),
          bucket(factors, measures.offset / measures.diameter),
          // A fuzzed case is of no family, and falls past the last label.
          static_cast<std::size_t>(family - families.begin()) + (input.family == "fuzzed" ? 1 : 0),
          static_cast<std::size_t>(input.method), bucket(ratios, input.link_ratio)};
}

}  // namespace cdcp::props
