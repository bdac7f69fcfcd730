#include "compiler/elaborate/expressions/written_forms.h"

#include <algorithm>

namespace camc::expressions {

using namespace state;

bool isLiteral(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Number:
    case ExprKind::Bool:
    case ExprKind::Text: return true;
    case ExprKind::List:
    case ExprKind::Group:
    case ExprKind::Negate: return std::ranges::all_of(expr.operands, isLiteral);
    case ExprKind::Error:
    case ExprKind::Name:
    case ExprKind::Field:
    case ExprKind::Index:
    case ExprKind::Call:
    case ExprKind::FieldCall:
    case ExprKind::Argument:
    case ExprKind::Not:
    case ExprKind::Binary:
    case ExprKind::Compare:
    case ExprKind::If:
    case ExprKind::Generator:
    case ExprKind::For:
    case ExprKind::Filter:
    case ExprKind::Range: break;
  }
  return false;
}

const Expr& withoutBrackets(const Expr& expr) {
  return expr.kind == ExprKind::Group ? withoutBrackets(expr.operands[0]) : expr;
}

bool isOneEquation(const Expr& expr) {
  const Expr& bare = withoutBrackets(expr);
  return bare.kind == ExprKind::Compare && bare.operators == std::vector{syntax::Operator::Equal};
}

const Expr& withoutListBrackets(const Expr& expr) {
  bool wraps = expr.kind == ExprKind::List && !expr.unit && expr.operands.size() == 1 &&
               expr.operands[0].kind == ExprKind::Generator;
  return wraps ? expr.operands[0] : expr;
}

std::span<const Expr> argumentsOf(const Expr& call) {
  return std::span(call.operands).subspan(call.kind == ExprKind::FieldCall ? 1 : 0);
}

}  // namespace camc::expressions
