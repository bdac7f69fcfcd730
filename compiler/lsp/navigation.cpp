#include "compiler/lsp/navigation.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "compiler/lsp/library_copy.h"
#include "compiler/present/reference/pages.h"
#include "compiler/source/syntax/parse.h"

namespace camc::lsp {
namespace {

using enum syntax::TokenKind;

struct Subject {
  Span name;
  const Meaning* meaning = nullptr;
  const Statement* statement = nullptr;
  Span declaration;
};

// A cursor just after the last letter of a name is still on that name.
bool touches(Span span, std::uint32_t offset) { return span.begin <= offset && offset <= span.end; }

// For a name that the compilation did not reach. The tokens around it show which namespace it is in.
const Statement* lookUp(Cursor& cursor, std::size_t at, Span name) {
  using library::Namespace;
  const syntax::Tokens& tokens = cursor.tokens();
  if (tokens.is(at, Units))
    return cursor.names().find(Namespace::Units, std::array{syntax::normalName(tokens.text(name))});
  if (const Statement* own = cursor.declaredAt(name)) return own;
  const std::vector<std::string> path = pathEndingAt(tokens, at);
  if (tokens.is(at + 1, OpenRound)) return cursor.names().find(Namespace::Functions, path);
  const Statement* value = tokens.is(at, Head) ? nullptr : cursor.names().find(Namespace::Values, path);
  return value != nullptr || tokens.is(at - 1, Dot) ? value : cursor.names().find(Namespace::Types, path);
}

std::optional<Subject> subjectAt(Cursor& cursor, const Analysis& analysis) {
  const std::uint32_t offset = cursor.offset();
  const syntax::Tokens& tokens = cursor.tokens();
  for (std::size_t at = tokens.size(); at-- > 0;) {
    if (!tokens.is(at, Word, Target, Head, Units) || !touches(tokens.span(at), offset)) continue;
    Subject subject{tokens.span(at)};
    for (const auto& factor :
         tokens.is(at, Units) ? tokens.units[tokens.list[at].unit].factors : std::vector<syntax::UnitFactor>()) {
      if (touches(factor.name.span, offset)) subject.name = factor.name.span;
    }
    if (auto found = std::ranges::find(analysis.meanings, subject.name.end, &Meaning::end);
        found != analysis.meanings.end()) {
      subject.meaning = &*found;
      subject.declaration = cursor.spanOf(found->declaration);
      subject.statement = cursor.declaredAt(subject.declaration);
    } else if (subject.statement = lookUp(cursor, at, subject.name); subject.statement != nullptr) {
      subject.declaration = subject.statement->name().span;
    }
    return subject;
  }
  return std::nullopt;
}

std::optional<reference::Item> itemOf(Cursor& cursor, const Subject& subject) {
  if (subject.statement == nullptr) {
    for (reference::Item& item : reference::builtInNames()) {
      if (!subject.declaration.known() && item.name == cursor.sources().text(subject.name)) return std::move(item);
    }
    return std::nullopt;
  }
  reference::Item item = reference::describe(cursor.sources(), *subject.statement);
  if (item.sort == reference::Sort::Instance && !cursor.sources().inLibrary(subject.declaration))
    item.declaration = item.type + " " + item.name;
  // The `##` lines above the line that sets a field are the designer's reason for its value.
  Span setting = subject.meaning != nullptr ? cursor.spanOf(subject.meaning->setting) : Span();
  Nesting nesting = cursor.nestingAt(setting.file == subject.name.file ? setting.begin : subject.name.begin);
  bool sets = !nesting.empty() && nesting.back() != subject.statement && !nesting.back()->path.empty() &&
              (nesting.back()->span == setting || nesting.back()->path.back().span == subject.name);
  for (std::string& paragraph : reference::paragraphsOf(sets ? nesting.back()->doc : ""))
    item.paragraphs.push_back(std::move(paragraph));
  return item;
}

std::optional<Location> locate(Cursor& cursor, Span span) {
  if (!span.known()) return std::nullopt;
  const SourceFile& file = cursor.sources().file(span.file);
  std::optional<std::string> path = file.origin == SourceOrigin::Library ? copyOfLibraryFile(file) : file.name;
  if (!path) return std::nullopt;
  return Location{uriOf(*path), cursor.places().range(span)};
}

}  // namespace

std::optional<Hover> hoverAt(Cursor& cursor, const Analysis& analysis) {
  std::optional<Subject> subject = subjectAt(cursor, analysis);
  if (!subject) return std::nullopt;
  reference::Page page;
  if (subject->meaning != nullptr && !subject->meaning->values.empty()) {
    page.emplace_back(reference::Code{fmt::format("{}", fmt::join(subject->meaning->values, "\n"))});
    if (!analysis.finished) page.emplace_back(reference::Paragraph{"Still solving."});
  }
  if (std::optional<reference::Item> item = itemOf(cursor, *subject)) {
    reference::Page brief = reference::briefPage(*item);
    bool repeats = !page.empty() && (item->declaration == item->name ||
                                     std::get<reference::Code>(page.front()).text == item->declaration);
    page.insert(page.end(), brief.begin() + (repeats ? 1 : 0), brief.end());
  }
  if (page.empty()) return std::nullopt;
  return Hover{cursor.places().range(subject->name), std::move(page)};
}

std::optional<Location> definitionAt(Cursor& cursor, const Analysis& analysis) {
  if (Nesting nesting = cursor.nestingAt(cursor.offset()); !nesting.empty() && nesting.back()->usesFile()) {
    const std::string path = cursor.names().pathOf(*nesting.back());
    std::string ignored;
    return cursor.buffers().read(path, ignored) ? std::optional(Location{uriOf(path)}) : std::nullopt;
  }
  std::optional<Subject> subject = subjectAt(cursor, analysis);
  if (!subject) return std::nullopt;
  Span setting = subject->meaning != nullptr ? cursor.spanOf(subject->meaning->setting) : Span();
  return locate(cursor, setting.known() ? setting : subject->declaration);
}

}  // namespace camc::lsp
