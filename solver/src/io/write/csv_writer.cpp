// One row for each center. No spreadsheet can take the text from a user's file for a formula.
#include "io/readers.hpp"
#include "io/write/findings.hpp"
#include "io/write/writers.hpp"
#include "text/text.hpp"

namespace cdcp::io {

std::string text_cell(std::string_view text) {
  if (text.empty()) return {};
  std::string cell = "\"";
  for (const char c : with_formula_guards(printable(text))) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

// Peels leaves off the tree. A leaf's one remaining neighbour is the XOR of all that remain.
std::vector<std::uint32_t> parents(const Scene& scene) {
  std::vector<std::uint32_t> degree(scene.centers.size());
  std::vector<std::uint32_t> parent(scene.centers.size());
  for (const Link link : scene.links) {
    ++degree[link.from];
    ++degree[link.to];
    parent[link.from] ^= link.to;
    parent[link.to] ^= link.from;
  }
  std::vector<bool> peeled(degree.size());
  const std::size_t roots =
      std::max<std::size_t>(scene.sites != nullptr ? scene.sites->gateways : 0, 1);
  for (std::uint32_t start = 1; start < degree.size(); ++start) {
    for (std::uint32_t leaf = start; leaf >= roots && degree[leaf] == 1; leaf = parent[leaf]) {
      degree[leaf] = 0;
      peeled[leaf] = true;
      --degree[parent[leaf]];
      parent[parent[leaf]] ^= leaf;
    }
  }
  for (std::uint32_t i = 0; i < degree.size(); ++i) {
    if (!peeled[i]) parent[i] = i;
  }
  return parent;
}

void write_csv(Sink& out, const Scene& scene) {
  out.print("id,{},linked_to,link_ratio,system,{}{}",
            scene.ground != nullptr ? "lon,lat,radius_m" : "x,y,radius",
            scene.ground != nullptr ? "sides" : "unit",
            scene.sites != nullptr ? ",networks,status,name" : "");
  const SiteFigures figures(scene);
  for (const std::string_view column : figures.columns()) out.print(",{}", column);
  std::string terms;
  for (const Datum& term : terms_of(scene)) {
    out.print(",{}", column_of_term(term.key));
    terms += ',' + (term.is_text ? text_cell(term.value) : term.value);
  }
  const std::vector<std::string> columns =
      scene.sites != nullptr ? scene.sites->records.columns() : std::vector<std::string>();
  for (std::size_t i = 0; i < columns.size(); ++i)
    out.print(",{}", i < 2 ? columns[i] : text_cell(columns[i]));
  out.print("\n");
  const std::vector<std::uint32_t>& parent = figures.parents();
  const std::string radius = fmt::format("{}", scene.radius);
  // Every row has the claims, so that they outlast sorting and deleting.
  const std::string unit(trim(scene.unit()));
  const std::string claims = fmt::format("{},{},{}", scene.link_ratio, scene.system(),
                                         scene.ground != nullptr ? scene.sides() : unit);
  for (std::size_t i = 0; i < scene.centers.size(); ++i) {
    out.print("{},{},{},{},", i, scene.centers[i].x, scene.centers[i].y, radius);
    if (parent[i] != i) out.print("{}", parent[i]);
    if (figures.columns().empty()) {
      out.print(",{}\n", claims);
      continue;
    }
    out.print(",{}", claims);
    if (scene.sites != nullptr)
      out.print(",{},{},{}", scene.sites->networks, word_for(scene.sites->status(i)),
                text_cell(scene.name(i)));
    for (const Datum& figure : figures.of(i)) out.print(",{}", figure.value);
    out.print("{}", terms);
    std::vector<std::string> cells;
    if (scene.sites != nullptr) cells = scene.sites->records.cells(i);
    cells.resize(columns.size());
    for (const std::string& cell : cells) out.print(",{}", text_cell(cell));
    out.print("\n");
  }
}

}  // namespace cdcp::io
