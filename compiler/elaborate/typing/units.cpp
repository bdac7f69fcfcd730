#include "compiler/elaborate/typing/units.h"

#include <cmath>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/elaborate/typing/unknown_units.h"

namespace camc::typing {

using namespace state;
using namespace lookup;

namespace {

// `10 mm/m` beside a length `m` has two readings that no dimension check can tell apart.
void refuseTwoReadings(Context& context, const Expr& literal, std::size_t index, const Scope* scope,
                       DimensionId ofFactor, DimensionId whole) {
  const syntax::UnitFactor& factor = literal.unit->factors[index];
  Found found = findName(context, factor.name.text, scope);
  if (!found || context.inLibrary(found.declaration)) return;
  Value value = context.force(*found.cell);
  if (value.sort != Sort::Number || value.dimension == plainNumber) return;
  bool alike = value.dimension == ofFactor;
  if (!alike && hasName(context, whole)) return;
  auto [before, after] = splitBefore(context, literal, index);
  bool bracketed = before.find('(') != std::string::npos && after.find(')') != std::string::npos;
  const char* sign = factor.divides ? "/" : "*";
  std::string message =
      fmt::format("`{}` here could be the unit or your value `{}`", factor.name.text, factor.name.text);
  Diagnostic doubt = alike ? error("unit-or-value", factor.name.span, message)
                           : warning("unit-hides-value", factor.name.span, message + "; it is read as the unit");
  doubt.hint(
      bracketed
          ? fmt::format("for the value, take `{}` out of the unit; for the unit, give the value another name",
                        factor.name.text)
          : fmt::format("for the value write `{0} {1} {2}`; for the unit write `{0} {1} 1 {2}`", before, sign, after));
  context.fail(doubt.label(found.declaration, "the value"));
}

}  // namespace

Value sizeOfUnit(Context& context, const std::string& name, const Scope* scope) {
  return context.force(*findDeclaration(context, *scope->module, library::Namespace::Units, name)->cell);
}

std::optional<ResolvedUnit> resolveUnit(Context& context, const syntax::Unit& unit, const Scope* scope,
                                        const Expr* literal) {
  ResolvedUnit resolved;
  std::vector<DimensionId> ofFactors;
  for (std::size_t i = 0; i < unit.factors.size(); ++i) {
    const syntax::UnitFactor& factor = unit.factors[i];
    Declaration* declaration = findDeclaration(context, *scope->module, library::Namespace::Units, factor.name.text);
    Value size = declaration != nullptr ? context.force(*declaration->cell)
                                        : context.fail(unknownUnit(context, unit, i, scope, literal));
    if (!size.usable()) return std::nullopt;
    context.link(factor.name.span, declaration->statement->name().span);
    double part = std::pow(context.builder[size.node()].value,
                           std::abs(factor.numerator) / static_cast<double>(factor.denominator));
    resolved.scale = factor.numerator < 0 ? resolved.scale / part : resolved.scale * part;
    DimensionId raised = context.dimensions.power(size.dimension, {factor.numerator, factor.denominator});
    resolved.dimension = context.dimensions.multiply(resolved.dimension, raised);
    ofFactors.push_back(size.dimension);
    const bool alone = unit.factors.size() == 1 && factor.numerator == factor.denominator;
    if (alone && declaration->module->isLibrary()) resolved.icePoint = icePointOf(factor.name.text);
  }
  if (resolved.icePoint) resolved.dimension = libraryDimension(context, "TemperaturePoint");
  if (!std::isnormal(resolved.scale)) {
    context.fail(
        error("bad-unit", unit.span, fmt::format("`{}` is too large or too small a unit to compute with", unit.text)));
    return std::nullopt;
  }
  for (std::size_t i = 1; literal != nullptr && !context.inLibrary(unit.span) && i < ofFactors.size(); ++i) {
    context.defer(Checking::Everything,
                  [&context, literal, i, scope, ofFactor = ofFactors[i], whole = resolved.dimension] {
                    refuseTwoReadings(context, *literal, i, scope, ofFactor, whole);
                  });
  }
  resolved.display = context.units.intern(unit.text, resolved.scale, resolved.icePoint);
  return resolved;
}

}  // namespace camc::typing
