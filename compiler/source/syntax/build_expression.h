// Converts ANTLR's tree of an expression or a type to the plain tree of tree.h.
#pragma once

#include "compiler/source/syntax/recognizer.h"

namespace camc::syntax {

class ExpressionBuilder {
 public:
  ExpressionBuilder(const Tokens& tokens, Diagnostics& diagnostics) : tokens_(tokens), diagnostics_(diagnostics) {}

  Expr build(Cam::ExpressionContext& rule);
  Expr build(Cam::SourceContext& rule);
  Expr build(Cam::PathContext& rule);
  Type build(Cam::TypeContext& rule);

  Name nameAt(std::size_t token) const;
  Name textAt(std::size_t token) const;
  const Unit& unitAt(std::size_t token) const { return tokens_.units[tokens_.list[token].unit]; }
  Span spanOf(const antlr4::ParserRuleContext& rule) const { return tokens_.span(firstToken(rule), lastToken(rule)); }

 private:
  Expr build(Cam::ConjunctionContext& rule);
  Expr build(Cam::ComparisonContext& rule);
  Expr build(Cam::SumContext& rule);
  Expr build(Cam::ProductContext& rule);
  Expr build(Cam::FactorContext& rule);
  Expr build(Cam::PrimaryContext& rule);
  Expr build(Cam::ArgumentContext& rule);
  Expr build(Cam::TypeProductContext& rule);
  Expr build(Cam::TypeFactorContext& rule);

  template <typename Operand>
  Expr chain(antlr4::ParserRuleContext& rule);
  Expr withSuffix(Expr operand, Cam::SuffixContext& suffix);
  Expr generator(Expr element, Cam::ClausesContext& clauses);
  Expr list(Cam::ListContext& rule);
  Expr number(std::size_t token);
  Expr named(std::size_t token) const;
  Expr field(Expr owner, std::size_t token) const;
  Expr binary(Operator operation, Expr left, Expr right);
  Expr tooLong(const antlr4::ParserRuleContext& rule);
  Expr refuse(const Diagnostic& diagnostic, Span span);

  const Tokens& tokens_;
  Diagnostics& diagnostics_;
  std::size_t links_ = 0;  // operations in the chains that are being built
  std::size_t refusals_ = 0;
};

}  // namespace camc::syntax
