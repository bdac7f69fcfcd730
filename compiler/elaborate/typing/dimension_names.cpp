#include "compiler/elaborate/typing/dimension_names.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/lookup/declarations.h"

namespace camc::typing {

using namespace state;
using namespace lookup;

namespace {

// Nothing for a kind, a unit, or a dimension that is broken or is being worked out.
std::optional<DimensionId> dimensionDeclared(Context& context, Declaration* declaration) {
  if (declaration == nullptr || declaration->cell == nullptr || declaration->cell->state == Cell::State::Working)
    return std::nullopt;
  const Value value = context.force(*declaration->cell);
  if (!value.usable() || declaration->statement->kind != StatementKind::Dimension) return std::nullopt;
  return value.dimension;
}

// The library's private dimensions name nothing: they are its table of US units.
void loadLibraryNames(Context& context) {
  const bool us = context.model.display.units == model::UnitSystem::Us;
  for (const library::Library::Entry& entry : context.model.library->entries()) {
    const bool ofUs = library::isPrivate(entry.name);
    if (entry.opening == "dimension" ? ofUs && !us : entry.opening != "unit" || !entry.typed) continue;
    Declaration* declaration =
        findDeclaration(context, context.symbols.libraryFile(entry.span.file), entry.space, entry.name);
    const std::optional<DimensionId> dimension = dimensionDeclared(context, declaration);
    if (dimension && ofUs) context.units.addUs(*dimension, *declaration);
    if (dimension && !ofUs) context.units.addName(*dimension, *declaration);
  }
}

void choose(Context& context, DimensionId dimension, const Declaration& declaration) {
  const Statement& first = *context.units.addChosen(dimension, declaration).statement;
  const Statement& own = *declaration.statement;
  if (first.shownIn->text == own.shownIn->text || (first.type && own.type)) return;
  context.fail(warning("usual-unit-ignored", own.span,
                       fmt::format("`{}` and `{}` are one dimension, and its values are shown in `{}`", own.name().text,
                                   first.name().text, first.shownIn->text))
                   .label(first.span, "this one counts")
                   .hint(fmt::format("remove one, and end a value's own line with `-> {}`", own.shownIn->text)));
}

void loadOwnNames(Context& context) {
  for (const auto& [name, declaration] : context.symbols.design()[library::Namespace::Types]) {
    if (!declaration->statement->shownIn) continue;
    if (const auto dimension = dimensionDeclared(context, declaration)) choose(context, *dimension, *declaration);
  }
  for (Module* module : context.symbols.files()) {
    for (const auto& [name, declaration] : (*module)[library::Namespace::Types]) {
      if (const auto dimension = dimensionDeclared(context, declaration))
        context.units.addName(*dimension, *declaration);
    }
    for (const auto& [name, declaration] : (*module)[library::Namespace::Units]) {
      if (declaration->statement->type) dimensionDeclared(context, declaration);
    }
  }
}

// A user's `dimension` may need the unit after its `->`, so those wait until no unit is being defined.
void loadNames(Context& context) {
  if (context.units.startLoadingLibraryNames()) {
    Within within(context, {});
    loadLibraryNames(context);
  }
  if (!context.units.isDefining() && context.units.startLoadingOwnNames()) {
    Within within(context, {});
    loadOwnNames(context);
  }
}

}  // namespace

DimensionId libraryDimension(Context& context, const std::string& name) {
  return context.force(*findDeclaration(context, context.symbols.library(), library::Namespace::Types, name)->cell)
      .dimension;
}

double exponentOf(Context& context, DimensionId dimension, const std::string& base) {
  if (dimension == plainNumber) return 0;
  const DimensionId wanted = libraryDimension(context, base);
  for (const auto& [number, exponent] : context.dimensions.powers(dimension)) {
    if (context.dimensions.base(number) == wanted)
      return static_cast<double>(exponent.numerator) / static_cast<double>(exponent.denominator);
  }
  return 0;
}

bool hasName(Context& context, DimensionId dimension) {
  loadNames(context);
  return dimension == plainNumber || context.units.declarationOf(dimension) != nullptr;
}

std::vector<UnitPower> inBaseUnits(Context& context, DimensionId dimension) {
  loadNames(context);
  std::vector<UnitPower> factors;
  for (const auto& [base, exponent] : context.dimensions.powers(dimension)) {
    const DimensionId id = context.dimensions.base(base);
    const Declaration* named = context.units.declarationOf(id);
    factors.push_back(
        {context.units.baseUnit(id).value_or(named != nullptr ? named->statement->name().text : "?"), 1, id, exponent});
  }
  std::ranges::sort(factors, {}, &UnitPower::text);
  return factors;
}

UnitId productOfUnits(Context& context, const std::vector<UnitPower>& factors) {
  std::vector<std::string> above;
  std::vector<std::string> below;
  double scale = 1;
  for (const UnitPower& factor : factors) {
    const auto [numerator, denominator] = factor.exponent;
    if (numerator == 0) continue;
    std::string text = factor.text;
    const std::int64_t power = std::abs(numerator);
    const bool bare = denominator == 1 && power == 1;
    if (text.find_first_of("*/^") != std::string::npos) text.insert(0, "(").append(")");
    if (denominator != 1) text += fmt::format("^({}/{})", power, denominator);
    if (denominator == 1 && !bare) text += fmt::format("^{}", power);
    (numerator > 0 ? above : below).push_back(text);
    scale *= std::pow(factor.scale, static_cast<double>(numerator) / static_cast<double>(denominator));
  }
  std::string text = above.empty() ? "1" : fmt::format("{}", fmt::join(above, "*"));
  if (!below.empty()) text += below.size() == 1 ? "/" + below[0] : fmt::format("/({})", fmt::join(below, "*"));
  return context.units.intern(text, scale);
}

}  // namespace camc::typing
