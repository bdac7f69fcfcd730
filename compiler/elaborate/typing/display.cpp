#include "compiler/elaborate/typing/display.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/frequencies.h"

namespace camc::typing {

using namespace state;
using namespace lookup;

namespace {

std::string inWords(const std::string& name) {
  std::string words;
  for (char letter : name) {
    bool capital = letter >= 'A' && letter <= 'Z';
    if (capital && !words.empty()) words += ' ';
    words += capital ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return (words.find_first_of("aeiou") == 0 ? "an " : "a ") + words;
}

bool showsUs(const Context& context) { return context.model.display.units == model::UnitSystem::Us; }

// The unit after a `dimension`'s `->`. `none` if it has none, or after an error.
UnitId declaredUnit(Context& context, const Declaration* declaration, DimensionId dimension) {
  if (declaration == nullptr || !declaration->statement->shownIn) return none;
  const syntax::Unit& shownIn = *declaration->statement->shownIn;
  const std::optional<ResolvedUnit> resolved = resolveUnit(context, shownIn, declaration->module->scope);
  if (!resolved) return none;
  if (resolved->dimension == dimension) return resolved->display;
  const Diagnostic mismatch = cannotShow(context, Value::number(noNode, dimension), declaration->statement->name().span,
                                         shownIn, resolved->dimension);
  context.failMismatch(mismatch, dimension, resolved->dimension);
  return none;
}

// Puts the US unit in the place of each factor that has one. False if none has.
bool makeUs(Context& context, std::vector<UnitPower>& factors) {
  bool changed = false;
  for (UnitPower& factor : factors) {
    // Alone, °F would be a point on its scale, so the table has no unit for a difference.
    const bool degree = factor.dimension == libraryDimension(context, "Temperature");
    const DimensionId listed = degree ? libraryDimension(context, "TemperaturePoint") : factor.dimension;
    const UnitId us = declaredUnit(context, context.units.usFor(listed), listed);
    if (us == none) continue;
    factor.text = context.model.units[us].text;
    factor.scale = context.model.units[us].scale;
    changed = true;
  }
  return changed;
}

// A dimension with no name. It is written with a force in place of the mass where that leaves fewer seconds.
UnitId usProduct(Context& context, DimensionId dimension) {
  const double mass = exponentOf(context, dimension, "Mass");
  const double time = exponentOf(context, dimension, "Time");
  const std::optional<Rational> forces =
      std::abs(time + 2 * mass) < std::abs(time) ? model::asRational(mass) : std::nullopt;
  const DimensionId force = libraryDimension(context, "Force");
  if (forces) dimension = context.dimensions.divide(dimension, context.dimensions.power(force, *forces));
  std::vector<UnitPower> factors = inBaseUnits(context, dimension);
  if (forces) factors.insert(factors.begin(), UnitPower{"N", 1, force, *forces});
  makeUs(context, factors);
  return productOfUnits(context, factors);
}

// `shown` is the unit as the library wrote it, after a `->` or a number.
UnitId insteadOfLibraryUnit(Context& context, const syntax::Unit& written, const Scope* scope, DimensionId dimension,
                            UnitId shown) {
  if (!context.units.isUsualChanged() || context.units.isDefining() || dimension == plainNumber) return shown;
  const bool named = hasName(context, dimension);
  if (context.units.usFor(dimension) != nullptr) return usualUnit(context, dimension);
  if (named) {
    // A kind that asks for the usual unit follows the design's choice. One that asks for hours or turns keeps them.
    const Declaration* name = context.units.firstNameOf(dimension);
    const bool isUsual = name != nullptr && name->statement->shownIn && name->statement->shownIn->text == written.text;
    return isUsual ? usualUnit(context, dimension) : shown;
  }
  if (!showsUs(context)) return shown;
  std::vector<UnitPower> factors;
  factors.reserve(written.factors.size());
  for (const syntax::UnitFactor& factor : written.factors) {
    const Value size = sizeOfUnit(context, factor.name.text, scope);
    factors.push_back(
        {factor.name.text, context.builder[size.node()].value, size.dimension, {factor.numerator, factor.denominator}});
  }
  return makeUs(context, factors) ? productOfUnits(context, factors) : shown;
}

}  // namespace

void settleDisplay(Context& context) {
  model::Display& display = context.model.display = context.options.display;
  Module& design = context.symbols.design();
  auto asksForUs = [](const Statement& statement) { return statement.kind == StatementKind::Use && !statement.label; };
  if (!display.units && std::ranges::any_of(design.file->statements, asksForUs)) display.units = model::UnitSystem::Us;
  auto setsUsualUnit = [](const auto& entry) {
    return entry.second->statement->shownIn && !entry.second->statement->type;
  };
  if (showsUs(context) || std::ranges::any_of(design[library::Namespace::Types], setsUsualUnit))
    context.units.markUsualChanged();
}

UnitId usualUnit(Context& context, DimensionId dimension) {
  if (dimension == plainNumber) return 0;
  if (std::optional<UnitId> known = context.units.usual(dimension)) return *known;
  Within within(context, {});
  if (context.units.isDefining()) return productOfUnits(context, inBaseUnits(context, dimension));
  // If its `->` is of the wrong dimension, the message about that calls this function again, and must get an answer.
  context.units.setUsual(dimension, 0);
  const bool named = hasName(context, dimension);
  const Declaration* us = context.units.chosenFor(dimension) == nullptr ? context.units.usFor(dimension) : nullptr;
  UnitId unit = declaredUnit(context, us != nullptr ? us : context.units.declarationOf(dimension), dimension);
  const bool isBase = named && context.units.baseUnit(dimension);
  if (unit == none && showsUs(context) && !isBase && exponentOf(context, dimension, "Current") == 0)
    unit = usProduct(context, dimension);
  if (unit == none) unit = productOfUnits(context, inBaseUnits(context, dimension));
  context.units.setUsual(dimension, unit);
  return unit;
}

std::optional<ResolvedUnit> resolveShownUnit(Context& context, const syntax::Unit& unit, const Scope* scope,
                                             const Expr* literal) {
  std::optional<ResolvedUnit> resolved = resolveUnit(context, unit, scope, literal);
  if (resolved && context.inLibrary(unit.span))
    resolved->display = insteadOfLibraryUnit(context, unit, scope, resolved->dimension, resolved->display);
  return resolved;
}

UnitId usualUnit(Context& context, const Value& value) {
  if (isCircular(context, value)) return context.units.intern("1/s", 1);
  if (value.listUnit.filtered && value.listUnit.unit != none && value.listUnit.dimension == value.dimension)
    return value.listUnit.unit;
  return usualUnit(context, value.dimension);
}

UnitId shownUnit(Context& context, const Value& value) {
  if (value.written != none) return value.written;
  if (value.definition == none) return usualUnit(context, value);
  const std::optional<model::Quantity>& quantity = context.model.definitions[value.definition].quantity;
  return quantity ? quantity->unit : usualUnit(context, value);
}

Diagnostic cannotShow(Context& context, const Value& value, Span valueSpan, const syntax::Unit& unit,
                      DimensionId ofUnit) {
  return error("dimension-mismatch", valueSpan,
               fmt::format("{} cannot be shown in {}", describe(context, value), unit.text))
      .label(valueSpan, describe(context, value))
      .label(unit.span, describe(context, ofUnit));
}

UnitId shownUnitOf(Context& context, const Value& value) {
  if (value.definition == none) return value.written;
  const std::optional<model::Quantity>& quantity = context.model.definitions[value.definition].quantity;
  return quantity ? quantity->unit : none;
}

std::string describe(Context& context, DimensionId dimension) {
  if (dimension == plainNumber) return "a plain number";
  UnitId unit = usualUnit(context, dimension);
  const std::string& text = context.model.units[unit].text;
  if (!hasName(context, dimension)) return "a quantity in " + text;
  return fmt::format("{} ({})", inWords(context.units.declarationOf(dimension)->statement->name().text), text);
}

std::string describe(Context& context, const Value& value) {
  switch (value.sort) {
    case Sort::Number: return describe(context, value.dimension);
    case Sort::Bool: return "a condition (true or false)";
    case Sort::Text: return "text";
    case Sort::Instance: return withArticle(value.instance->origin.statement->head.text);
    case Sort::Picked: {
      if (value.isText()) return value.isList() ? "a list of text" : "text";
      const Alternatives::Group& group = value.among->groups.front();
      const std::string& kind = group.instance != nullptr ? group.instance->origin.statement->head.text
                                                          : group.catalogue->kind->statement->name().text;
      return value.isList() ? "a list of instances" : withArticle(kind);
    }
    case Sort::Tuple:
      if (!value.items->empty() && value.items->front().fromTable) {
        return fmt::format("a column of words, such as \"{}\"", value.items->front().text);
      }
      return value.items->empty() || !value.items->front().isList() ? "a list of instances or text" : "a list of lists";
    case Sort::Record: return "a group of results";
    case Sort::Error:
    case Sort::Absent: break;
  }
  return "something that has no value";
}

}  // namespace camc::typing
