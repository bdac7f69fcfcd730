// The files of one git commit, read straight from the repository: nothing is checked out. They go by paths such as
// `1a2b3c4d:/parts/a.cam`, so a `use` or a `column` in one of them leads to the same commit, and messages say so.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>

#include "compiler/present/diff/repository.h"
#include "compiler/source/diagnostics/diagnostic.h"
#include "runtime/tables/table.h"

namespace camc::diff {

class Revision {
 public:
  // The commit that `name` stands for, in the repository that `design` lies in.
  static std::variant<Revision, Diagnostic> open(const std::string& design, const std::string& name);

  std::string designPath() const { return prefix_ + designThen_; }
  // The design's path in the repository at that commit, if it has been renamed since.
  std::optional<std::string> formerName() const {
    return designThen_ == designNow_ ? std::nullopt : std::optional(designThen_);
  }

  // A file outside the repository has no old version, so it is read as it is now, with a warning.
  std::optional<tables::Bytes> read(const std::string& path, std::string& why);

  const Diagnostics& warnings() const { return warnings_; }

 private:
  explicit Revision(Repository repository) : repository_(std::move(repository)) {}

  void findDesign(const std::string& path);
  std::optional<tables::Bytes> readBlob(const std::string& blob, const std::string& path, std::string& why);
  std::optional<tables::Bytes> readTracked(const std::string& path, std::string& why);
  std::optional<tables::Bytes> readOutside(const std::string& path, std::string& why);

  Repository repository_;
  std::string name_;
  std::string commit_;
  std::string prefix_;     // what stands for the repository's root in a path
  std::string designNow_;  // both start at the root
  std::string designThen_;
  Diagnostics warnings_;
};

}  // namespace camc::diff
