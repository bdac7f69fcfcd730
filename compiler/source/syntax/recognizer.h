// Runs the generated parser over our tokens, one file-level statement at a time, so that ANTLR's bulky tree never holds
// more than that. ANTLR neither reports nor repairs: an error goes to mistakes.h, and its statement is skipped.
#pragma once

#include <Cam.h>

#include <memory>

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/syntax/token.h"

namespace camc::syntax {

using grammar::Cam;

class Recognizer {
 public:
  Recognizer(const Tokens& tokens, Diagnostics& diagnostics);
  ~Recognizer();

  // The statement whose Begin is at `at`, valid until the next call. A statement in it that is broken has an
  // `exception`.
  Cam::StatementContext& statementAt(std::size_t at);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Indices into our tokens.
inline std::size_t firstToken(const antlr4::ParserRuleContext& rule) { return rule.start->getTokenIndex(); }
inline std::size_t lastToken(const antlr4::ParserRuleContext& rule) { return rule.stop->getTokenIndex(); }
inline std::size_t tokenOf(antlr4::tree::ParseTree* leaf) {
  return static_cast<antlr4::tree::TerminalNode*>(leaf)->getSymbol()->getTokenIndex();
}

// A child whose place the grammar fixes. The generated accessors search and allocate.
template <typename Rule>
Rule& childAt(const antlr4::ParserRuleContext& rule, std::size_t index) {
  return *static_cast<Rule*>(rule.children[index]);
}

}  // namespace camc::syntax
