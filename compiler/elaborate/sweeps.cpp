#include "compiler/elaborate/sweeps.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/expressions.h"
#include "compiler/elaborate/generators.h"
#include "compiler/elaborate/instances.h"
#include "compiler/elaborate/limits.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/modules.h"
#include "compiler/elaborate/names.h"
#include "compiler/elaborate/placement.h"
#include "compiler/elaborate/statements.h"
#include "compiler/elaborate/types.h"
#include "compiler/elaborate/units.h"

namespace camc::elaborate {
namespace {

constexpr const char* varied = "what `vary` goes through";

struct Variation {
  Axis axis;
  Value like;  // of the numbers; unusable after an error
  std::vector<Value> choices;
};

std::string pathOf(const Statement& statement) {
  std::string path;
  for (const syntax::Name& name : statement.path) path += (path.empty() ? "" : ".") + name.text;
  return path;
}

void readRange(Context& context, const Expr& source, const Scope* scope, Variation& variation) {
  Range range = evaluateSteps(context, source, scope);
  if (!need(context, range.from, scope, source.span).usable()) return;
  if (context.builder.known(range.step.node()) == 0) {
    context.fail(error("bad-range", source.span, "the step of a range cannot be zero"));
    return;
  }
  std::optional<double> count = expectConstant(context, Value::number(range.count), source.span, varied);
  if (!count) return;
  Axis& axis = variation.axis;
  axis.count = static_cast<std::uint64_t>(std::min(*count, 2 * maxSweepRows));
  axis.from = context.builder[range.from.node()].value;
  axis.to = context.builder[range.to.node()].value;
  axis.step = context.builder[range.step.node()].value;
  variation.like = range.from;
  if (variation.like.written == none) variation.like.written = range.to.written;
}

void readList(Context& context, const Expr& source, const Scope* scope, Variation& variation) {
  Value list = need(context, evaluate(context, source, scope), scope, source.span);
  if (!list.usable()) return;
  Axis& axis = variation.axis;
  if (list.sort == Sort::Number) {
    std::optional<std::span<const double>> numbers = context.builder.knownList(arrayOf(context, list));
    if (!numbers || !std::ranges::all_of(*numbers, [](double number) { return std::isfinite(number); })) {
      context.fail(
          error("not-constant", source.span, fmt::format("{} must be finite constants, known before solving", varied)));
      return;
    }
    axis.values.assign(numbers->begin(), numbers->end());
    axis.count = axis.values.size();
    variation.like = list;
    return;
  }
  variation.choices = itemsOf(context, list).value_or(std::vector<Value>());
  for (const Value& choice : variation.choices) {
    std::size_t i = axis.choices.size();
    bool written = source.kind == ExprKind::List && source.operands.size() == variation.choices.size() &&
                   source.operands[0].kind != ExprKind::Generator;
    axis.choices.push_back(choice.sort == Sort::Text       ? choice.text
                           : choice.sort == Sort::Instance ? choice.instance->path
                           : written                       ? context.oneLine(source.operands[i].span)
                                                           : std::to_string(i + 1));
  }
  axis.count = axis.choices.size();
  variation.like = list;
}

Variation readVariation(Context& context, const Statement& vary, const Scope* scope) {
  Variation variation{.axis = {.path = pathOf(vary)}};
  (vary.value->kind == ExprKind::Range ? readRange : readList)(context, *vary.value, scope, variation);
  if (variation.like.usable() && variation.axis.count == 0) {
    variation.like = context.fail(error("bad-range", vary.value->span, fmt::format("{} is empty", varied))
                                      .hint("a falling range needs a negative step"));
  }
  if (variation.like.sort == Sort::Number) {
    variation.axis.unit =
        variation.like.written != none ? variation.like.written : usualUnit(context, variation.like.dimension);
  }
  return variation;
}

// A sweep that does not run now should not hold a surprise for later.
Axis checkVary(Context& context, const Statement& vary, const Scope* scope) {
  Variation variation = readVariation(context, vary, scope);
  Member* member = followPath(context, vary.path, scope);
  Value present = member != nullptr ? context.force(*member->cell) : Value();
  if (present.sort == Sort::Number && !present.wild && variation.like.sort == Sort::Number) {
    conform(context, variation.like, {.sort = Sort::Number, .list = true, .dimension = present.dimension},
            {member->path, vary.value->span});
  }
  return variation.axis;
}

void addColumns(Context& context, const Statement& show, const Scope* scope, Sweep& sweep) {
  for (const syntax::Item& item : show.items) {
    DefinitionId id = definitionFor(context, item, scope);
    if (id == none) continue;
    const Value& value = context.values[id];
    if (!value.inGraph() || value.form == Form::Long) {
      context.fail(
          error("wrong-type", item.value.span, "a sweep shows numbers, conditions and lists of at most 32 of them")
              .hint("reduce a long list with `max`, `sum` or the like"));
    }
    sweep.columns.push_back(id);
  }
}

}  // namespace

void activateSweep(Context& context) {
  Module& design = designOf(context);
  for (const Statement& sweep : design.file->statements) {
    const std::optional<std::string>& wanted = context.options.sweep;
    if (sweep.kind != StatementKind::Sweep || !wanted || (!wanted->empty() && sweep.name().text != *wanted)) continue;
    context.activeSweep = &sweep;
    for (const Statement& vary : sweep.body) {
      if (vary.kind == StatementKind::Vary)
        route(context, {.statement = &vary, .scope = design.scope, .overrides = true});
    }
    return;
  }
}

Value variedValue(Context& context, const Statement& vary, const Scope* scope) {
  // A copy made by `like` takes the same values in step.
  if (auto known = context.varied.find(&vary); known != context.varied.end()) return known->second;
  Variation variation = readVariation(context, vary, scope);
  Value value = variation.like;
  if (!value.usable()) return value;
  if (value.sort == Sort::Number) {
    context.at(vary.span);
    variation.axis.variable = static_cast<std::uint32_t>(context.model.variables.size());
    value = value.with(context.builder.variable(Op::Parameter, variation.axis.variable));
    value.written = variation.axis.unit;
    context.builder.setUnit(value.node(), value.written);
    context.model.variables.push_back(
        {VariableKind::Parameter, variation.axis.path, vary.span, value.node(), variation.axis.unit});
  } else {
    auto isVary = [](const Statement& statement) { return statement.kind == StatementKind::Vary; };
    auto number = static_cast<std::size_t>(std::count_if(context.activeSweep->body.data(), &vary, isVary));
    value = variation.choices[number < context.options.choices.size() ? context.options.choices[number] : 0];
  }
  context.axes[&vary] = std::move(variation.axis);
  return context.varied[&vary] = value;
}

void addSweep(Context& context, const Statement& statement) {
  const Scope* scope = designOf(context).scope;
  Sweep sweep{statement.name().text, statement.name().span, statement.doc};
  bool active = &statement == context.activeSweep;
  std::map<std::string, Span> paths;
  double rows = 1;
  for (const Statement& inner : statement.body) {
    Within within(context, {.site = inner.span});
    if (!isInPlace(context, inner, Place::Sweep)) continue;
    if (inner.kind == StatementKind::Vary) {
      auto [first, added] = paths.try_emplace(pathOf(inner), inner.path.back().span);
      if (!added) context.fail(definedTwice(first->first, inner.path.back().span, first->second));
      if (active) variedValue(context, inner, scope);
      sweep.axes.push_back(active ? context.axes[&inner] : checkVary(context, inner, scope));
      rows *= static_cast<double>(sweep.axes.back().count);
    } else if (inner.kind == StatementKind::Show && active) {
      addColumns(context, inner, scope, sweep);
    } else {
      for (const syntax::Item& item : inner.items) evaluate(context, item.value, scope);
    }
  }
  if (statement.body.empty() ||
      (paths.empty() && std::ranges::count(statement.body, StatementKind::Error, &Statement::kind) == 0)) {
    context.fail(error("bad-sweep", sweep.span, fmt::format("`{}` varies nothing", sweep.name))
                     .hint("add a line such as `vary speed in 200 rpm .. 400 rpm step 10 rpm`"));
  } else if (rows > maxSweepRows) {
    context.fail(error("bad-sweep", sweep.span, fmt::format("`{}` has more than 1e12 rows", sweep.name))
                     .hint("take larger steps"));
  }
  auto first = std::ranges::find(context.model.sweeps, sweep.name, &Sweep::name);
  if (first != context.model.sweeps.end()) context.fail(definedTwice(sweep.name, sweep.span, first->span));
  context.model.sweeps.push_back(std::move(sweep));
}

}  // namespace camc::elaborate
