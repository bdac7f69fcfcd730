#include "compiler/elaborate/typing/unit_declarations.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/typing/conversions.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/elaborate/typing/types.h"
#include "compiler/elaborate/typing/units.h"

namespace camc::typing {

using namespace state;
using namespace lookup;

namespace {

Value evaluateSize(Context& context, const Expr& formula, const Scope* scope) {
  UnitTable::Defining defining(context.units);
  return evaluate(context, formula, scope);
}

Value defineUnit(Context& context, Declaration& declaration) {
  const Statement& statement = *declaration.statement;
  const Scope* scope = declaration.module->scope;
  const syntax::Name& name = statement.name();
  if (statement.value) {
    Value size = evaluateSize(context, *statement.value, scope);
    if (size.sort == Sort::Error) return size;
    if (isPoint(context, size)) return refusePoint(context, size, statement.value->span, "be the size of a unit");
    double scale = size.sort == Sort::Number && !size.isList() ? context.builder.known(size.node()).value_or(0) : 0;
    if (scale > 0 && std::isfinite(scale)) return size;
    return context.fail(
        error("bad-unit", statement.value->span, fmt::format("the unit `{}` must be a positive constant", name.text))
            .hint("as in `unit kgf = 9.80665 N`"));
  }
  std::optional<DimensionId> dimension = statement.type ? dimensionOf(context, *statement.type, scope) : std::nullopt;
  if (!dimension) return {};
  Module& module = *declaration.module;
  Declaration* type = findDeclaration(context, module, library::Namespace::Types, statement.type->product.name.text);
  bool isOwnBase = type != nullptr && type->module->isLibrary() == module.isLibrary() && !type->statement->type;
  if (!isOwnBase || !context.units.addBaseUnit(*dimension, name.text)) {
    return context.fail(error("bad-unit", name.span, fmt::format("`{}` needs a size", name.text))
                            .note("only the first unit of a new base dimension is declared without one")
                            .hint(fmt::format("write `unit {} = …`", name.text)));
  }
  return Value::number(context.builder.constant(1), *dimension);
}

bool hasBaseUnit(Context& context, const std::string& dimension) {
  return std::ranges::any_of(context.symbols.userDeclarations(), [&](const Declaration* other) {
    const Statement& unit = *other->statement;
    return unit.kind == StatementKind::Unit && unit.type && unit.type->product.name.text == dimension;
  });
}

// `dimension Stress -> kgf/mm^2` is the library's own, with another usual unit. Nothing if it is a new base dimension.
std::optional<DimensionId> restated(Context& context, const Declaration& declaration) {
  const Statement& statement = *declaration.statement;
  const std::string& name = statement.name().text;
  if (declaration.module->isLibrary() || !statement.shownIn || hasBaseUnit(context, name)) return std::nullopt;
  Declaration* known = findDeclaration(context, context.symbols.library(), library::Namespace::Types, name);
  if (known == nullptr || known->cell == nullptr) return std::nullopt;
  const DimensionId dimension = context.force(*known->cell).dimension;
  const std::optional<ResolvedUnit> unit = resolveUnit(context, *statement.shownIn, declaration.module->scope);
  if (!unit || unit->dimension == dimension) return dimension;
  Diagnostic ignored =
      warning("usual-unit-ignored", statement.shownIn->span,
              fmt::format("`{}` is not a unit of the library's `{}`, so this line declares a new base dimension",
                          statement.shownIn->text, name));
  if (unit->icePoint) {
    ignored.hint("a scale is the unit of `TemperaturePoint`; a difference is in `K` or `°R`");
  } else if (!hintWeightInUnit(context, ignored, *statement.shownIn, unit->dimension, dimension)) {
    ignored.hint(fmt::format("`camc doc {}` lists its units", name));
  }
  context.fail(ignored);
  return std::nullopt;
}

Value defineDimension(Context& context, Declaration& declaration) {
  const std::optional<syntax::Type>& type = declaration.statement->type;
  if (const std::optional<DimensionId> known = type ? std::nullopt : restated(context, declaration))
    return Value::number(noNode, *known);
  std::optional<DimensionId> dimension =
      type ? dimensionOf(context, *type, declaration.module->scope) : context.dimensions.newBase();
  if (dimension && declaration.module->isLibrary() && declaration.statement->name().text == "TemperaturePoint")
    context.units.setPoints(*dimension);
  return dimension ? Value::number(noNode, *dimension) : Value();
}

}  // namespace

Value defineUnitOrDimension(Context& context, Declaration& declaration) {
  bool isUnit = declaration.statement->kind == StatementKind::Unit;
  return isUnit ? defineUnit(context, declaration) : defineDimension(context, declaration);
}

}  // namespace camc::typing
