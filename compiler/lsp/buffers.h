// The texts that the editor has open, which go before the files on disk.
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

// The same for every path to one file.
std::string identityOf(const std::string& path);

// A buffer that has no file, such as `untitled:1`, goes by its URI.
std::string pathOf(const std::string& uri);
std::string uriOf(const std::string& path);

}  // namespace camc::lsp
