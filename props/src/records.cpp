#include "records.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "cdcp/io.hpp"
#include "cdcp_generators/transforms.hpp"
#include "fair.hpp"
#include "picture.hpp"
#include "siting_json.hpp"

template <>
struct nlohmann::adl_serializer<cdcp::Sides> {
  static void to_json(ordered_json& name, cdcp::Sides sides) {
    name = sides == cdcp::Sides::straight ? "straight" : "geodesic";
  }
  static void from_json(const ordered_json& name, cdcp::Sides& sides) {
    if (name != "straight" && name != "geodesic")
      throw std::runtime_error("sides must be geodesic or straight, not " + name.dump());
    sides = name == "straight" ? cdcp::Sides::straight : cdcp::Sides::geodesic;
  }
};

namespace cdcp::props {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr int case_version = 5;
constexpr int results_version = 1;

// One key a line, however long its list.
std::string dump(const Json& object) {
  std::string text;
  for (const auto& item : object.items()) {
    text += fmt::format("{}\n  \"{}\": {}", text.empty() ? '{' : ',', item.key(),
                        item.value().dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  return text + "\n}\n";
}

std::size_t whole_number(const Json& value) {
  if (!value.is_number_unsigned()) throw std::runtime_error(value.dump() + " is not a count");
  return value;
}

// The members of Case that came after version 1, each with its key and the version that added it.
// One at its default is not written, so a case has the lowest version that holds it.
template <typename AnyCase, typename Visit>
void visit_later_members(AnyCase& input, Visit visit) {
  visit("radius", 2, input.radius);
  visit("sides", 2, input.sides);
  visit("siting", 3, input.siting);
  visit("cover", 3, input.cover);
  visit("most_within", 5, input.most_within);
}

Case parse_case(const Json& saved, const std::string& wkt) {
  const Json& version = saved.at("version");
  if (!version.is_number() || version < 1 || version > case_version) {
    throw std::runtime_error(fmt::format("case.json has version {}, and this program reads 1 to {}",
                                         version.dump(), case_version));
  }
  Case input{.region = parse_wkt(wkt), .k = whole_number(saved.at("k"))};
  // WKT closes and pads every ring, and a fault may depend on that.
  const auto sizes = saved.value("ring_sizes", std::vector<std::size_t>());
  auto size = sizes.begin();
  input.region = generators::with_rings(std::move(input.region), [&](Ring& ring) {
    if (size == sizes.end()) return;
    const std::size_t kept = std::max<std::size_t>(*size++, 1);
    while (ring.size() > kept && ring.back() == ring.front()) ring.pop_back();
  });
  const std::optional<Method> method = method_named(saved.value("method", "search"));
  if (!method) throw std::runtime_error("there is no method " + saved["method"].dump());
  input.method = *method;
  input.link_ratio = saved.value("link_ratio", input.link_ratio);
  input.effort = saved.value("effort", input.effort);
  input.seed = whole_number(saved.value("seed", Json(input.seed)));
  input.layout = saved.value("layout", input.layout);
  visit_later_members(
      input, [&]<typename Value>(const char* key, int since, std::optional<Value>& member) {
        if (version >= since && saved.contains(key)) member = saved[key].get<Value>();
      });
  if (input.k == 0 && !input.siting) throw std::runtime_error("k must be at least 1");
  return input;
}

// Adds the case to what `saved` holds, and returns the text of its region.
std::string describe_case(const Case& input, bool outside, Json& saved) {
  std::vector<std::size_t> sizes;
  const std::string wkt = to_wkt(generators::with_rings(
      input.region, [&](const Ring& ring) { sizes.push_back(ring.size()); }));
  // In version 1, an outside solver has link ratio 1.
  saved["version"] = outside && input.link_ratio != 1 ? 2 : 1;
  saved["k"] = input.k;
  saved["ring_sizes"] = sizes;
  saved["link_ratio"] = input.link_ratio;
  saved["seed"] = input.seed;
  if (!outside) {
    saved["method"] = method_info(input.method).name;
    saved["effort"] = input.effort;
    saved["layout"] = input.layout;
  }
  visit_later_members(input, [&](const char* key, int since, const auto& member) {
    if (!member) return;
    saved[key] = *member;
    saved["version"] = std::max(saved["version"].get<int>(), since);
  });
  if (input.siting && input.siting->need_gateways) saved["version"] = 4;
  if (input.has_rules()) saved["version"] = 5;
  return wkt + "\n";
}

Json property_counts(const Results& results) {
  const Tally& tally = results.run.tally;
  Json list = Json::array();
  for (const PropertyInfo& property : results.subject.properties) {
    std::size_t failures = tally.failed[list.size()];
    if (!results.plan.keep_going && !results.failures.empty()) {
      const std::vector<Fault>& faults = results.failures[0].simplified.tried.outcome.faults;
      failures = std::any_of(faults.begin(), faults.end(),
                             [&](const Fault& fault) { return fault.property == property.name; });
    }
    list.push_back({{"name", property.name},
                    {"description", property.description},
                    {"cases", std::max(tally.checked[list.size()], failures)},
                    {"failures", failures}});
  }
  return list;
}

Json spread_counts(const Results& results) {
  Json spread;
  const auto labels = bucket_labels();
  for (std::size_t d = 0; d < dimensions.size(); ++d) {
    Json& list = spread[std::string(dimensions[d])] = Json::array();
    if (results.solver && dimensions[d] == "method") continue;
    for (std::size_t i = 0; i < labels[d].size(); ++i) {
      list.push_back({{"label", labels[d][i]}, {"count", results.run.tally.spread[d].at(i)}});
    }
  }
  return spread;
}

}  // namespace

std::string read_file(const fs::path& file) {
  const std::ifstream in(file, std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + file.filename().string());
  std::ostringstream text;
  text << in.rdbuf();
  return text.str();
}

void write_file(const fs::path& file, const std::string& text) {
  if (file.has_parent_path()) fs::create_directories(file.parent_path());
  const bool replaceable = !fs::exists(file) || fs::is_regular_file(fs::symlink_status(file));
  const fs::path draft =
      replaceable ? fs::path(fmt::format("{}.{}.partial", file.string(), getpid())) : file;
  if (!(std::ofstream(draft) << text << std::flush)) {
    throw std::runtime_error("cannot write " + file.string());
  }
  if (replaceable) fs::rename(draft, file);
}

std::vector<File> case_files(const Case& input) {
  Json saved;
  std::string wkt = describe_case(input, true, saved);
  return {{"region.wkt", std::move(wkt)}, {"case.json", dump(saved)}};
}

fs::path save_failure(const fs::path& parent, const Simplified& failure,
                      const std::optional<OutsideSolver>& solver) {
  const Tried& tried = failure.tried;
  const Fault& fault = tried.outcome.faults.front();
  Json saved{{"version", 1}, {"property", fault.property}};
  const std::string wkt = describe_case(tried.input, solver.has_value(), saved);
  // The message is left out, since it may hold addresses that differ from run to run.
  const auto digest = static_cast<std::uint32_t>(std::hash<std::string>()(wkt + dump(saved)));
  saved["message"] = fault.message;
  if (solver) {
    saved["outside"] = true;
    if (solver->bound)
      saved["bound"] = std::isinf(*solver->bound) ? Json("inf") : Json(*solver->bound);
    if (solver->open_rings) saved["open_rings"] = true;
  }
  saved["shrunk"] = failure.shrunk;
  saved["repeats"] = failure.repeats;
  fs::path folder =
      fs::weakly_canonical(fs::absolute(parent)) / fmt::format("{}-{:08x}", fault.property, digest);
  write_file(folder / "region.wkt", wkt);
  write_file(folder / "case.json", dump(saved));
  for (const File& file :
       {File{"answer.json", tried.outcome.answer}, {"stderr.txt", tried.outcome.errors}}) {
    fs::remove(folder / file.name);  // of an earlier failure on the same case
    if (!file.text.empty()) write_file(folder / file.name, file.text);
  }
  write_file(folder / "picture.svg", picture(tried));
  return folder;
}

std::vector<fs::path> saved_cases(const fs::path& folder) {
  if (!fs::is_directory(folder)) throw std::runtime_error(folder.string() + " is not a folder");
  if (fs::exists(folder / "case.json")) return {folder};
  std::vector<fs::path> folders;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.is_directory()) folders.push_back(entry);
  }
  if (folders.empty()) throw std::runtime_error(folder.string() + " holds no saved case");
  std::sort(folders.begin(), folders.end());
  return folders;
}

SavedCase load_case(const fs::path& folder, bool outside) {
  try {
    const Json saved = Json::parse(read_file(folder / "case.json"));
    Case input = parse_case(saved, read_file(folder / "region.wkt"));
    if (outside && saved["version"] == 1) input.link_ratio = 1;
    const Json property = saved.value("property", Json());
    SavedCase loaded{std::move(input), property.is_string() ? property.get<std::string>() : "",
                     saved.value("repeats", true)};
    if (saved.contains("method")) loaded.finder = SavedCase::Finder::library;
    if (saved.value("outside", false)) loaded.finder = SavedCase::Finder::outside;
    if (outside && loaded.finder == SavedCase::Finder::library && !loaded.input.is_plain()) {
      throw std::runtime_error(
          "of the library's own cases, an outside solver takes only planar ones with no siting");
    }
    if (outside) refuse_rules(loaded.input);
    if (const Json bound = saved.value("bound", Json()); !bound.is_null())
      loaded.bound = bound == "inf" ? HUGE_VAL : bound.get<double>();
    loaded.open_rings = saved.value("open_rings", false);
    return loaded;
  } catch (const std::exception& error) {
    throw std::runtime_error(folder.string() + ": " + error.what());
  }
}

void write_results(const fs::path& file, const Results& results) {
  const Campaign& run = results.run;
  Json all{{"version", results_version},
           {"passed", results.failures.empty()},
           {"seed", results.plan.seed},
           {"cases", run.tally.cases},
           {"seconds", run.seconds},
           {"solver", results.solver ? Json(*results.solver) : Json()},
           {"properties", property_counts(results)},
           {"spread", spread_counts(results)},
           {"worst", nullptr},
           {"failures", Json::array()}};
  if (run.worst) {
    const Case& input = run.worst->input;
    all["worst"] = {{"ratio", run.tally.worst_ratio},
                    {"k", input.k},
                    {"method", results.solver ? "outside" : method_info(input.method).name},
                    {"family", input.family},
                    {"wkt", to_wkt(input.region)},
                    {"svg", picture(*run.worst)}};
  }
  for (const SavedFailure& failure : results.failures) {
    const Tried& tried = failure.simplified.tried;
    for (const Fault& fault : tried.outcome.faults) {
      all["failures"].push_back({{"property", fault.property},
                                 {"message", fault.message},
                                 {"k", tried.input.k},
                                 {"wkt", to_wkt(tried.input.region)},
                                 {"svg", picture(tried)},
                                 {"folder", failure.folder.string()},
                                 {"replay", failure.replay},
                                 {"shrunk", failure.simplified.shrunk},
                                 {"repeats", failure.simplified.repeats}});
      // The other faults of this case have failures of their own.
      if (results.plan.keep_going) break;
    }
  }
  write_file(file, dump(all));
}

}  // namespace cdcp::props
