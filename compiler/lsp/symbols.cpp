#include "compiler/lsp/symbols.h"

#include "compiler/source/syntax/documentation.h"
#include "compiler/source/syntax/parse.h"

namespace camc::lsp {
namespace {

// Nothing for a statement that declares no name. A value in an instance's block only sets one.
std::optional<SymbolKind> symbolKindOf(const syntax::Statement& statement, const syntax::Statement* container) {
  using enum syntax::StatementKind;
  if (statement.path.size() != 1) return std::nullopt;
  switch (statement.kind) {
    case Define:
    case Random:
    case Input:
      if (container == nullptr) return SymbolKind::Variable;
      return container->kind == Kind ? std::optional(SymbolKind::Field) : std::nullopt;
    case Function:
    case Native: return container == nullptr ? SymbolKind::Function : SymbolKind::Method;
    case Kind: return SymbolKind::Class;
    case Instance: return SymbolKind::Object;
    case Unit: return SymbolKind::Constant;
    case Dimension: return SymbolKind::Type;
    case Sweep: return SymbolKind::Namespace;
    case Error:
    case Rate:
    case Where:
    case Require:
    case Check:
    case Minimize:
    case Maximize:
    case Show:
    case Use:
    case Vary:
    case Plot:
    case Mark: break;
  }
  return std::nullopt;
}

void addSymbols(const std::vector<syntax::Statement>& statements, const syntax::Statement* container, Places& places,
                std::vector<Symbol>& symbols) {
  for (const syntax::Statement& statement : statements) {
    const std::optional<SymbolKind> kind = symbolKindOf(statement, container);
    if (!kind) continue;
    symbols.push_back({statement.name().text, *kind, container != nullptr ? container->name().text : "",
                       places.range(statement.span)});
    addSymbols(statement.body, &statement, places, symbols);
  }
}

}  // namespace

std::vector<Symbol> symbolsOf(const std::string& path, const Buffers& buffers) {
  Sources sources;
  Diagnostics ignored;
  const FileId file = syntax::addSource(sources, path, *buffers.find(path), SourceOrigin::User, ignored);
  Places places(sources, buffers);
  std::vector<Symbol> symbols;
  const syntax::File tree = syntax::parse(sources, file, ignored);
  addSymbols(tree.statements, nullptr, places, symbols);
  for (const syntax::Section& section : syntax::sectionsOf(tree, sources.file(file).text))
    symbols.push_back({section.title, SymbolKind::Namespace, "", places.range(section.span)});
  return symbols;
}

}  // namespace camc::lsp
