#include "compiler/source/syntax/misreadings.h"

#include <fmt/format.h>

#include <cmath>

#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/syntax/literals.h"

namespace camc::syntax {
namespace {

bool isBinary(const Expr& expr, Operator operation) {
  return expr.kind == ExprKind::Binary && expr.operators.front() == operation;
}

bool isBareNumber(const Expr& expr) { return expr.kind == ExprKind::Number && !expr.unit; }
bool isQuantity(const Expr& expr) { return expr.kind == ExprKind::Number && expr.unit; }

const Expr& withoutSign(const Expr& expr) {
  return expr.kind == ExprKind::Negate ? withoutSign(expr.operands.front()) : expr;
}

Span between(const Expr& first, const Expr& last) { return {first.span.file, first.span.begin, last.span.end}; }

std::optional<Diagnostic> fractionWithUnit(const Expr& left, const Expr& right, const Tokens& tokens) {
  const bool inProduct = isBinary(left, Operator::Multiply) || isBinary(left, Operator::Divide);
  const Expr& top = withoutSign(inProduct ? left.operands.back() : left);
  if (!isBareNumber(top) || !isQuantity(right)) return std::nullopt;
  const Span span = between(top, right);
  const std::string& unit = right.unit->text;
  const std::string numerator = excerpt(tokens.text(top.span));
  const double value = top.number / right.number;
  const std::string decimal = fmt::format("{}", value);
  const std::string fraction = std::isfinite(value) && decimal.size() <= 10
                                   ? fmt::format("{} {}", decimal, unit)
                                   : fmt::format("({} {} / {})", numerator, unit, right.number);
  const std::string divisor = fmt::format("({})", tokens.text(right.span));
  Diagnostic diagnostic = error("fraction-with-unit", span,
                                fmt::format("`{}` could be a fraction of a unit, or a division by `{}`",
                                            excerpt(tokens.text(span)), excerpt(tokens.text(right.span))));
  const std::string division = fmt::format("`{} / ({})`", numerator, excerpt(tokens.text(right.span)));
  // No fraction is written over 1, so `2 / 1 rad` can only be a division.
  if (right.number == 1) return diagnostic.hint("write " + division).fix(right.span, divisor);
  return diagnostic.hint(fmt::format("write `{}` or {}", fraction, division))
      .fix(span, fraction)
      .fix(right.span, divisor);
}

std::string exponentText(const Expr& exponent, const Tokens& tokens) {
  const std::string_view written = tokens.text(exponent.span);
  return plainOfSuperscript(unicode::characterAt(written, 0).code) != '\0' ? superscriptText(written)
                                                                           : excerpt(written);
}

Diagnostic loosePower(const Expr& base, const Expr& exponent, const Tokens& tokens) {
  const Span span = between(base, exponent);
  const std::string quantity = excerpt(tokens.text(base.span));
  const std::string power = exponentText(exponent, tokens);
  const std::string whole = fmt::format("({})^{}", quantity, power);
  Diagnostic diagnostic = error("loose-power", span, "this power could be of the unit alone, or of the whole quantity");
  const bool hasExponent = base.unit->text.find('^') != std::string::npos;
  if (!isBareNumber(withoutSign(exponent)) || hasExponent) {
    return diagnostic.hint(fmt::format("write `{}`; a unit's own exponent is a plain number, as in `mm^2`", whole))
        .fix(span, fmt::format("({})^{}", tokens.text(base.span), tokens.text(exponent.span)));
  }
  return diagnostic.hint(fmt::format("write `{}^{}` or `{}`", quantity, power, whole))
      .fix({span.file, base.span.end, span.end}, "^" + power)
      .fix(base.span, fmt::format("({})", tokens.text(base.span)));
}

Diagnostic unitOnExponent(const Expr& base, const Expr& exponent, const Tokens& tokens) {
  const Unit& unit = *withoutSign(exponent).unit;
  const Span span = between(base, exponent);
  const double number = (exponent.kind == ExprKind::Negate ? -1 : 1) * withoutSign(exponent).number;
  const bool powerOfTen = isBareNumber(base) && base.number == 10 && number == std::round(number);
  const std::string meant = powerOfTen ? fmt::format("1e{} {}", number, unit.text)
                                       : fmt::format("({}^{} * 1 {})", tokens.text(base.span), number, unit.text);
  return error("unit-on-exponent", unit.span, fmt::format("`{}` would be the unit of the exponent", excerpt(unit.text)))
      .hint(fmt::format("write `{}`", excerpt(meant)))
      .fix(span, meant);
}

}  // namespace

std::optional<Diagnostic> misreadingOf(const Expr& binary, const Tokens& tokens) {
  const Expr& left = binary.operands.front();
  const Expr& right = binary.operands.back();
  if (isBinary(binary, Operator::Divide)) return fractionWithUnit(left, right, tokens);
  if (!isBinary(binary, Operator::Power)) return std::nullopt;
  if (left.unit && left.kind != ExprKind::Error) return loosePower(left, right, tokens);
  if (isQuantity(withoutSign(right))) return unitOnExponent(left, right, tokens);
  return std::nullopt;
}

std::optional<Diagnostic> missingCommaIn(const Expr& element, const Tokens& tokens) {
  if (!isBinary(element, Operator::Subtract)) return std::nullopt;
  const Expr& left = element.operands.front();
  const Expr& right = element.operands.back();
  if (withoutSign(left).kind != ExprKind::Number || right.kind != ExprKind::Number) return std::nullopt;
  const std::string_view gap = tokens.text({tokens.file, left.span.end, right.span.begin});
  const bool spacedAsSign = (gap.ends_with('-') && gap != "-") || (gap.ends_with("−") && gap != "−");
  if (!spacedAsSign) return std::nullopt;
  return error("missing-comma", element.span, "this could be two elements, or a subtraction")
      .hint(fmt::format("write `{0}, -{1}` or `{0} - {1}`", excerpt(tokens.text(left.span)),
                        excerpt(tokens.text(right.span))))
      .fix({tokens.file, left.span.end, left.span.end}, ",")
      .fix({tokens.file, left.span.end, right.span.begin}, " - ");
}

}  // namespace camc::syntax
