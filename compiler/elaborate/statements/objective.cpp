#include "compiler/elaborate/statements/objective.h"

#include "compiler/elaborate/statements/definitions.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"

namespace camc::statements {

using namespace state;
using namespace typing;

void setObjective(Context& context, const Statement& statement, const Scope* scope) {
  Span span = statement.value->span;
  const char* what = "what is to be least or greatest";
  model::Formula formula{&*statement.value};
  Value value = evaluateFormula(context, formula, scope);
  value = expectSingle(context, expectNumber(context, value, span, what), span, what);
  std::optional<model::Objective>& objective = context.model.objective;
  if (objective && !context.inTrial()) {
    context.fail(
        error("two-objectives", context.situation().site, "a design can have only one `minimize` or `maximize`")
            .label(objective->span, "the other")
            .hint("turn one into a `check`, or minimize a weighted sum"));
  } else if (value.usable() && !context.inTrial()) {
    UnitId unit = value.definition != none ? context.builder[value.node()].unit : usualUnit(context, value.dimension);
    objective = {value.node(),
                 statement.kind == StatementKind::Maximize,
                 context.situation().site,
                 context.quote(span),
                 unit,
                 std::move(formula)};
  }
}

}  // namespace camc::statements
