// The standard library. Parsing all of it would take longer than most solves, so it is only indexed, by a scan for
// the declarations that start in the first column; each is parsed when it is first asked for.
#pragma once

#include <map>
#include <memory>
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
    std::string opening;  // the word that the declaration starts with
    bool typed = false;   // a colon follows the name, as in a base unit
    Span span;
  };

  // Adds the library's files to `sources`, which must outlive this.
  explicit Library(Sources& sources);

  const std::vector<Entry>& entries() const { return entries_; }
  const std::vector<FileId>& files() const { return files_; }

  // Null if there is none. A private name is found only `from` the file that declares it.
  const syntax::Statement* find(Namespace space, const std::string& name, Diagnostics& diagnostics,
                                FileId from = noFile);

 private:
  void index(FileId file);

  const Sources& sources_;
  std::vector<FileId> files_;
  std::vector<Entry> entries_;
  std::unordered_map<std::string, std::size_t> byName_;
  std::map<std::size_t, syntax::File> parsed_;
};

inline bool isPrivate(std::string_view name) { return name.starts_with('_'); }

}  // namespace camc::library
