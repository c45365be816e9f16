#include "support/scenes.hpp"

#include <algorithm>
#include <cmath>

#include "cdcp/io.hpp"
#include "cdcp_generators/globe.hpp"
#include "cdcp_generators/transforms.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

using generators::Parts;
using generators::Scene;

constexpr std::size_t most_sited_disks = 20;
constexpr int most_scene_records = 40;

// Takes 6 bytes. The weights are a short pattern, which repeats over the parts.
struct Rules {
  Rules() = default;
  explicit Rules(Bytes& bytes)
      : network(bytes.byte()),
        backup(bytes.byte()),
        share(bytes.byte()),
        budget(bytes.byte()),
        weights(bytes.word()) {}

  void add_to(Scene& scene) const {
    Siting& siting = scene.siting;
    if (siting.networks != any_networks) siting.survive = network % 2;
    if (network / 2 % 8 > 0 && !siting.gateways.empty()) siting.max_hops = network / 2 % 8;
    siting.backup = std::array{0, 1, 2, 0}[backup % 4];
    if (share >= 128) siting.share = (share - 127) / 128.0;
    if (budget >= 128) scene.most_within = (budget - 127) / 128.0;
    for (std::size_t part = 0; weights > 0 && part < scene.part_count(); ++part)
      siting.weights.push_back(std::array{1.0, 0.0, 7.0, 0.001}[weights >> 2 * (part % 8) & 3]);
    if (!siting.weights.empty() && siting.weights[0] == 0) siting.weights[0] = 2;
  }

  int network = 0, backup = 0, share = 0, budget = 0, weights = 0;
};

// Takes 3 bytes and those of the later layouts, and then records of 5 to the end of the input: what
// to add, and two places.
Scene decode_scene(Bytes& bytes, int layout) {
  using Kind = Region::Kind;
  const int lines = 2 + (bytes.byte() + 7) % 31;
  Scene scene{.region = {},
              .cover = bytes.pick(std::array{Kind::area, Kind::area, Kind::lines, Kind::points})};
  Siting& siting = scene.siting;
  siting.networks = bytes.pick(std::array<std::size_t, 5>{1, 1, 2, 3, any_networks});
  if (layout >= gateways_layout) siting.need_gateways = bytes.byte() % 2 == 1;
  const Rules rules = layout >= rules_layout ? Rules(bytes) : Rules();
  const auto place = [&] {
    return Point{static_cast<double>(bytes.byte() % lines),
                 static_cast<double>(bytes.byte() % lines)};
  };
  for (int record = 0; record == 0 || (!bytes.empty() && record < most_scene_records); ++record) {
    const int kind = bytes.byte() % 12;
    const Point a = place();
    const Point b = place();
    const Polygon box{{a, {b.x, a.y}, b, {a.x, b.y}}};
    const Polygon triangle{{a, {b.x, a.y}, b}};
    if (kind == 1) scene.region.push_back(triangle);
    if (kind == 0 || scene.region.empty()) scene.region.push_back(box);
    if (kind == 2) siting.existing.push_back({a});
    if (kind == 3) siting.gateways.push_back({a});
    if (kind == 4) siting.existing.push_back({{a.x * (b.x - 4), a.y * (b.y - 4)}, "far"});
    if (kind == 5) siting.allowed.points.insert(siting.allowed.points.end(), {{a}, {b}});
    if (kind == 6) siting.allowed.lines.push_back({a, b});
    if (kind == 7) siting.allowed.polygons.push_back(box);
    if (kind == 8) siting.allowed.polygons.push_back(triangle);
    if (kind == 9) siting.allowed.anywhere = true;
    if (kind == 10) siting.avoid.push_back(box);
    if (kind == 11) siting.avoid.push_back(triangle);
  }
  rules.add_to(scene);
  return scene;
}

// Takes 3 bytes.
struct Placing {
  explicit Placing(Bytes& bytes)
      : kind(bytes.byte() % 8), first(bytes.signed_byte()), second(bytes.signed_byte()) {}

  [[nodiscard]] std::optional<Sides> sides() const {
    if (kind < 6) return std::nullopt;
    return kind == 6 ? Sides::geodesic : Sides::straight;
  }

  Parts operator()(Parts all) const {
    if (kind < 3) return all;
    if (kind == 3) return generators::scaled(std::move(all), std::ldexp(0.1, first));
    if (!sides()) {
      const double offset = kind == 5 ? std::ldexp(1, std::abs(second) / 4) : 0;
      return generators::moved(generators::turned(std::move(all), first / 256.0),
                               {offset, -offset / 3});
    }
    constexpr double reach = 3000;
    return (kind == 6 ? generators::on_globe : generators::on_map)(
        std::move(all), {first * 1.5, second * 0.69}, reach);
  }

  int kind, first, second;
};

std::string scene_text(const Scene& scene) {
  const Siting& siting = scene.siting;
  constexpr const char* kinds[] = {"area ", "lines ", "points "};
  std::string text = kinds[static_cast<int>(scene.cover)] + to_wkt(scene.region) + "\nnetworks " +
                     std::to_string(siting.networks) +
                     (siting.allowed.anywhere ? " anywhere" : "") +
                     (siting.need_gateways ? " need-gateways" : "");
  if (siting.survive > 0) text += " survive 1";
  if (siting.backup > 0) text += " backup " + std::to_string(siting.backup);
  if (siting.max_hops) text += " max-hops " + std::to_string(*siting.max_hops);
  if (siting.share) text += " share " + to_text(*siting.share);
  if (scene.most_within) text += " most-within " + to_text(*scene.most_within);
  if (!siting.weights.empty()) text += "\nweights";
  for (const double weight : siting.weights) text += " " + to_text(weight);
  const auto add = [&](const std::string& name, Point point) {
    text += "\n" + name + " " + to_text(point.x) + " " + to_text(point.y);
  };
  for (const Site& site : siting.gateways) add("gateway", site.place);
  for (const Site& site : siting.existing) add("existing", site.place);
  for (const Site& site : siting.allowed.points) add("allowed point", site.place);
  for (const Line& line : siting.allowed.lines) {
    add("allowed line from", line.front());
    add("to", line.back());
  }
  if (!siting.allowed.polygons.empty()) text += "\nallowed " + to_wkt(siting.allowed.polygons);
  return siting.avoid.empty() ? text : text + "\navoid " + to_wkt(siting.avoid);
}

}  // namespace

SitedCase decode_sited_case(Bytes& bytes, int layout) {
  Request request = decode_request(bytes);
  request.k %= most_sited_disks;
  request.options = {.method = request.runs(Method::search) ? Method::search : Method::strips,
                     .link_ratio = request.options.link_ratio,
                     .seed = request.options.seed,
                     .effort = std::min(request.options.effort, 1e-3),
                     .threads = 1};
  const Placing placing(bytes);
  return {request, transformed(decode_scene(bytes, layout), placing), placing.sides()};
}

std::string to_text(const SitedCase& input) {
  const char* sides = !input.sides                     ? ""
                      : input.sides == Sides::geodesic ? " geodesic"
                                                       : " straight";
  return scene_text(input.scene) + "\n" + to_text(input.request) + " --method " +
         std::string(method_info(input.request.options.method).name) + sides;
}

}  // namespace cdcp::fuzz
