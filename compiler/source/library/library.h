// The standard library. It is parsed when camc is built, and a declaration's tree is loaded when it is first asked for.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/syntax/tree.h"

namespace camc::library {

enum class Namespace { Values, Functions, Types, Units };

class Library {
 public:
  struct Entry {
    Namespace space = Namespace::Values;
    std::string name;
    std::string_view opening;  // the word that the declaration starts with
    bool typed = false;        // it has a type, as a base unit does
    Span span;
  };

  // Adds the library's files to `sources`.
  explicit Library(Sources& sources);

  const std::vector<Entry>& entries() const { return entries_; }
  const std::vector<FileId>& files() const { return files_; }

  // Null if there is none. A private name is found only `from` the file that declares it.
  const syntax::Statement* find(Namespace space, const std::string& name, FileId from = noFile);

 private:
  std::vector<FileId> files_;
  std::vector<Entry> entries_;
  std::unordered_multimap<std::string_view, std::size_t> byName_;
  std::map<std::size_t, syntax::Statement> loaded_;
};

inline bool isPrivate(std::string_view name) { return name.starts_with('_'); }

}  // namespace camc::library
