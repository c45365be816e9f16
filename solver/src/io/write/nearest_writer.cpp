// One row for each point to cover, with its nearest center and the row that it came from.
#include <algorithm>

#include "gis/systems.hpp"
#include "io/write/writers.hpp"
#include "text/text.hpp"

namespace cdcp::io {

void write_nearest(Sink& out, const Scene& scene) {
  const Analysis& analysis = scene.analysis();
  Ring points;
  if (scene.ground != nullptr) {
    points.assign(scene.ground->points().begin(), scene.ground->points().end());
  } else if (scene.plane.kind() == Region::Kind::points) {
    for (const Polygon& part : scene.plane.parts()) points.push_back(part.outer[0]);
  }
  if (points.empty() || analysis.nearest.size() != points.size() ||
      analysis.distances.size() != points.size())
    throw InputError(
        InputError::Kind::argument,
        "the nearest sites were not found; that takes --nearest, points to cover and a site");
  const std::vector<Record>& records = scene.labels.records;
  std::size_t recorded = 0;
  while (recorded < std::min(points.size(), records.size()) && records[recorded].input == 0 &&
         records[recorded].place == points[recorded])
    ++recorded;
  if (scene.datum != nullptr) scene.datum->from_wgs84(points);

  out.print("point,{},nearest,nearest_name,distance", scene.ground != nullptr ? "lon,lat" : "x,y");
  std::size_t width = 0;
  if (recorded > 0 && !scene.labels.inputs.empty()) {
    out.print(",input_row");
    for (const std::string& title : scene.labels.inputs[0].header) {
      const bool is_ours =
          lists(" point x y lon lat nearest nearest_name distance input_row ", lower(title));
      out.print(",{}", text_cell(is_ours ? "input_" + title : title));
      ++width;
    }
  }
  out.print("\n");
  for (std::size_t i = 0; i < points.size(); ++i) {
    out.print("{},{},{},", i, points[i].x, points[i].y);
    if (const std::uint32_t center = analysis.nearest[i]; center < scene.centers.size()) {
      out.print("{},{},{}", center, text_cell(scene.name(center)), analysis.distances[i]);
    } else {
      out.print(",,");
    }
    if (recorded > 0 && !scene.labels.inputs.empty())
      out.print(",{}", i < recorded ? std::to_string(records[i].row) : "");
    std::string_view rest = i < recorded ? std::string_view(records[i].cells) : std::string_view();
    for (std::size_t column = 0; column < width; ++column) {
      const std::string_view cell = rest.substr(0, rest.find('\t'));
      out.print(",{}", text_cell(cell));
      rest.remove_prefix(std::min(rest.size(), cell.size() + 1));
    }
    out.print("\n");
  }
}

}  // namespace cdcp::io
