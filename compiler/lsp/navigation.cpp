#include "compiler/lsp/navigation.h"

#include <fmt/format.h>

#include <algorithm>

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

// The cursor may be just behind it.
bool touches(Span span, std::uint32_t offset) { return span.begin <= offset && offset <= span.end; }

const Statement* guess(Outline& outline, std::size_t at, Span name) {
  const syntax::Tokens& tokens = outline.tokens();
  const std::string word = syntax::normalName(tokens.text(name));
  if (tokens.is(at, Units)) return outline.find(library::Namespace::Units, word);
  if (const Statement* own = outline.declaredAt(name)) return own;
  if (tokens.is(at + 1, OpenRound)) return outline.find(library::Namespace::Functions, word);
  const Statement* value =
      tokens.is(at, Head) ? nullptr : outline.resolve(pathEndingAt(tokens, at), outline.nestingAt(name.begin));
  return value != nullptr || tokens.is(at - 1, Dot) ? value : outline.find(library::Namespace::Types, word);
}

std::optional<Subject> subjectAt(Outline& outline, const Analysis& analysis, std::uint32_t offset) {
  const syntax::Tokens& tokens = outline.tokens();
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
      subject.declaration = outline.spanOf(found->declaration);
      subject.statement = outline.declaredAt(subject.declaration);
    } else if (subject.statement = guess(outline, at, subject.name); subject.statement != nullptr) {
      subject.declaration = subject.statement->name().span;
    }
    return subject;
  }
  return std::nullopt;
}

std::optional<reference::Item> itemOf(Outline& outline, const Subject& subject) {
  if (subject.statement == nullptr) {
    for (reference::Item& item : reference::builtInNames()) {
      if (!subject.declaration.known() && item.name == outline.sources().text(subject.name)) return std::move(item);
    }
    return std::nullopt;
  }
  reference::Item item = reference::describe(outline.sources(), *subject.statement);
  if (item.sort == reference::Sort::Instance && !outline.sources().inLibrary(subject.declaration))
    item.declaration = item.type + " " + item.name;
  // The `##` lines above the line that sets a field are the designer's reason for its value.
  Span setting = subject.meaning != nullptr ? outline.spanOf(subject.meaning->setting) : Span();
  Nesting nesting = outline.nestingAt(setting.file == subject.name.file ? setting.begin : subject.name.begin);
  bool sets = !nesting.empty() && nesting.back() != subject.statement && !nesting.back()->path.empty() &&
              (nesting.back()->span == setting || nesting.back()->path.back().span == subject.name);
  for (std::string& paragraph : reference::paragraphsOf(sets ? nesting.back()->doc : ""))
    item.paragraphs.push_back(std::move(paragraph));
  return item;
}

std::optional<Location> locate(Outline& outline, Span span) {
  if (!span.known()) return std::nullopt;
  const SourceFile& file = outline.sources().file(span.file);
  std::optional<std::string> path = file.origin == SourceOrigin::Library ? copyOfLibraryFile(file) : file.name;
  if (!path) return std::nullopt;
  return Location{uriOf(*path), outline.places().range(span)};
}

}  // namespace

std::optional<Hover> hoverAt(Outline& outline, const Analysis& analysis, Point point) {
  std::optional<Subject> subject = subjectAt(outline, analysis, outline.places().offset(outline.design().id, point));
  if (!subject) return std::nullopt;
  reference::Page page;
  if (subject->meaning != nullptr && !subject->meaning->values.empty()) {
    page.emplace_back(reference::Code{fmt::format("{}", fmt::join(subject->meaning->values, "\n"))});
    if (!analysis.finished) page.emplace_back(reference::Paragraph{"Still solving."});
  }
  if (std::optional<reference::Item> item = itemOf(outline, *subject)) {
    reference::Page brief = reference::briefPage(*item);
    bool repeats = !page.empty() && (item->declaration == item->name ||
                                     std::get<reference::Code>(page.front()).text == item->declaration);
    page.insert(page.end(), brief.begin() + (repeats ? 1 : 0), brief.end());
  }
  if (page.empty()) return std::nullopt;
  return Hover{outline.places().range(subject->name), reference::asMarkdown(page)};
}

std::optional<Location> definitionAt(Outline& outline, const Analysis& analysis, Point point) {
  const std::uint32_t offset = outline.places().offset(outline.design().id, point);
  if (Nesting nesting = outline.nestingAt(offset);
      !nesting.empty() && nesting.back()->kind == syntax::StatementKind::Use)
    return locate(outline, {outline.fileOf(*nesting.back())});
  std::optional<Subject> subject = subjectAt(outline, analysis, offset);
  if (!subject) return std::nullopt;
  Span setting = subject->meaning != nullptr ? outline.spanOf(subject->meaning->setting) : Span();
  return locate(outline, setting.known() ? setting : subject->declaration);
}

}  // namespace camc::lsp
