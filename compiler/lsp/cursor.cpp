#include "compiler/lsp/cursor.h"

#include "compiler/source/syntax/parse.h"
#include "compiler/source/syntax/tokenize.h"

namespace camc::lsp {

Cursor::Cursor(const std::string& path, std::string_view text, const Buffers& buffers, Point point)
    : buffers_(buffers),
      design_(syntax::addSource(sources_, path, text, SourceOrigin::User, ignored_)),
      places_(sources_, buffers),
      offset_(places_.offset(design_, point)),
      names_(sources_, design_, offset_,
             [&](const std::string& file, std::string& why) { return buffers.read(file, why); }) {
  const std::string& decoded = sources_.file(design_).text;
  tokens_ = syntax::tokenize(decoded, {design_, 0, static_cast<std::uint32_t>(decoded.size())}, ignored_);
}

Nesting Cursor::nestingAt(std::uint32_t offset) const {
  return syntax::nestingAt(names_.model().files.front()->statements, offset);
}

Span Cursor::spanOf(const Site& site) const {
  if (site.file.empty()) return {};
  for (FileId id : names_.model().library->files()) {
    if (site.inLibrary && sources_.file(id).name == site.file) return {id, site.begin, site.end};
  }
  for (const auto& file : names_.model().files) {
    if (identityOf(sources_.file(file->id).name) == identityOf(site.file)) return {file->id, site.begin, site.end};
  }
  return {};
}

const Statement* Cursor::declaredAt(Span name) {
  Nesting nesting;
  for (const auto& file : names_.model().files) {
    if (file->id == name.file) nesting = syntax::nestingAt(file->statements, name.begin);
  }
  library::Library& library = *names_.model().library;
  for (const library::Library::Entry& entry : library.entries()) {
    if (entry.span.file != name.file || name.begin < entry.span.begin || name.begin >= entry.span.end) continue;
    if (const Statement* outermost = library.find(entry.space, entry.name, name.file))
      nesting = syntax::nestingAt({outermost, 1}, name.begin);
  }
  bool declares = !nesting.empty() && !nesting.back()->path.empty() && nesting.back()->name().span == name;
  return declares ? nesting.back() : nullptr;
}

std::vector<std::string> pathEndingAt(const syntax::Tokens& tokens, std::size_t last) {
  using enum syntax::TokenKind;
  std::vector<std::string> path;
  for (std::size_t at = last; tokens.is(at, Word, Target, Head); at -= 2) {
    path.insert(path.begin(), syntax::normalName(tokens.text(at)));
    if (!tokens.is(at - 1, Dot)) return path;
  }
  return {};
}

}  // namespace camc::lsp
