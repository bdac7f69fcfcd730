#include "compiler/elaborate/typing/display.h"

#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/units.h"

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

bool isBareNumber(std::string_view text) {
  return text.find_first_not_of("0123456789._eE-[], ") == std::string_view::npos;
}

void hintFactor(Context& context, Diagnostic& diagnostic, const std::string& text, DimensionId missing) {
  DimensionId inverse = context.dimensions.power(missing, {-1});
  bool divides = context.dimensions.powers(missing).begin()->second.numerator < 0;
  if (!hasName(context, divides ? inverse : missing)) divides = !divides;
  DimensionId factor = divides ? inverse : missing;
  diagnostic.hint(fmt::format("check the formula and its units: `{}` would fit only if {} by {}", text,
                              divides ? "divided" : "multiplied", describe(context, factor)));
}

}  // namespace

UnitId usualUnit(Context& context, DimensionId dimension) {
  if (dimension == plainNumber) return 0;
  if (std::optional<UnitId> known = context.units.usual(dimension)) return *known;
  Within within(context, {});
  if (context.units.isDefining()) return baseUnit(context, dimension);
  UnitId unit = none;
  // If its `->` is of the wrong dimension, the message about that calls this function again, and must get an answer.
  context.units.setUsual(dimension, 0);
  if (hasName(context, dimension) && context.units.declarationOf(dimension)->statement->shownIn) {
    const Declaration& declaration = *context.units.declarationOf(dimension);
    Value sample = Value::number(noNode, dimension);
    unit = showIn(context, sample, *declaration.statement->shownIn, declaration.module->scope,
                  declaration.statement->name().span);
  }
  if (unit == none) unit = baseUnit(context, dimension);
  context.units.setUsual(dimension, unit);
  return unit;
}

UnitId showIn(Context& context, Value& value, const syntax::Unit& unit, const Scope* scope, Span valueSpan) {
  std::optional<ResolvedUnit> resolved = resolveUnit(context, unit, scope);
  if (!resolved || !value.usable()) return none;
  if (value.sort == Sort::Number && (value.anyDimension || value.dimension == resolved->dimension)) {
    value.dimension = resolved->dimension;
    value.anyDimension = false;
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
  context.failMismatch(mismatch, value.sort == Sort::Number ? value.dimension : resolved->dimension,
                       resolved->dimension);
  return none;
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
      return value.items->empty() || !value.items->front().isList() ? "a list of instances or text" : "a list of lists";
    case Sort::Record: return "a group of results";
    case Sort::Error:
    case Sort::Absent: break;
  }
  return "something that has no value";
}

void hintConversion(Context& context, Diagnostic& diagnostic, Span span, DimensionId got, DimensionId wanted) {
  if (context.inLibrary(span)) return;
  model::Dimensions& dimensions = context.dimensions;
  std::string text = context.quote(span);
  DimensionId angle = libraryDimension(context, "Angle");
  DimensionId missing = dimensions.divide(wanted, got);
  UnitId usual = usualUnit(context, wanted);
  std::string unit = context.model.units[usual].text;
  if (got == plainNumber && text.ends_with('%')) {
    diagnostic.hint(fmt::format("a percentage is a plain number: to add it on, multiply by `(1 + {})`", text));
    return;
  }
  if (got == plainNumber && isBareNumber(text)) {
    diagnostic.hint(fmt::format("give it a unit, as in `{} {}`", text, unit));
    return;
  }
  if (text.find(" + ") != std::string::npos || text.find(" - ") != std::string::npos) text = "(" + text + ")";
  bool frequency = got == libraryDimension(context, "Frequency") || wanted == libraryDimension(context, "Frequency");
  bool dropsAngle = missing == dimensions.power(angle, {-1});
  if (missing == angle || dropsAngle) {
    const char* sign = dropsAngle ? "/" : "*";
    diagnostic.hint(
        frequency
            ? fmt::format("angles never convert silently: write `{0} {1} 1 rev` for turns or cycles a second, "
                          "or `{0} {1} 1 rad` for an ω such as sqrt(k / m)",
                          text, sign)
            : fmt::format(
                  "angles never convert silently: formulas such as torque × speed and radius × angle hold in radians, "
                  "so write `{} {} 1 rad`; only a count of turns takes `{} 1 rev`",
                  text, sign, sign));
  } else if (missing == dimensions.power(angle, {-2})) {
    diagnostic.hint("angles never convert silently: divide each angular speed by `1 rad`");
  } else if (missing == libraryDimension(context, "Acceleration")) {
    diagnostic.hint("a mass is not a force: write its weight in `kgf` or `lbf`, or multiply by `9.81 m/s^2`");
  } else if (wanted == plainNumber) {
    UnitId own = usualUnit(context, got);
    diagnostic.hint(
        fmt::format("divide it by a value of the same kind, as in `{} / 1 {}`", text, context.model.units[own].text));
  } else if (got != plainNumber) {
    hintFactor(context, diagnostic, text, missing);
  } else {
    diagnostic.hint(fmt::format("give `{}` a unit where it is defined, such as `{}`", text, unit));
  }
}

}  // namespace camc::typing
