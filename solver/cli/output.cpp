#include "output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <ostream>

#include "failure.hpp"

namespace cdcp::cli {
namespace {

namespace fs = std::filesystem;

std::atomic<const char*> unfinished = nullptr;

Refusal cannot_write(const std::string& path, int error) {
  return {path == "-" ? "standard output" : path,
          std::string("cannot write: ") + std::strerror(error)};
}

std::optional<struct stat> status_of(const std::string& path) {
  struct stat status = {};
  const int result = path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status);
  return result == 0 ? std::optional(status) : std::nullopt;
}

bool same_file(const struct stat& a, const struct stat& b) {
  return a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

// As /dev/stdout is. Replacing that file would cut off whatever else writes to it.
bool is_standard_output(const std::string& path) {
  struct stat out = {};
  const std::optional<struct stat> status = status_of(path);
  return path == "-" || (status && fstat(STDOUT_FILENO, &out) == 0 && same_file(*status, out));
}

// Follows symbolic links, so that a link is written through and not replaced.
fs::path destination(const std::string& output) {
  constexpr int most_links = 40;
  fs::path path = output;
  std::error_code error;
  for (int i = 0; i < most_links && fs::is_symlink(path, error); ++i) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path.has_parent_path() ? path : "." / path;
}

// Unbuffered, since the writers pass large pieces. Unlike a file stream, it keeps the error.
class Descriptor : public std::streambuf {
 public:
  Descriptor(int descriptor, const std::string& path) : descriptor_(descriptor), path_(path) {
    check(descriptor);
  }
  Descriptor(const Descriptor&) = delete;
  ~Descriptor() override {
    if (descriptor_ >= 0) close(descriptor_);
  }

  void check(int result) const {
    if (result < 0) throw cannot_write(path_, errno);
  }

  void fill(const std::function<void(std::ostream&)>& write) {
    std::ostream stream(this);
    write(stream);
    if (error_ != 0) throw cannot_write(path_, error_);
    if (size_ > max_file_size)
      note(path_ + ": this is larger than the " + std::to_string(max_file_size >> 20U) +
           " MB that cdcp can read back");
  }

 private:
  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    std::streamsize done = 0;
    while (done < count && error_ == 0) {
      const ssize_t written =
          ::write(descriptor_, bytes + done, static_cast<std::size_t>(count - done));
      if (written >= 0) done += written;
      if (written < 0 && errno != EINTR) error_ = errno;
    }
    size_ += static_cast<std::size_t>(done);
    return done;
  }

  int_type overflow(int_type next) override {
    const char byte = traits_type::to_char_type(next);
    return next == traits_type::eof() || xsputn(&byte, 1) == 1 ? 0 : traits_type::eof();
  }

  int descriptor_;
  const std::string& path_;
  int error_ = 0;
  std::size_t size_ = 0;
};

void replace_file(const std::string& output, mode_t mode,
                  const std::function<void(std::ostream&)>& write) {
  const fs::path target = destination(output);
  std::string scratch = target.parent_path() / ".cdcp-XXXXXX";
  const int descriptor = mkstemp(scratch.data());
  Descriptor file(descriptor, output);
  unfinished = scratch.c_str();
  try {
    fchmod(descriptor, mode);  // may fail on a file system without modes, which is harmless
    file.fill(write);
    file.check(fsync(descriptor));
    file.check(std::rename(scratch.c_str(), target.c_str()));
  } catch (...) {
    unlink(unfinished.exchange(nullptr));
    throw;
  }
  unfinished = nullptr;
}

}  // namespace

void check_output(const std::string& output, const Arguments& arguments) {
  const auto is_output = [&](const std::string& path) {
    std::error_code error;
    const fs::path whole = fs::weakly_canonical(fs::absolute(path, error), error);
    return !error && whole == fs::weakly_canonical(fs::absolute(output, error), error);
  };
  if (std::count_if(arguments.outputs.begin(), arguments.outputs.end(),
                    [&](const Output& other) { return is_output(other.path); }) > 1)
    throw Refusal(output, "this output is given twice");
  if (output == "-") return;
  for (const std::string& input : arguments.inputs()) {
    const std::vector<std::string> files = files_of(input);
    if (std::any_of(files.begin() + 1, files.end(), is_output))
      throw Refusal(output, "this belongs to the input " + input +
                                ", and will not be overwritten; choose another name");
  }
  if (const std::optional<struct stat> status = status_of(output)) {
    if (S_ISDIR(status->st_mode)) throw cannot_write(output, EISDIR);
    if (access(output.c_str(), W_OK) != 0) throw cannot_write(output, errno);
    if (!S_ISREG(status->st_mode)) return;
    for (const std::string& input : arguments.inputs()) {
      const std::optional<struct stat> read = status_of(input);
      if (read && same_file(*read, *status)) {
        throw Refusal(output, "this is an input, and will not be overwritten; choose another name");
      }
    }
  } else if (errno != ENOENT) {
    throw cannot_write(output, errno);
  }
  if (!is_standard_output(output) && access(destination(output).parent_path().c_str(), W_OK) != 0) {
    throw cannot_write(output, errno);
  }
}

void write_output(const std::string& output, const std::function<void(std::ostream&)>& write) {
  if (is_standard_output(output)) return Descriptor(dup(STDOUT_FILENO), output).fill(write);
  const std::optional<struct stat> old = status_of(output);
  if (old && !S_ISREG(old->st_mode)) {
    return Descriptor(open(output.c_str(), O_WRONLY), output).fill(write);
  }
  const mode_t mask = umask(0);
  umask(mask);
  replace_file(output, old ? old->st_mode & 0777 : 0666 & ~mask, write);
}

void abandon_output(int signal) {
  if (const char* path = unfinished.load()) unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace cdcp::cli
