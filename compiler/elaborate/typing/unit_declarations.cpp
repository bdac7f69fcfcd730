#include "compiler/elaborate/typing/unit_declarations.h"

#include <cmath>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/typing/types.h"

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

Value defineDimension(Context& context, Declaration& declaration) {
  const std::optional<syntax::Type>& type = declaration.statement->type;
  std::optional<DimensionId> dimension =
      type ? dimensionOf(context, *type, declaration.module->scope) : context.dimensions.newBase();
  return dimension ? Value::number(noNode, *dimension) : Value();
}

}  // namespace

Value defineUnitOrDimension(Context& context, Declaration& declaration) {
  bool isUnit = declaration.statement->kind == StatementKind::Unit;
  return isUnit ? defineUnit(context, declaration) : defineDimension(context, declaration);
}

}  // namespace camc::typing
