#include "compiler/elaborate/calls/native_functions.h"

#include <algorithm>

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/elaborate/typing/types.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

bool hasDimensionVariable(const Statement& declared) {
  return declared.type->product.kind == ExprKind::Name && declared.type->product.name.text == "D";
}

// If only a kernel's first argument has the dimension `D`, then scaling that argument just scales the results of
// dimension `D`. Otherwise they would depend on the unit that it was given in.
bool scalesWithFirst(std::span<const Statement> parameters, std::span<const Statement> results) {
  auto isPlain = [](const Statement& declared) {
    return !declared.type->options.empty() || declared.type->product.kind == ExprKind::Name;
  };
  return hasDimensionVariable(parameters.front()) &&
         std::ranges::none_of(parameters.subspan(1), hasDimensionVariable) &&
         std::ranges::all_of(parameters, isPlain) && std::ranges::all_of(results, isPlain);
}

}  // namespace

Value callKernel(Context& context, const Statement& function, const Scope* scope, const Peers& parameters, Span span) {
  graph::Procedure procedure{.kernel = kernels::findKernel(function.name().text), .listResults = {}};
  if (procedure.kernel == nullptr) return {};
  procedure.onMesh = kernels::estimatesOnMesh(procedure.kernel);
  std::vector<Value> values;
  for (const auto& [parameter, cell] : parameters)
    values.push_back(expectSettled(context, context.force(*cell), span, fmt::format("`{}`", parameter->name().text)));
  if (std::optional<Value> unusable = firstUnusable(values)) return *unusable;
  for (const Value& value : values) {
    if (isPoint(context, value)) return refusePoint(context, value, span, "be counted or fitted");
  }
  context.at(span);
  std::span<const Statement> declared = function.body.empty() ? std::span(&function, 1) : std::span(function.body);
  // Scaling the results instead of the first argument spares a copy of a long column of data.
  const double scale = scalesWithFirst(function.parameters, declared) ? takeOutScale(context, values[0]) : 1;
  std::vector<NodeId> arguments;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const syntax::Type& type = *function.parameters[i].type;
    auto option = std::ranges::find(type.options, values[i].text, [](const syntax::Name& name) { return name.text; });
    arguments.push_back(!type.options.empty()
                            ? context.builder.constant(static_cast<double>(option - type.options.begin()))
                        : type.list ? arrayOf(context, values[i])
                                    : values[i].node());
    procedure.listArguments.push_back(type.list);
  }
  for (const Statement& result : declared) procedure.listResults.push_back(result.type->list);
  NodeId call = context.builder.call(std::move(procedure), std::move(arguments));
  std::vector<Value> results;
  for (const Statement& result : declared) {
    TypeSpec type = resolveType(context, result, scope, parameters, true);
    context.at(span);
    NodeId pick =
        context.builder.make(type.list ? Op::PickList : Op::Pick, {call}, static_cast<std::uint32_t>(results.size()));
    Value value{.sort = type.sort, .dimension = type.dimension.value_or(plainNumber), .nodes = {pick}};
    results.push_back(type.list ? fromArray(context, pick, value) : value);
    if (scale != 1 && hasDimensionVariable(result)) {
      results.back() = elementwise(context, Op::Multiply,
                                   {results.back(), Value::number(context.builder.constant(scale))}, span, value);
    }
    // A result of the first argument's dimension is shown in its unit: lives in hours give a median in hours.
    if (value.dimension != plainNumber && value.dimension == values[0].dimension)
      results.back().written = shownUnitOf(context, values[0]);
  }
  if (function.body.empty()) return results.front();
  return {.sort = Sort::Record, .items = std::make_shared<std::vector<Value>>(std::move(results)), .kernel = &function};
}

}  // namespace camc::calls
