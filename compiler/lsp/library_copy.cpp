#include "compiler/lsp/library_copy.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "compiler/lsp/buffers.h"

namespace camc::lsp {
namespace {

namespace fs = std::filesystem;

// Empty if there is no home.
fs::path folderOfCopies() {
  const char* cache = std::getenv("XDG_CACHE_HOME");
  const char* home = std::getenv("HOME");
  if (cache != nullptr && *cache == '/') return fs::path(cache) / "camc/stdlib";
  return home != nullptr && *home == '/' ? fs::path(home) / ".cache/camc/stdlib" : fs::path();
}

}  // namespace

std::optional<std::string> copyOfLibraryFile(const SourceFile& file) {
  if (folderOfCopies().empty()) return std::nullopt;
  fs::path copy = folderOfCopies() / fs::path(file.name).lexically_relative("stdlib");
  std::string ignored;
  if (std::optional<tables::Bytes> old = tables::readFile(copy, ignored); old && old->view == file.text) return copy;
  const fs::path draft = fmt::format("{}.{}", copy.string(), getpid());
  std::error_code failure;
  fs::create_directories(copy.parent_path(), failure);
  if ((std::ofstream(draft) << file.text).flush()) {
    fs::permissions(draft, fs::perms::owner_read | fs::perms::group_read | fs::perms::others_read, failure);
    fs::rename(draft, copy, failure);
    if (!failure) return copy;
  }
  fs::remove(draft, failure);
  return std::nullopt;
}

bool isLibraryCopy(const std::string& path) {
  return !folderOfCopies().empty() && identityOf(path).starts_with(identityOf(folderOfCopies()) + "/");
}

}  // namespace camc::lsp
