#include "compiler/elaborate/typing/units.h"

#include <cmath>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/typing/dimension_names.h"

namespace camc::typing {

using namespace state;
using namespace lookup;

namespace {

// A literal with its unit cut before factor `index`: "2 mm" and "* width".
std::pair<std::string, std::string> splitBefore(Context& context, const Expr& literal, std::size_t index) {
  const syntax::UnitFactor& factor = literal.unit->factors[index];
  std::string before = context.oneLine({literal.span.file, literal.span.begin, factor.name.span.begin});
  for (std::string_view sign : {"*", "/", "·", "×", "⋅", " "}) {
    if (before.ends_with(sign)) before.resize(before.size() - sign.size());
  }
  return {before, context.oneLine({literal.span.file, factor.name.span.begin, literal.span.end})};
}

Diagnostic unknownUnit(Context& context, const syntax::Unit& unit, std::size_t index, const Scope* scope,
                       const Expr* literal) {
  const syntax::Name& name = unit.factors[index].name;
  for (std::string_view scale : {"°C", "°F", "°С", "℃", "degC", "degF"}) {
    if (name.text != scale) continue;
    return error("offset-unit", name.span, fmt::format("`{}` is an offset scale, and camc has none", name.text))
        .note("twice 20 °C is not 40 °C, so products and sums of such values would be silently wrong")
        .hint("write a temperature or a difference in kelvin: 20 °C is `293.15 K`, and a rise of 20 °C is `20 K`");
  }
  if (name.text == "год") {
    return error("ambiguous-unit", name.span, "`год` is an hour in Ukrainian and a year in Russian")
        .hint("write `h` for an hour or `year` for a year");
  }
  if (literal != nullptr && (name.text == "pi" || findName(context, name.text, scope))) {
    auto [before, after] = splitBefore(context, *literal, index);
    std::string mended = fmt::format("{} {} {}", before, unit.factors[index].divides ? "/" : "*", after);
    return error("name-in-unit", name.span, fmt::format("`{}` is a value, not a unit", name.text))
        .hint(fmt::format("write `{}`", mended))
        .fix(literal->span, mended);
  }
  Diagnostic unknown = error("unknown-unit", name.span, fmt::format("there is no unit `{}`", name.text));
  static const std::map<std::string, std::string> spelledOut{
      {"degree", "deg"},  {"degrees", "deg"}, {"inch", "in"},   {"inches", "in"}, {"sec", "s"},    {"second", "s"},
      {"seconds", "s"},   {"hr", "h"},        {"hrs", "h"},     {"hour", "h"},    {"hours", "h"},  {"minute", "min"},
      {"minutes", "min"}, {"turn", "rev"},    {"turns", "rev"}, {"percent", "%"}, {"mm2", "mm^2"}, {"mm3", "mm^3"},
      {"mm4", "mm^4"},    {"m2", "m^2"},      {"m3", "m^3"},    {"s2", "s^2"},    {"cm2", "cm^2"}, {"gram", "g"},
      {"grams", "g"},     {"kgm", "kg*m"}};
  if (auto usual = spelledOut.find(name.text); usual != spelledOut.end()) {
    return unknown.hint(fmt::format("write `{}`", usual->second)).fix(name.span, usual->second);
  }
  if (name.text == "cycles" || name.text == "cycle")
    return unknown.hint("a count is a plain number: leave the word out");
  if (!suggest(unknown, name, visibleNames(context, *scope->module, library::Namespace::Units))) {
    unknown.hint(fmt::format("a unit of your own is declared as in `unit {} = 25.4 mm`", name.text));
  }
  return unknown;
}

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
  }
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
  resolved.display = context.units.intern(unit.text, resolved.scale);
  return resolved;
}

}  // namespace camc::typing
