// The declarations that a design can name, found from syntax alone. That is all there is to go by in a half-typed
// line, or in a kind that nothing uses yet; where the compiler has resolved a name, its answer goes first.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "compiler/lsp/analysis.h"
#include "compiler/source/library/library.h"
#include "compiler/source/syntax/token.h"

namespace camc::lsp {

using syntax::Statement;
using Names = std::map<std::string, const Statement*>;
// The statements that a place lies in, the outermost first.
using Nesting = std::vector<const Statement*>;

class Outline {
 public:
  Outline(const std::string& path, std::string_view text, const Buffers& buffers);

  const Sources& sources() const { return sources_; }
  const syntax::File& design() const { return files_.front(); }
  const syntax::Tokens& tokens() const { return tokens_; }
  Places& places() { return places_; }

  Nesting nestingAt(std::uint32_t offset) const;

  // Unknown if that file is not one of the design's.
  Span spanOf(const Site& site) const;
  // The statement that declares the name at `name`, in any file, or null.
  const Statement* declaredAt(Span name);
  // The file that a `use` in the design brings in, or noFile.
  FileId fileOf(const Statement& use) const;

  // At file level, the library's too.
  Names all(library::Namespace space);
  const Statement* find(library::Namespace space, const std::string& name);

  // In these, `depth` counts the names that were followed on the way.
  // The values that are in scope, without those at file level.
  Names locals(const Nesting& nesting, int depth = 0);
  // What `a.b.c` names, or null.
  const Statement* resolve(const std::vector<std::string>& path, const Nesting& nesting, int depth = 0);
  // What may follow a dot after an instance, or after an input that holds one.
  Names membersOf(const Statement& owner, int depth = 0);

 private:
  void load(const std::string& path, std::string_view bytes, const Buffers& buffers);
  Names writtenIn(const Statement& instance, int depth);
  const Statement* follow(const Statement& statement, int depth);
  Nesting nestingOf(Span span) const;

  Sources sources_;
  Diagnostics ignored_;
  library::Library library_{sources_};
  Places places_;
  std::deque<syntax::File> files_;
  std::map<std::string, FileId> loaded_;
  std::map<const Statement*, FileId> used_;
  syntax::Tokens tokens_;
};

// The words of `a.b.c` up to the token `last`. Empty if it starts with something else, as `parts[1].c` does.
std::vector<std::string> pathEndingAt(const syntax::Tokens& tokens, std::size_t last);

}  // namespace camc::lsp
