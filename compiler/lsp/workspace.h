// The open designs, each with its latest analysis and the job that is making the next.
#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <string>

#include "compiler/lsp/job.h"

namespace camc::lsp {

using Clock = std::chrono::steady_clock;

struct Document {
  std::string path;
  std::int64_t version = 0;
  bool stale = true;  // it, or a file that it reads, has changed since its job started
  Clock::time_point started;
  std::unique_ptr<Job> job;
  std::optional<Analysis> analysis;  // of the present text only
  bool published = false;

  bool finished() const { return analysis && analysis->finished; }
};

class Workspace {
 public:
  explicit Workspace(graph::RunSettings settings) : settings_(settings) {}

  void setText(const std::string& uri, std::int64_t version, std::string text);
  void close(const std::string& uri);
  // Solves a design again if it reads other files, since not every editor reports changes to those.
  void saved(const std::string& uri);
  // Drops the analyses that depend on a file.
  void fileChanged(const std::string& path);

  void startJobs();
  void receive(Document& document);

  // Null if it is not open.
  Document* find(const std::string& uri);
  std::map<std::string, Document>& documents() { return documents_; }
  const Buffers& buffers() const { return buffers_; }

 private:
  graph::RunSettings settings_;
  Buffers buffers_;
  std::map<std::string, Document> documents_;
};

}  // namespace camc::lsp
