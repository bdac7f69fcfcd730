#include "compiler/source/syntax/build_expression.h"

#include <fmt/format.h>

#include <stdexcept>

#include "compiler/source/syntax/limits.h"
#include "compiler/source/syntax/literals.h"
#include "compiler/source/syntax/misreadings.h"
#include "compiler/source/syntax/mistakes.h"
#include "compiler/source/syntax/parse.h"

namespace camc::syntax {
namespace {

Operator operatorOf(TokenKind kind) {
  switch (kind) {
    case TokenKind::Plus: return Operator::Add;
    case TokenKind::Minus: return Operator::Subtract;
    case TokenKind::Star: return Operator::Multiply;
    case TokenKind::Slash: return Operator::Divide;
    case TokenKind::And: return Operator::And;
    case TokenKind::Or: return Operator::Or;
    case TokenKind::Less: return Operator::Less;
    case TokenKind::LessEqual: return Operator::LessEqual;
    case TokenKind::Greater: return Operator::Greater;
    case TokenKind::GreaterEqual: return Operator::GreaterEqual;
    case TokenKind::Equal: return Operator::Equal;
    case TokenKind::NotEqual: return Operator::NotEqual;
    case TokenKind::Caret: return Operator::Power;
    default: throw std::logic_error("the grammar has an operator that the tree lacks: " + describe(kind));
  }
}

// An initializer list would copy the operands, and with them the whole tree below.
template <typename... Operands>
Expr node(ExprKind kind, Span span, Operands... operands) {
  Expr expr{kind, span};
  expr.operands.reserve(sizeof...(operands));
  (expr.operands.push_back(std::move(operands)), ...);
  return expr;
}

// Counts the operations of a chain such as `a + b + c` against `maxChain`, while the chain is being built.
class Links {
 public:
  Links(std::size_t& total, std::size_t count) : total_(total), count_(count) { total_ += count_; }
  ~Links() { total_ -= count_; }

  bool tooMany() const { return total_ > maxChain; }

 private:
  std::size_t& total_;
  std::size_t count_;
};

}  // namespace

Name ExpressionBuilder::nameAt(std::size_t token) const {
  return {normalName(tokens_.text(token)), tokens_.span(token)};
}

Name ExpressionBuilder::textAt(std::size_t token) const {
  return {textValue(tokens_.text(token)), tokens_.span(token)};
}

Expr ExpressionBuilder::refuse(const Diagnostic& diagnostic, Span span) {
  if (refusals_++ <= maxErrors) diagnostics_.push_back(diagnostic);
  return {ExprKind::Error, span};
}

Expr ExpressionBuilder::tooLong(const antlr4::ParserRuleContext& rule) {
  return refuse(
      error("chain-too-long", spanOf(rule), fmt::format("this has more than {} operations in a row", maxChain))
          .hint("split it into several definitions, or write `sum([a, b, c])`"),
      spanOf(rule));
}

Expr ExpressionBuilder::binary(Operator operation, Expr left, Expr right) {
  const Span span{tokens_.file, left.span.begin, right.span.end};
  Expr expr = node(ExprKind::Binary, span, std::move(left), std::move(right));
  expr.operators = {operation};
  if (const auto refusal = misreadingOf(expr, tokens_)) return refuse(*refusal, span);
  return expr;
}

// operand (operator operand)*, grouped to the left
template <typename Operand>
Expr ExpressionBuilder::chain(antlr4::ParserRuleContext& rule) {
  if (rule.children.size() == 1) return build(childAt<Operand>(rule, 0));
  const Links links(links_, rule.children.size() / 2);
  if (links.tooMany()) return tooLong(rule);
  Expr result = build(childAt<Operand>(rule, 0));
  for (std::size_t i = 1; i < rule.children.size(); i += 2) {
    const Operator operation = operatorOf(tokens_.kind(tokenOf(rule.children[i])));
    result = binary(operation, std::move(result), build(childAt<Operand>(rule, i + 1)));
  }
  return result;
}

Expr ExpressionBuilder::build(Cam::ExpressionContext& rule) {
  if (!tokens_.is(firstToken(rule), TokenKind::If)) return chain<Cam::ConjunctionContext>(rule);
  Expr expr{ExprKind::If, spanOf(rule)};
  for (const std::size_t i : {1, 3, 5}) expr.operands.push_back(build(childAt<Cam::ExpressionContext>(rule, i)));
  return expr;
}

Expr ExpressionBuilder::build(Cam::ConjunctionContext& rule) { return chain<Cam::ComparisonContext>(rule); }
Expr ExpressionBuilder::build(Cam::SumContext& rule) { return chain<Cam::ProductContext>(rule); }
Expr ExpressionBuilder::build(Cam::TypeProductContext& rule) { return chain<Cam::TypeFactorContext>(rule); }
Expr ExpressionBuilder::build(Cam::ProductContext& rule) { return chain<Cam::FactorContext>(rule); }

Expr ExpressionBuilder::build(Cam::ComparisonContext& rule) {
  if (tokens_.is(firstToken(rule), TokenKind::Not)) {
    return node(ExprKind::Not, spanOf(rule), build(childAt<Cam::ComparisonContext>(rule, 1)));
  }
  if (rule.children.size() == 1) return build(childAt<Cam::SumContext>(rule, 0));
  const Links links(links_, rule.children.size() / 2);
  if (links.tooMany()) return tooLong(rule);
  Expr expr = node(ExprKind::Compare, spanOf(rule), build(childAt<Cam::SumContext>(rule, 0)));
  for (std::size_t i = 1; i < rule.children.size(); i += 2) {
    expr.operators.push_back(operatorOf(tokens_.kind(tokenOf(rule.children[i]))));
    expr.operands.push_back(build(childAt<Cam::SumContext>(rule, i + 1)));
  }
  return expr;
}

Expr ExpressionBuilder::build(Cam::FactorContext& rule) {
  if (rule.children.size() == 1) return build(childAt<Cam::PrimaryContext>(rule, 0));
  if (tokens_.is(firstToken(rule), TokenKind::Plus, TokenKind::Minus)) {
    Expr operand = build(childAt<Cam::FactorContext>(rule, 1));
    if (tokens_.is(firstToken(rule), TokenKind::Plus)) return operand;
    return node(ExprKind::Negate, spanOf(rule), std::move(operand));
  }
  const auto suffixes = rule.suffix();
  const Links links(links_, suffixes.size());
  if (links.tooMany()) return tooLong(rule);
  Expr result = build(childAt<Cam::PrimaryContext>(rule, 0));
  for (Cam::SuffixContext* suffix : suffixes) result = withSuffix(std::move(result), *suffix);
  if (auto* exponent = rule.factor()) return binary(Operator::Power, std::move(result), build(*exponent));
  return result;
}

Expr ExpressionBuilder::withSuffix(Expr operand, Cam::SuffixContext& suffix) {
  const std::size_t first = firstToken(suffix);
  if (tokens_.is(first, TokenKind::Superscript)) return binary(Operator::Power, std::move(operand), number(first));
  const Span span{tokens_.file, operand.span.begin, spanOf(suffix).end};
  if (!tokens_.is(first, TokenKind::Dot))
    return node(ExprKind::Index, span, std::move(operand), build(*suffix.expression()));
  Expr expr = field(std::move(operand), first + 1);
  if (auto* arguments = suffix.arguments()) {
    expr.kind = ExprKind::FieldCall;
    expr.span = span;
    for (auto* argument : arguments->argument()) expr.operands.push_back(build(*argument));
  }
  return expr;
}

Expr ExpressionBuilder::field(Expr owner, std::size_t token) const {
  const Span span{tokens_.file, owner.span.begin, tokens_.span(token).end};
  Expr expr = node(ExprKind::Field, span, std::move(owner));
  expr.name = nameAt(token);
  return expr;
}

Expr ExpressionBuilder::named(std::size_t token) const {
  return {.kind = ExprKind::Name, .span = tokens_.span(token), .name = nameAt(token)};
}

Expr ExpressionBuilder::number(std::size_t token) {
  const std::string_view written = tokens_.text(token);
  const Span span = tokens_.span(token);
  const auto value =
      tokens_.is(token, TokenKind::Number) ? numberValue(written) : numberValue(superscriptText(written));
  if (value) return {ExprKind::Number, span, *value};
  return refuse(error("number-out-of-range", span, fmt::format("`{}` is beyond the range of numbers", excerpt(written)))
                    .hint("numbers run from about 1e-308 to 1e308; beyond that, write `0` or `infinity`"),
                span);
}

Expr ExpressionBuilder::build(Cam::PrimaryContext& rule) {
  const std::size_t first = firstToken(rule);
  Expr expr;
  switch (tokens_.kind(first)) {
    case TokenKind::Number: expr = number(first); break;
    case TokenKind::OpenSquare: expr = list(childAt<Cam::ListContext>(rule, 0)); break;
    case TokenKind::OpenRound: expr = node(ExprKind::Group, {}, build(childAt<Cam::ExpressionContext>(rule, 1))); break;
    case TokenKind::Text: expr = {.kind = ExprKind::Text, .name = textAt(first)}; break;
    case TokenKind::True: expr = {.kind = ExprKind::Bool, .number = 1}; break;
    case TokenKind::False: expr = {.kind = ExprKind::Bool, .number = 0}; break;
    default:  // the grammar leaves only a name, or a call
      expr = named(first);
      if (rule.children.size() == 1) break;
      expr.kind = ExprKind::Call;
      for (auto* argument : rule.arguments()->argument()) expr.operands.push_back(build(*argument));
  }
  expr.span = spanOf(rule);
  if (tokens_.is(lastToken(rule), TokenKind::Units)) expr.unit = unitAt(lastToken(rule));
  return expr;
}

Expr ExpressionBuilder::list(Cam::ListContext& rule) {
  Expr expr{ExprKind::List, spanOf(rule)};
  const auto elements = rule.expression();
  expr.operands.reserve(elements.size());
  for (auto* element : elements) {
    expr.operands.push_back(build(*element));
    if (const auto refusal = missingCommaIn(expr.operands.back(), tokens_)) return refuse(*refusal, expr.span);
  }
  if (auto* clauses = rule.clauses()) expr.operands.front() = generator(std::move(expr.operands.front()), *clauses);
  return expr;
}

Expr ExpressionBuilder::build(Cam::ArgumentContext& rule) {
  Expr value = build(*rule.expression());
  if (auto* clauses = rule.clauses()) return generator(std::move(value), *clauses);
  if (!tokens_.is(firstToken(rule), TokenKind::Target)) return value;
  Expr expr = node(ExprKind::Argument, spanOf(rule), std::move(value));
  expr.name = nameAt(firstToken(rule));
  return expr;
}

Expr ExpressionBuilder::generator(Expr element, Cam::ClausesContext& clauses) {
  if (clauses.children.size() > maxNesting) return refuse(tooDeep(spanOf(clauses)), spanOf(clauses));
  const Span span{tokens_.file, element.span.begin, spanOf(clauses).end};
  Expr expr = node(ExprKind::Generator, span, std::move(element));
  for (auto* child : clauses.children) {
    if (auto* loop = dynamic_cast<Cam::LoopContext*>(child)) {
      expr.operands.push_back(node(ExprKind::For, spanOf(*loop), build(*loop->source())));
      expr.operands.back().name = nameAt(tokenOf(loop->WORD()));
    } else {
      auto& filter = *static_cast<Cam::FilterContext*>(child);
      expr.operands.push_back(node(ExprKind::Filter, spanOf(filter), build(*filter.expression())));
    }
  }
  return expr;
}

Expr ExpressionBuilder::build(Cam::SourceContext& rule) {
  const auto parts = rule.expression();
  if (parts.size() == 1) return build(*parts.front());
  Expr expr{ExprKind::Range, spanOf(rule)};
  for (auto* part : parts) expr.operands.push_back(build(*part));
  return expr;
}

Expr ExpressionBuilder::build(Cam::PathContext& rule) {
  if (rule.children.size() / 2 > maxChain) return tooLong(rule);
  Expr result = named(firstToken(rule));
  for (std::size_t at = firstToken(rule) + 2; at <= lastToken(rule); at += 2) result = field(std::move(result), at);
  return result;
}

Expr ExpressionBuilder::build(Cam::TypeFactorContext& rule) {
  const std::size_t first = firstToken(rule);
  Expr base = tokens_.is(first, TokenKind::Number) ? number(first) : named(first);
  if (auto* inner = rule.typeProduct()) {
    base = node(ExprKind::Group, tokens_.span(first, lastToken(*inner) + 1), build(*inner));
  }
  if (auto* exponent = rule.factor()) return binary(Operator::Power, std::move(base), build(*exponent));
  if (auto* exponent = rule.SUPERSCRIPT()) return binary(Operator::Power, std::move(base), number(tokenOf(exponent)));
  return base;
}

Type ExpressionBuilder::build(Cam::TypeContext& rule) {
  Type type{spanOf(rule), tokens_.is(firstToken(rule), TokenKind::OpenSquare)};
  Cam::ElementTypeContext& element = *rule.elementType();
  for (auto* option : element.TEXT()) type.options.push_back(textAt(tokenOf(option)));
  if (auto* product = element.typeProduct()) type.product = build(*product);
  return type;
}

}  // namespace camc::syntax
