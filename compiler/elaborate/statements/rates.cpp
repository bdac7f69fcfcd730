#include "compiler/elaborate/statements/rates.h"

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/statements/definitions.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/temperatures.h"

namespace camc::statements {

using namespace state;
using namespace lookup;
using namespace typing;

namespace {

bool startsAtZero(const Member& state) {
  const std::optional<Expr>& start = state.source().statement->value;
  return start && start->kind == ExprKind::Number && start->number == 0;
}

Value rateOf(Context& context, Member& state) {
  const Entry& rate = *state.rate;
  Span span = rate.statement->value->span;
  Span site = context.inLibrary(span) ? siteOf(context, state) : span;
  if (state.rateDefinition == none) {
    state.rateDefinition = context.definitions.add({.path = state.path + "'",
                                                    .span = rate.statement->span,
                                                    .site = site,
                                                    .declaration = rate.name().span,
                                                    .doc = rate.statement->doc,
                                                    .formula = {&*rate.statement->value},
                                                    .owner = state.owner != nullptr ? state.owner->id : none});
  }
  Definition& definition = context.model.definitions[state.rateDefinition];
  Within within(context, context.situation().at(site).recordingIn(&definition.formula.references));
  Value start = context.force(*state.cell);
  Value value = expectPresent(context, evaluate(context, *rate.statement->value, rate.scope), rate.scope, span);
  if (!start.usable()) return start;
  DimensionId wanted =
      context.dimensions.divide(differenceOf(context, start.dimension), libraryDimension(context, "Time"));
  if (start.dimension == plainNumber && value.sort == Sort::Number && !value.anyDimension &&
      value.dimension != wanted) {
    UnitId unit = usualUnit(context, context.dimensions.multiply(value.dimension, libraryDimension(context, "Time")));
    return context.failMismatch(
        error("dimension-mismatch", span,
              fmt::format("`{}` starts as a plain number, but its rate is {}", state.path, describe(context, value)))
            .hint(fmt::format("a rate is its state per time: give the start a unit, as in `{} = {} {}`",
                              state.name().text, startsAtZero(state) ? "0" : "…", context.model.units[unit].text)),
        plainNumber, value.dimension);
  }
  value = expectDimension(context, value, wanted, span,
                          fmt::format("the rate of `{}`, which is {},", state.path, describe(context, start)));
  if (value.usable() &&
      (value.form == Form::Long || (value.nodes.size() != 1 && value.nodes.size() != start.nodes.size()))) {
    return context.fail(error("length-mismatch", span,
                              fmt::format("`{}` needs one rate, or one for each of its elements", state.path)));
  }
  return nameValue(context, value, state.rateDefinition, none);
}

}  // namespace

void giveRate(Context& context, Member& member, const Entry& rate) {
  member.rate = rate;
  member.rateCell = context.cells.add(member.path + "'", rate.statement->span, {},
                                      [&context, &member] { return rateOf(context, member); });
}

Diagnostic rateWithoutStart(const syntax::Name& name) {
  return error("rate-without-start", name.span, fmt::format("`{}` has a rate, but no value to start from", name.text))
      .hint(fmt::format("add one, with its unit, as in `{} = 0 mm`", name.text));
}

}  // namespace camc::statements
