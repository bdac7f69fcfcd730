#include "compiler/lsp/workspace.h"

#include <algorithm>
#include <system_error>
#include <utility>

#include "compiler/lsp/library_copy.h"

namespace camc::lsp {
namespace {

void drop(Document& document) { document = {document.path, document.version}; }

}  // namespace

void Workspace::setText(const std::string& uri, std::int64_t version, std::string text) {
  const std::string path = pathOf(uri);
  std::string ignored;
  const std::optional<tables::Bytes> old = buffers_.read(path, ignored);
  if (!old || old->view != text) fileChanged(path);
  documents_[uri] = {path, version};
  buffers_.set(path, std::move(text));
}

void Workspace::close(const std::string& uri) {
  const std::string path = pathOf(uri);
  documents_.erase(uri);
  auto sameFile = [&](const auto& entry) { return identityOf(entry.second.path) == identityOf(path); };
  if (std::ranges::any_of(documents_, sameFile)) return;
  buffers_.close(path);
  fileChanged(path);
}

void Workspace::saved(const std::string& uri) {
  Document* document = find(uri);
  if (document != nullptr && document->analysis && !document->analysis->reads.empty()) drop(*document);
}

void Workspace::fileChanged(const std::string& path) {
  const std::string identity = identityOf(path);
  for (auto& [uri, document] : documents_) {
    if (!document.analysis || std::ranges::count(document.analysis->reads, identity) > 0) drop(document);
  }
}

void Workspace::startJobs() {
  for (auto& [uri, document] : documents_) {
    if (!std::exchange(document.stale, false)) continue;
    document.started = Clock::now();
    try {
      // The library's private names would all be errors in a user's file.
      if (isLibraryCopy(document.path)) document.analysis = {true};
      if (!document.analysis) document.job = std::make_unique<Job>(document.path, buffers_, settings_);
    } catch (const std::system_error& failure) {
      document.analysis = {true, {{.code = "cannot-run", .message = failure.what()}}};
    }
  }
}

void Workspace::receive(Document& document) {
  std::optional<Analysis> analysis = document.job->receive();
  if (!analysis) return;
  document.analysis = std::move(analysis);
  document.published = false;
  if (document.finished()) document.job.reset();
}

Document* Workspace::find(const std::string& uri) {
  auto found = documents_.find(uri);
  return found == documents_.end() ? nullptr : &found->second;
}

}  // namespace camc::lsp
