#include "compiler/cli/output_file.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <utility>

#include "compiler/cli/console.h"

namespace camc::cli {
namespace {

std::atomic<int> drafts = 0;
std::atomic<int> heldSignal = 0;

void dieOf(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void finishFilesOnInterrupt() {
  for (int signal : {SIGINT, SIGTERM, SIGHUP}) {
    std::signal(signal, [](int caught) {
      heldSignal = caught;
      if (drafts == 0) dieOf(caught);
    });
  }
}

OutputFile::Hold::Hold() { ++drafts; }

OutputFile::Hold::~Hold() {
  if (--drafts == 0 && heldSignal != 0) dieOf(heldSignal);
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_.empty() || path_ == "-") return;
  struct stat old{};
  bool exists = stat(path_.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    file_ = std::fopen(path_.c_str(), "wb");
    if (file_ == nullptr) fail();
    return;
  }
  if (exists && access(path_.c_str(), W_OK) != 0) fail();
  std::error_code failure;
  target_ = std::filesystem::canonical(path_, failure).string();
  if (failure) target_ = path_;
  std::string draft = target_ + ".XXXXXX";
  hold_.emplace();
  int descriptor = mkstemp(draft.data());
  if (descriptor < 0) fail();
  draft_ = draft;
  mode_t mask = umask(0);
  umask(mask);
  fchmod(descriptor, exists ? old.st_mode & ALLPERMS : DEFFILEMODE & ~mask);
  file_ = fdopen(descriptor, "wb");
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) std::fclose(file_);
  if (!draft_.empty()) std::remove(draft_.c_str());
}

void OutputFile::fail() const {
  throw Refusal{error("cannot-write", {}, fmt::format("cannot write `{}`: {}", path_, std::strerror(errno)))};
}

void OutputFile::write(std::string_view text) {
  if (file_ == nullptr) return print(text);
  if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void OutputFile::commit() {
  if (file_ == nullptr) return;
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
  draft_.clear();
}

void writeFile(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

void protectInputs(const std::string& output, const model::Model& model) {
  std::error_code ignored;
  auto isOutput = [&](const std::string& input) { return std::filesystem::equivalent(output, input, ignored); };
  if (!std::filesystem::is_regular_file(output, ignored) || std::ranges::none_of(model.pathsRead, isOutput)) return;
  throw Refusal{
      error("cannot-write", {}, fmt::format("`{}` is read by the design, so it will not be written over", output))
          .hint("give `-o` another name")};
}

}  // namespace camc::cli
