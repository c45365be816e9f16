#include "io/whole.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <sstream>

#include "cdcp/io.hpp"
#include "text/text.hpp"

namespace cdcp::io {
namespace {

std::uint32_t word_at(std::string_view bytes, std::size_t at, bool big_endian = true) {
  std::uint32_t word = 0;
  for (std::size_t i = 0; i < 4; ++i)
    word = word << 8U | static_cast<unsigned char>(bytes[at + (big_endian ? i : 3 - i)]);
  return word;
}

std::string_view local_name_of(std::string_view name) { return name.substr(name.find(':') + 1); }

std::string_view attribute_of(pugi::xml_node node, std::string_view name) {
  return node
      .find_attribute([&](pugi::xml_attribute one) { return local_name_of(one.name()) == name; })
      .value();
}

// Calls visit(node) before its children, which it may add to.
template <class Visit>
void for_each_element(pugi::xml_node node, std::size_t depth, Visit& visit) {
  if (depth > max_nesting)
    throw InputError(
        fmt::format("nested deeper than the limit of {}, or linked in a circle", max_nesting));
  visit(node);
  for (const pugi::xml_node inner : node) {
    if (inner.type() == pugi::node_element) for_each_element(inner, depth + 1, visit);
  }
}

void flatten_into(nlohmann::json& flat, nlohmann::json& collection) {
  for (nlohmann::json& member : collection["geometries"]) {
    if (!member.is_object()) continue;
    for (const char* key : {"id", "properties"}) {
      if (!member.contains(key) && collection.contains(key)) member[key] = collection[key];
    }
    if (member.contains("geometries")) {
      flatten_into(flat, member);
    } else {
      flat.push_back(std::move(member));
    }
  }
}

}  // namespace

// By section 4 of sqlite.org/fileformat2.html. A frame counts if its salts and its running checksum
// are right, and a commit follows it.
std::string with_logged_edits(std::string_view database, std::string_view log) {
  constexpr std::size_t log_header = 32;
  constexpr std::size_t frame_header = 24;
  if (log.size() < log_header || word_at(log, 0) >> 1U != 0x377F0682U >> 1U) return {};
  const std::size_t page = word_at(log, 8);
  if (page < 512 || page % 8 != 0) return {};
  const bool big_endian = word_at(log, 0) % 2 == 1;
  std::array<std::uint32_t, 2> sum = {};
  const auto adds_up = [&](std::initializer_list<std::string_view> pieces, std::size_t stated) {
    for (const std::string_view piece : pieces) {
      for (std::size_t at = 0; at < piece.size(); at += 8) {
        sum[0] += word_at(piece, at, big_endian) + sum[1];
        sum[1] += word_at(piece, at + 4, big_endian) + sum[0];
      }
    }
    return sum[0] == word_at(log, stated) && sum[1] == word_at(log, stated + 4);
  };
  if (!adds_up({log.substr(0, 24)}, 24)) return {};
  std::size_t committed = 0;
  std::size_t pages = 0;
  for (std::size_t at = log_header; at + frame_header + page <= log.size();
       at += frame_header + page) {
    if (word_at(log, at) == 0 || log.substr(at + 8, 8) != log.substr(16, 8) ||
        !adds_up({log.substr(at, 8), log.substr(at + frame_header, page)}, at + 16))
      break;
    if (word_at(log, at + 4) == 0) continue;
    committed = at;
    pages = word_at(log, at + 4);
  }
  if (pages == 0) return {};
  if (pages > (database.size() + log.size()) / page)
    throw InputError("its -wal file is damaged, or belongs to another file");
  std::string edited(database);
  edited.resize(pages * page);
  for (std::size_t at = log_header; at <= committed; at += frame_header + page) {
    if (const std::size_t number = word_at(log, at); number <= pages)
      edited.replace((number - 1) * page, page, log.substr(at + frame_header, page));
  }
  edited[18] = edited[19] = 1;  // it has no log any more
  return edited;
}

std::optional<std::string> with_members_inline(std::string_view gml) {
  if (gml.find(":href") == std::string_view::npos) return std::nullopt;
  pugi::xml_document document;
  if (!document.load_buffer(gml.data(), gml.size())) return std::nullopt;  // for GDAL to refuse
  constexpr std::string_view geometries =
      " Point LineString Curve OrientableCurve CompositeCurve Polygon Surface OrientableSurface "
      "CompositeSurface MultiPoint MultiCurve MultiSurface MultiLineString MultiPolygon "
      "MultiGeometry ";
  constexpr std::string_view members =
      " pointMember pointProperty curveMember baseCurve lineStringMember surfaceMember baseSurface "
      "polygonMember geometryMember ";
  std::map<std::string, pugi::xml_node, std::less<>> targets;
  auto list = [&](pugi::xml_node node) {
    if (lists(geometries, local_name_of(node.name())))
      targets.emplace(fmt::format("#{}", attribute_of(node, "id")), node);
  };
  for_each_element(document, 0, list);
  bool changed = false;
  std::size_t size = 0;
  auto follow = [&](pugi::xml_node node) {
    size += std::string_view(node.name()).size() + std::string_view(node.child_value()).size() + 3;
    if (size > 4 * gml.size() + (1U << 20U))
      throw InputError(InputError::Kind::limit,
                       "its links repeat geometry past the limit; convert it with ogr2ogr");
    const std::string_view link = attribute_of(node, "href");
    if (link.empty() || !node.first_child().empty()) return;
    if (const auto target = targets.find(link); target != targets.end()) {
      node.append_copy(target->second);
      changed = true;
      node.remove_attribute(node.find_attribute(
          [](pugi::xml_attribute one) { return local_name_of(one.name()) == "href"; }));
    } else if (lists(members, local_name_of(node.name()))) {
      throw InputError(
          fmt::format("a part of a geometry is only a link, to {}, which is not in the file",
                      io::quoted(link)));
    }
  };
  for_each_element(document, 0, follow);
  if (!changed) return std::nullopt;
  std::ostringstream text;
  document.save(text, "", pugi::format_raw);
  return std::move(text).str();
}

std::optional<std::string> with_flat_collections(std::string_view topojson) {
  constexpr std::string_view key = "\"geometries\"";
  if (topojson.find(key) == topojson.rfind(key)) return std::nullopt;
  const auto is_shallow = [](int depth, auto /*event*/, auto& /*value*/) {
    if (static_cast<std::size_t>(depth) > max_nesting)
      throw InputError(fmt::format("nested deeper than the limit of {}", max_nesting));
    return true;
  };
  nlohmann::json topology = nlohmann::json::parse(topojson, is_shallow, false);
  if (!topology.is_object() || !topology.contains("objects")) return std::nullopt;
  for (nlohmann::json& object : topology["objects"]) {
    if (!object.is_object() || !object.contains("geometries")) continue;
    nlohmann::json flat = nlohmann::json::array();
    flatten_into(flat, object);
    object["geometries"] = std::move(flat);
  }
  return topology.dump();
}

}  // namespace cdcp::io
