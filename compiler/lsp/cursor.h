// A design as it is being typed, seen from one place in it: its tokens, its trees, and what names mean there.
#pragma once

#include <string>
#include <vector>

#include "compiler/elaborate/inspector.h"
#include "compiler/lsp/analysis.h"
#include "compiler/source/syntax/nesting.h"
#include "compiler/source/syntax/token.h"

namespace camc::lsp {

using syntax::Nesting;
using syntax::Statement;

class Cursor {
 public:
  // `text` takes the place of the buffer at `path`, and must have the same lines.
  Cursor(const std::string& path, std::string_view text, const Buffers& buffers, Point point);

  std::uint32_t offset() const { return offset_; }
  const Sources& sources() const { return sources_; }
  const Buffers& buffers() const { return buffers_; }
  const syntax::Tokens& tokens() const { return tokens_; }
  Places& places() { return places_; }
  elaborate::Inspector& names() { return names_; }

  // In the design itself.
  Nesting nestingAt(std::uint32_t offset) const;

  // Unknown if that file is not one of the design's.
  Span spanOf(const Site& site) const;
  // The statement that declares the name at `name`, in any file, or null.
  const Statement* declaredAt(Span name);

 private:
  const Buffers& buffers_;
  Sources sources_;
  Diagnostics ignored_;
  FileId design_;
  Places places_;
  std::uint32_t offset_;
  elaborate::Inspector names_;
  syntax::Tokens tokens_;
};

// The words of `a.b.c` up to the token `last`. Empty if it starts with something else, as `parts[1].c` does.
std::vector<std::string> pathEndingAt(const syntax::Tokens& tokens, std::size_t last);

}  // namespace camc::lsp
