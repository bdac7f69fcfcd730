// A design is compiled and solved in a child process, so that the server never waits for it, can drop it at any moment
// by killing it, and survives a crash in it. The child writes two Analyses, each as a line of JSON: the first when the
// design is compiled, and the second when it is solved.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "compiler/lsp/analysis.h"

namespace camc::lsp {

class Job {
 public:
  // The child sees the buffers as they are now. Throws std::system_error.
  Job(const std::string& path, const Buffers& buffers, graph::RunSettings settings);
  ~Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  int descriptor() const { return pipe_; }

  // Call it when the descriptor is readable. A child that died gives a finished analysis that says so.
  std::optional<Analysis> receive();

 private:
  pid_t child_ = 0;
  int pipe_ = -1;
  std::string received_;
};

}  // namespace camc::lsp
