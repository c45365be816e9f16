#include "job/files.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <memory>

#include "cdcp/io.hpp"
#include "io/readers.hpp"

namespace cdcp::job {
std::string shell_word(const std::string& path) {
  if (path.empty() || path == "-") return "FILE";
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./";
  if (path.find_first_not_of(plain) == std::string::npos) return path;
  std::string word = "'";
  for (const char c : path) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

std::string read_bytes(const std::string& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> opened(
      path == "-" ? nullptr : std::fopen(path.c_str(), "rb"));
  std::FILE* file = path == "-" ? stdin : opened.get();
  struct stat status = {};
  if (file == nullptr || fstat(fileno(file), &status) != 0)
    throw InputError(InputError::Kind::file, std::strerror(errno));
  if (S_ISDIR(status.st_mode) && path.find(".gdb") != std::string::npos)
    throw InputError(InputError::Kind::foreign_format,
                     io::convert_it("a file geodatabase", shell_word(path)));
  const auto check = [&](std::size_t size) {
    if (size <= max_file_size) return size;
    throw InputError(
        InputError::Kind::limit,
        fmt::format("the file is larger than the limit of {} MB", max_file_size >> 20));
  };
  std::string bytes;
  if (S_ISREG(status.st_mode)) bytes.reserve(check(static_cast<std::size_t>(status.st_size)));
  std::array<char, 1 << 16> piece;
  while (const std::size_t count = std::fread(piece.data(), 1, piece.size(), file)) {
    check(bytes.size() + count);
    bytes.append(piece.data(), count);
  }
  if (std::ferror(file) != 0) throw InputError(InputError::Kind::file, std::strerror(errno));
  return bytes;
}

std::vector<std::string> spellings_of_sidecar(const std::string& path, std::string_view extension) {
  if (const std::size_t dash = extension.find('-'); dash != std::string_view::npos)
    return {path + std::string(extension.substr(dash))};
  std::string capitals(extension);
  for (char& c : capitals) c = static_cast<char>(c - 'a' + 'A');
  return {std::filesystem::path(path).replace_extension(extension),
          std::filesystem::path(path).replace_extension(capitals)};
}

std::optional<std::string> read_sidecar(const std::string& path, std::string_view extension) {
  if (path == "-") return std::nullopt;
  for (const std::string& beside : spellings_of_sidecar(path, extension)) {
    std::error_code error;
    if (std::filesystem::is_regular_file(beside, error)) return read_bytes(beside);
  }
  return std::nullopt;
}

std::string about(std::string_view path, std::string_view text) {
  if (path.empty()) return printable(text);
  return printable(fmt::format("{}: {}", path == "-" ? "standard input" : path, text));
}

InputError about(const std::string& path, const InputError& error) {
  return error.saying(about(path, error.cause()));
}

}  // namespace cdcp::job
