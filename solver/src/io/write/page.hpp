// The page that the picture is drawn on: its measures in pixels, its colours and its marks.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "io/write/writers.hpp"

namespace cdcp::io::svg {

inline constexpr double page_width = 800;
inline constexpr double margin = 24;
inline constexpr double heading_height = 72;
inline constexpr double key_height = 48;
inline constexpr std::size_t most_labels = 300;

inline constexpr std::string_view ink = "#212b36";
inline constexpr std::string_view faint_ink = "#5c6773";
inline constexpr std::string_view land = "#f6efdb";
inline constexpr std::string_view pale_blue = "#e3effb";
inline constexpr std::string_view blue = "#1769b5";
inline constexpr std::string_view red = "#d6222a";
inline constexpr std::string_view gap_red = "#ff8a80";
inline constexpr std::array<std::string_view, 4> cut_off_colours = {"#e8790c", "#9c36b5", "#2b8a3e",
                                                                    "#8d5524"};

// Escaped, and cut after that many characters.
std::string shortened(std::string_view text, std::size_t most);

std::string broken_link_style();
void mark_outside(Sink& out, Point at);
void mark_gap(Sink& out, Point at, const Verdict& verdict);
// Writes the words of a key beside the mark at `at`, and returns the x of the next mark.
double explain_mark(Sink& out, Point at, std::string_view words);

// Opens the document and writes the heading.
void begin_page(Sink& out, const Scene& scene, double height);
// Writes the scale bar and the key, and closes the document. `scale` is in pixels for each unit.
void end_page(Sink& out, const Scene& scene, double height, double scale);

}  // namespace cdcp::io::svg
