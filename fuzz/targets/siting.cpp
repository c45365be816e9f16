// Every siting option, or none, on a coarse grid, in the plane or on the Earth, under the
// properties of props/family. Sites coincide, sides are shared, and polygons collapse to lines and
// points.
#include <algorithm>
#include <cmath>

#include "cdcp/io.hpp"
#include "cdcp_generators/globe.hpp"
#include "cdcp_generators/transforms.hpp"
#include "family/trial.hpp"
#include "support/ration.hpp"
#include "support/request.hpp"
#include "support/target.hpp"

namespace cdcp::fuzz {
namespace {

using namespace generators;
using namespace props;

constexpr std::size_t most_disks = 20;
constexpr int most_records = 40;
constexpr int rules_layout = 1;  // adds the rules of the network

// Takes 3 bytes, and then records of 5 to the end of the input: what to add, and two places.
Scene decode_scene(Bytes& bytes) {
  using Kind = Region::Kind;
  const int lines = 2 + (bytes.byte() + 7) % 31;
  Scene scene{.region = {},
              .cover = bytes.pick(std::array{Kind::area, Kind::area, Kind::lines, Kind::points})};
  Siting& siting = scene.siting;
  siting.networks = bytes.pick(std::array<std::size_t, 5>{1, 1, 2, 3, any_networks});
  if (bytes.layout() >= rules_layout) siting.need_gateways = bytes.byte() % 2 == 1;
  const auto place = [&] {
    return Point{static_cast<double>(bytes.byte() % lines),
                 static_cast<double>(bytes.byte() % lines)};
  };
  for (int record = 0; record == 0 || (!bytes.empty() && record < most_records); ++record) {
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
    if (kind == 3) return scaled(std::move(all), std::ldexp(0.1, first));
    if (!sides()) {
      const double offset = kind == 5 ? std::ldexp(1, std::abs(second) / 4) : 0;
      return moved(turned(std::move(all), first / 256.0), {offset, -offset / 3});
    }
    constexpr double reach = 3000;
    return (kind == 6 ? on_globe : on_map)(std::move(all), {first * 1.5, second * 0.69}, reach);
  }

  int kind, first, second;
};

std::string to_text(const Scene& scene) {
  const Siting& siting = scene.siting;
  constexpr const char* kinds[] = {"area ", "lines ", "points "};
  std::string text = kinds[static_cast<int>(scene.cover)] + to_wkt(scene.region) + "\nnetworks " +
                     std::to_string(siting.networks) +
                     (siting.allowed.anywhere ? " anywhere" : "") +
                     (siting.need_gateways ? " need-gateways" : "");
  const auto add = [&](const std::string& name, Point point) {
    text += "\n" + name + " " + fuzz::to_text(point.x) + " " + fuzz::to_text(point.y);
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

void run(std::string_view input) {
  Bytes bytes(input);
  if (bytes.layout() > rules_layout) return;
  Request request = decode_request(bytes);
  request.k %= most_disks;
  request.options = {.method = request.runs(Method::search) ? Method::search : Method::strips,
                     .link_ratio = request.options.link_ratio,
                     .seed = request.options.seed,
                     .effort = std::min(request.options.effort, 1e-3),
                     .threads = 1};
  const Placing placing(bytes);
  const Scene scene = transformed(decode_scene(bytes), placing);
  const Note note([&] {
    const char* sides = !placing.sides() ? "" : placing.kind == 6 ? " geodesic" : " straight";
    return to_text(scene) + "\n" + fuzz::to_text(request) + " --method " +
           std::string(method_info(request.options.method).name) + sides;
  });

  std::string property = "accepted";
  try {
    const auto trial = start_trial(scene, placing.sides(), request.k, request.options);
    if (!trial) return;
    for (std::size_t i = 0; i < family().size(); ++i) {
      property = family()[i].name;
      Random random(Random(request.options.seed).bits() + i);
      const auto step = [&] { family()[i].check(*trial, random); };
      i < promise_count ? step() : ration().run(property, request.k + 1, step);
    }
  } catch (const Violation& violation) {
    fail(property, violation.message);
  } catch (const InputError& error) {
    fail(property + ": valid input is refused", error.what());
  }
}

const Target target("siting", run);

}  // namespace
}  // namespace cdcp::fuzz
