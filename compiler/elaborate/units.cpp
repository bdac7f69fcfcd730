#include "compiler/elaborate/units.h"

#include <cmath>

#include "compiler/elaborate/expressions.h"
#include "compiler/elaborate/modules.h"
#include "compiler/elaborate/names.h"
#include "compiler/elaborate/types.h"

namespace camc::elaborate {
namespace {

UnitId intern(Context& context, const std::string& text, double scale) {
  auto [entry, added] =
      context.units.interned.try_emplace({text, scale}, static_cast<UnitId>(context.model.units.size()));
  if (added) context.model.units.push_back({text, scale});
  return entry->second;
}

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

Value defineUnit(Context& context, Declaration& declaration) {
  const Statement& statement = *declaration.statement;
  const Scope* scope = declaration.module->scope;
  const syntax::Name& name = statement.name();
  if (statement.value) {
    ++context.units.defining;
    Value size = evaluate(context, *statement.value, scope);
    --context.units.defining;
    if (size.sort == Sort::Error) return size;
    double scale = size.sort == Sort::Number && !size.isList() ? context.builder.known(size.node()).value_or(0) : 0;
    if (scale > 0 && std::isfinite(scale)) return size;
    return context.fail(
        error("bad-unit", statement.value->span, fmt::format("the unit `{}` must be a positive constant", name.text))
            .hint("as in `unit kgf = 9.80665 N`"));
  }
  std::optional<DimensionId> dimension = statement.type ? dimensionOf(context, *statement.type, scope) : std::nullopt;
  if (!dimension) return {};
  Declaration* own = findOwn(*declaration.module, library::Namespace::Types, statement.type->product.name.text);
  if (own == nullptr || own->statement->type || !context.units.baseUnits.try_emplace(*dimension, name.text).second) {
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

DimensionId libraryDimension(Context& context, const std::string& name) {
  return context.force(*findDeclaration(context, libraryOf(context), library::Namespace::Types, name)->cell).dimension;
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
  resolved.display = intern(context, unit.text, resolved.scale);
  return resolved;
}

UnitId showIn(Context& context, Value& value, const syntax::Unit& unit, const Scope* scope, Span valueSpan) {
  std::optional<ResolvedUnit> resolved = resolveUnit(context, unit, scope);
  if (!resolved || !value.usable()) return none;
  if (value.sort == Sort::Number && (value.wild || value.dimension == resolved->dimension)) {
    value.dimension = resolved->dimension;
    value.wild = false;
    return resolved->display;
  }
  Diagnostic mismatch = error("dimension-mismatch", valueSpan,
                              fmt::format("{} cannot be shown in {}", describe(context, value), unit.text));
  mismatch.label(valueSpan, describe(context, value)).label(unit.span, describe(context, resolved->dimension));
  if (value.sort == Sort::Number) hintConversion(context, mismatch, valueSpan, value.dimension, resolved->dimension);
  if (context.dimensions.divide(value.dimension, resolved->dimension) == libraryDimension(context, "Acceleration")) {
    static const std::map<std::string, std::string> weights{{"kg", "kgf"}, {"lb", "lbf"}, {"g", "gf"}, {"кг", "кгс"}};
    for (const syntax::UnitFactor& factor : unit.factors) {
      auto weight = weights.find(factor.name.text);
      if (weight == weights.end()) continue;
      mismatch.hints = {fmt::format("`{}` is a mass; the force is `{}`", weight->first, weight->second)};
      mismatch.fixes = {{factor.name.span, weight->second}};
    }
  }
  context.fail(mismatch);
  return none;
}

namespace {

void loadNames(Context& context) {
  if (std::exchange(context.units.loaded, true)) return;
  Within within(context, {});
  auto add = [&](Declaration* declaration) {
    if (declaration == nullptr || declaration->cell == nullptr || declaration->cell->state == Cell::State::Working)
      return;
    Value value = context.force(*declaration->cell);
    if (value.usable() && declaration->statement->kind == StatementKind::Dimension) {
      context.units.named.try_emplace(value.dimension, declaration);
    }
  };
  // A user's `dimension` with a unit to show it in goes before the library's table.
  for (const auto& entry : designOf(context)[library::Namespace::Types]) {
    if (entry.second->statement->shownIn) add(entry.second);
  }
  for (const library::Library::Entry& entry : context.model.library->entries()) {
    bool wanted = entry.opening == "dimension" || (entry.opening == "unit" && entry.typed);
    if (wanted) add(findDeclaration(context, libraryOf(context), entry.space, entry.name));
  }
  for (Module& module : context.modules) {
    for (const auto& entry : module[library::Namespace::Types]) add(entry.second);
    for (const auto& entry : module[library::Namespace::Units]) {
      if (entry.second->statement->type) add(entry.second);
    }
  }
}

std::string inBaseUnits(Context& context, DimensionId dimension) {
  std::vector<std::string> above;
  std::vector<std::string> below;
  for (const auto& [base, exponent] : context.dimensions.powers(dimension)) {
    DimensionId id = context.dimensions.base(base);
    auto unit = context.units.baseUnits.find(id);
    auto named = context.units.named.find(id);
    std::string text = unit != context.units.baseUnits.end() ? unit->second
                       : named != context.units.named.end()  ? named->second->statement->name().text
                                                             : "?";
    std::int64_t power = std::abs(exponent.numerator);
    if (exponent.denominator != 1) text += fmt::format("^({}/{})", power, exponent.denominator);
    if (exponent.denominator == 1 && power != 1) text += fmt::format("^{}", power);
    (exponent.numerator > 0 ? above : below).push_back(text);
  }
  std::ranges::sort(above);
  std::ranges::sort(below);
  std::string text = above.empty() ? "1" : fmt::format("{}", fmt::join(above, "*"));
  if (below.empty()) return text;
  return below.size() == 1 ? text + "/" + below[0] : fmt::format("{}/({})", text, fmt::join(below, "*"));
}

}  // namespace

bool hasName(Context& context, DimensionId dimension) {
  loadNames(context);
  return dimension == plainNumber || context.units.named.contains(dimension);
}

UnitId usualUnit(Context& context, DimensionId dimension) {
  if (dimension == plainNumber) return 0;
  if (auto known = context.units.usual.find(dimension); known != context.units.usual.end()) return known->second;
  if (context.units.defining > 0) {
    loadNames(context);
    return intern(context, inBaseUnits(context, dimension), 1);
  }
  UnitId unit = none;
  context.units.usual[dimension] = 0;  // a mistaken `->` is described by way of this function
  if (hasName(context, dimension) && context.units.named[dimension]->statement->shownIn) {
    const Declaration& declaration = *context.units.named[dimension];
    Value sample = Value::number(noNode, dimension);
    Within within(context, {});
    unit = showIn(context, sample, *declaration.statement->shownIn, declaration.module->scope,
                  declaration.statement->name().span);
  }
  return context.units.usual[dimension] = unit != none ? unit : intern(context, inBaseUnits(context, dimension), 1);
}

}  // namespace camc::elaborate
