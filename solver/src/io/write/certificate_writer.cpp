// The member "certificate" of an answer in JSON. docs/certificates.md describes it.
#include "io/write/writers.hpp"

namespace cdcp::io {
namespace {

void write_place(Sink& out, Point place) { out.print("[{}, {}]", place.x, place.y); }

// As a further member, unless it is empty.
template <class Item, class Write>
void write_items(Sink& out, std::string_view key, const std::vector<Item>& items,
                 std::size_t in_line, Write write) {
  if (items.empty()) return;
  out.print(", \"{}\": [", key);
  for (std::size_t i = 0; i < items.size(); ++i) {
    out.print("{}{}", i == 0 ? "" : ",", i % in_line == 0 ? "\n   " : " ");
    write(items[i]);
  }
  out.print("]");
}

// Leaves the object open.
void write_argument(Sink& out, std::string_view key, std::string_view kind,
                    const Certificate& certificate) {
  out.print(",\n  \"{}\": {{\"kind\": \"{}\"", key, json_escaped(kind.empty() ? "none" : kind));
  if (certificate.radius != 0) out.print(", \"radius\": {}", certificate.radius);
  if (certificate.widening != 0) out.print(", \"widening\": {}", certificate.widening);
  write_items(out, "witnesses", certificate.witnesses, 2, [&](const Witness& witness) {
    out.print("[{}, {}, {}]", witness.place.x, witness.place.y, witness.weight);
  });
  if (certificate.layering.cells != 0) {
    out.print(", \"root\": ");
    write_place(out, certificate.layering.root);
    out.print(", \"cells\": {}", certificate.layering.cells);
  }
  if (certificate.unit != 0) out.print(", \"unit\": {}", certificate.unit);
  write_items(out, "separators", certificate.separators, 1, [&](const Separator& separator) {
    out.print("{{\"sites\": [");
    for (const Point& site : separator.sites)
      out.print("{}[{}, {}]", &site == separator.sites.data() ? "" : ", ", site.x, site.y);
    out.print("], \"from\": {}", separator.from ? "" : "null");
    if (separator.from) write_place(out, *separator.from);
    out.print(", \"to\": ");
    write_place(out, separator.to);
    out.print(", \"weight\": {}}}", separator.weight);
  });
  write_items(out, "multipliers", certificate.multipliers, 14,
              [&](std::uint32_t multiplier) { out.print("{}", multiplier); });
}

}  // namespace

void write_certificate(Sink& out, const Scene& scene) {
  const Cover& cover = *scene.cover;
  out.print(R"({{"problem": "{:016x}", "budget": {})", cover.problem, cover.budget);
  if (const std::size_t networks = cover.siting.networks; networks != 1)
    out.print(", \"networks\": {}", networks > max_disks ? "\"any\"" : std::to_string(networks));
  if (scene.ground != nullptr) {
    out.print(", \"middle\": ");
    write_place(out, scene.ground->to_lonlat({0, 0}));
  }
  write_argument(out, "lower_bound", cover.bound, cover.certificate);
  out.print("}}");
  if (cover.min_disks) {
    write_argument(out, "min_disks", cover.count_bound, cover.count_certificate);
    out.print(", \"for_radius\": {}}}", cover.count_radius);
  }
  if (cover.share_bound) {
    write_argument(out, "share_bound", cover.share_argument, cover.share_certificate);
    out.print("}}");
  }
  out.print("}}");
}

}  // namespace cdcp::io
