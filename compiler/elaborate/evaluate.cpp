#include "compiler/elaborate/evaluate.h"

#include "compiler/elaborate/calls/dispatch.h"
#include "compiler/elaborate/expressions/conditionals.h"
#include "compiler/elaborate/expressions/generators.h"
#include "compiler/elaborate/expressions/indexing.h"
#include "compiler/elaborate/expressions/literals.h"
#include "compiler/elaborate/expressions/operators.h"
#include "compiler/elaborate/expressions/ranges.h"
#include "compiler/elaborate/expressions/references.h"
#include "compiler/elaborate/statements/instances.h"
#include "compiler/elaborate/statements/members.h"
#include "compiler/elaborate/typing/unit_declarations.h"

namespace camc::elaborate {

using namespace state;
using namespace typing;
using namespace expressions;
using namespace calls;
using namespace statements;

namespace {

Value evaluateExpression(Context& context, const Expr& expr, const Scope* scope) {
  context.spend(expr.span);
  context.at(expr.span);
  switch (expr.kind) {
    case ExprKind::Error: return {};
    case ExprKind::Number: return evaluateNumber(context, expr, scope);
    case ExprKind::Bool: return Value::boolean(context.builder.constant(expr.number));
    case ExprKind::Text: return {.sort = Sort::Text, .text = expr.name.text};
    case ExprKind::Name: return evaluateName(context, expr, scope);
    case ExprKind::List: return evaluateList(context, expr, scope);
    case ExprKind::Group: return evaluate(context, expr.operands[0], scope);
    case ExprKind::Field: return evaluateField(context, expr, scope);
    case ExprKind::Index: return evaluateIndex(context, expr, scope);
    case ExprKind::Call: return evaluateCall(context, expr, scope);
    case ExprKind::FieldCall: return evaluateFieldCall(context, expr, scope);
    case ExprKind::Negate:
    case ExprKind::Not: return evaluateUnary(context, expr, scope);
    case ExprKind::Binary: return evaluateBinary(context, expr, scope);
    case ExprKind::Compare: return evaluateComparison(context, expr, scope);
    case ExprKind::If: return evaluateIf(context, expr, scope);
    case ExprKind::Generator: return buildList(context, expr, scope);
    case ExprKind::Range: return evaluateRange(context, expr, scope);
    // These are read by the call or the generator that holds them.
    case ExprKind::Argument:
    case ExprKind::For:
    case ExprKind::Filter: break;
  }
  return {};
}

}  // namespace

const Recursion& recursion() {
  static constexpr Recursion upperLayers{evaluateExpression, defineMember, defineInstance, defineUnitOrDimension};
  return upperLayers;
}

}  // namespace camc::elaborate
