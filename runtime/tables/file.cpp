#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "runtime/tables/table.h"

namespace camc::tables {
namespace {

// A smaller file is copied, which is as fast, and is safe from a logger that rewrites it meanwhile.
constexpr std::size_t smallestMapped = 8 << 20;

std::optional<Bytes> copied(int file) {
  auto text = std::make_shared<std::string>();
  std::array<char, 1 << 16> buffer;
  while (const ssize_t got = read(file, buffer.data(), buffer.size())) {
    if (got < 0 && errno != EINTR) return std::nullopt;
    if (got > 0) text->append(buffer.data(), got);
  }
  return Bytes{*text, text};
}

std::optional<Bytes> mapped(int file, std::size_t size) {
  void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0);
  if (start == MAP_FAILED) return std::nullopt;
  return Bytes{{static_cast<const char*>(start), size}, {start, [size](void* pages) { munmap(pages, size); }}, true};
}

std::optional<Bytes> contentsOf(int file, std::string& why) {
  struct stat status{};
  if (fstat(file, &status) != 0) return std::nullopt;
  if (!S_ISREG(status.st_mode)) {
    why = S_ISDIR(status.st_mode) ? "it is a folder" : "it is not an ordinary file";
    return std::nullopt;
  }
  const auto size = static_cast<std::size_t>(status.st_size);
  return size < smallestMapped ? copied(file) : mapped(file, size);
}

}  // namespace

std::optional<Bytes> readFile(const std::string& path, std::string& why) {
  why.clear();
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);  // opening a pipe would wait for a writer
  std::optional<Bytes> bytes = file < 0 ? std::nullopt : contentsOf(file, why);
  if (!bytes && why.empty()) why = errno == ENOENT ? "there is no such file" : std::generic_category().message(errno);
  if (file >= 0) close(file);
  return bytes;
}

}  // namespace camc::tables
