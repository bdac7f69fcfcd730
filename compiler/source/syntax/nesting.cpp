#include "compiler/source/syntax/nesting.h"

namespace camc::syntax {
namespace {

void addStatementsAround(std::span<const Statement> statements, std::uint32_t offset, Nesting& nesting) {
  for (const Statement& statement : statements) {
    if (offset < statement.span.begin || offset >= statement.span.end) continue;
    nesting.push_back(&statement);
    addStatementsAround(statement.parameters, offset, nesting);
    return addStatementsAround(statement.body, offset, nesting);
  }
}

}  // namespace

Nesting nestingAt(std::span<const Statement> statements, std::uint32_t offset) {
  Nesting nesting;
  addStatementsAround(statements, offset, nesting);
  return nesting;
}

}  // namespace camc::syntax
