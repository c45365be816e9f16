// Reads users' files from the disk, and names them in refusals.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cdcp/error.hpp"

namespace cdcp::job {

// The path "-" is standard input. A file past max_file_size is refused unread, if its size is
// known.
std::string read_bytes(const std::string& path);

// The regular file beside `path` that differs only in its extension, in either case, if any does.
std::optional<std::string> read_sidecar(const std::string& path, std::string_view extension);

// Where that file may be. SQLite's "gpkg-wal" follows any extension.
std::vector<std::string> spellings_of_sidecar(const std::string& path, std::string_view extension);

// "path: text", as one printable line.
std::string about(std::string_view path, std::string_view text);

// The error with the file's name before it, and with any command in it ready to paste.
InputError about(const std::string& path, const InputError& error);

// As a command spells it.
std::string shell_word(const std::string& path);

}  // namespace cdcp::job
