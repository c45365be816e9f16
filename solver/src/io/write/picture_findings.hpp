// What a picture shows of an analysis: what is served, the weak sites, and share against count.
#pragma once

#include <span>

#include "io/write/page.hpp"

namespace cdcp::io::svg {

inline constexpr double findings_key_height = 22;
inline constexpr double plot_height = 170;

inline constexpr std::string_view hops_ink = "#9c36b5";
inline constexpr std::string_view spare_link_style =
    R"(stroke="#0c8599" stroke-width="1.5" stroke-dasharray="5 4")";

// One path for all of `map` that lies in at least `times` of the disks, in thin rows.
void draw_served(Sink& out, std::span<const Point> centers, double radius, std::size_t times,
                 Box map);

void mark_cut_site(Sink& out, Point at, double dot);
void mark_out_of_reach(Sink& out, Point at);

// Whether an answer leaves some of the region uncovered.
bool is_partial(const Scene& scene);
bool shows_cut_sites(const Scene& scene);
bool shows_hops(const Scene& scene);
bool has_findings_key(const Scene& scene);
void draw_findings_key(Sink& out, const Scene& scene, double y);

bool has_plot(const Scene& scene);
void draw_plot(Sink& out, const Scene& scene, double top);

}  // namespace cdcp::io::svg
