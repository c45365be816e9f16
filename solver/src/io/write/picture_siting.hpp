// The marks that a picture has under siting options, and their key.
#pragma once

#include "io/write/page.hpp"

namespace cdcp::io::svg {

inline constexpr double siting_key_height = 22;

inline constexpr std::string_view avoided_style =
    R"(fill="#8f98a3" fill-opacity="0.6" stroke="#5c6773" stroke-width="0.8")";
inline constexpr std::string_view allowed_style =
    R"(fill="#8fd19e" fill-opacity="0.55" stroke="#2b8a3e" stroke-width="0.6")";
inline constexpr std::string_view skipped_style = R"(fill="#a5d8ff" fill-opacity="0.6")";
inline constexpr std::string_view allowed_ink = "#2b8a3e";

// A square for an existing site, hollow if it is left out, and a triangle for a gateway.
void mark_site(Sink& out, Point at, SiteStatus status);

void draw_siting_key(Sink& out, const Scene& scene, double y);

}  // namespace cdcp::io::svg
