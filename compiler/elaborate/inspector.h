// Tells an editor what names mean at one place in a design, by the elaborator's own scopes and lookup.
//
// Model::links covers only code that was elaborated. An editor also asks about half-typed lines, and about kinds and
// functions that nothing uses yet. So this builds just the scopes around the place, evaluates only what a path needs,
// and reports no errors.
#pragma once

#include <map>
#include <memory>
#include <span>

#include "compiler/elaborate/elaborate.h"

namespace camc::elaborate {

// Names, each with the statement that declares it.
using Declared = std::map<std::string, const syntax::Statement*>;

// The names in `a.b.c`.
using Path = std::span<const std::string>;

class Inspector {
 public:
  // Loads the design and the files that it uses, and looks from `offset` in the design. A file that cannot be read
  // counts as empty. Like `elaborate`, it must run within `onLargeStack`.
  Inspector(Sources& sources, FileId design, std::uint32_t offset, const FileReader& readFile);
  ~Inspector();
  Inspector(const Inspector&) = delete;
  Inspector& operator=(const Inspector&) = delete;

  // Only its `files` and its `library` are complete.
  const model::Model& model() const;
  // The path of the file that a `use` in the design names.
  std::string pathOf(const syntax::Statement& use) const;

  // All that a bare name can stand for in one namespace.
  Declared visible(library::Namespace space);
  // Those of the values that come from the blocks, functions and loops around the place, not from a file.
  Declared locals();
  // What may follow `owner.`: the fields, parts and functions of that instance.
  Declared membersOf(Path owner);
  // Null if there is none. Only values and functions can have a path of several names.
  const syntax::Statement* find(library::Namespace space, Path path);

 private:
  class Session;
  std::unique_ptr<Session> session_;
};

}  // namespace camc::elaborate
