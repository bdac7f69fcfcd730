// The texts that the editor has open. They are read in place of the files on disk.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "runtime/tables/table.h"

namespace camc::lsp {

class Buffers {
 public:
  void set(const std::string& path, std::string text);
  void close(const std::string& path);

  // Null if it is not open.
  const std::string* find(const std::string& path) const;
  std::optional<tables::Bytes> read(const std::string& path, std::string& why) const;

 private:
  std::map<std::string, std::shared_ptr<const std::string>> texts_;
};

// A file's canonical path, which is the same however the file is reached.
std::string identityOf(const std::string& path);

// A buffer that has no file, such as `untitled:1`, has its URI as its path.
std::string pathOf(const std::string& uri);
std::string uriOf(const std::string& path);

}  // namespace camc::lsp
