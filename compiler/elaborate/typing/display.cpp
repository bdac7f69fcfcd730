#include "compiler/elaborate/typing/display.h"

#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/frequencies.h"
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
    const syntax::Unit& shownIn = *declaration.statement->shownIn;
    const std::optional<ResolvedUnit> resolved = resolveUnit(context, shownIn, declaration.module->scope);
    if (resolved && resolved->dimension == dimension) {
      unit = resolved->display;
    } else if (resolved) {
      const Diagnostic mismatch = cannotShow(context, Value::number(noNode, dimension),
                                             declaration.statement->name().span, shownIn, resolved->dimension);
      context.failMismatch(mismatch, dimension, resolved->dimension);
    }
  }
  if (unit == none) unit = baseUnit(context, dimension);
  context.units.setUsual(dimension, unit);
  return unit;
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
