#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

#include "compiler/model/model.h"

namespace camc::cli {

// Text is written beside the file and takes its place only on `commit`, so a run that fails loses nothing.
// An empty path or `-` is standard output. Throws Refusal.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view text);
  void commit();

 private:
  [[noreturn]] void fail() const;

  // Counts the drafts that exist.
  struct Hold {
    Hold();
    ~Hold();
    Hold(const Hold&) = delete;
    Hold& operator=(const Hold&) = delete;
  };

  std::optional<Hold> hold_;
  std::string path_;
  std::string target_;  // the path with symbolic links resolved
  std::string draft_;   // the temporary file; empty for a device or a pipe, which is written directly
  std::FILE* file_ = nullptr;
};

void writeFile(const std::string& path, std::string_view text);

// From now on Ctrl-C waits until no file is half written, so that it leaves no draft behind.
void finishFilesOnInterrupt();

// Refuses to write results over a file that the design was read from.
void protectInputs(const std::string& output, const model::Model& model);

}  // namespace camc::cli
