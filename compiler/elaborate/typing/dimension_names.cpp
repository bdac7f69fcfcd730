#include "compiler/elaborate/typing/dimension_names.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/lookup/declarations.h"

namespace camc::typing {

using namespace state;
using namespace lookup;

namespace {

void loadNames(Context& context) {
  if (!context.units.startLoadingNames()) return;
  Within within(context, {});
  auto add = [&](Declaration* declaration) {
    if (declaration == nullptr || declaration->cell == nullptr || declaration->cell->state == Cell::State::Working)
      return;
    Value value = context.force(*declaration->cell);
    if (value.usable() && declaration->statement->kind == StatementKind::Dimension) {
      context.units.addName(value.dimension, *declaration);
    }
  };
  // A user's `dimension` with a unit to show it in goes before the library's table.
  for (const auto& entry : context.symbols.design()[library::Namespace::Types]) {
    if (entry.second->statement->shownIn) add(entry.second);
  }
  for (const library::Library::Entry& entry : context.model.library->entries()) {
    bool wanted = entry.opening == "dimension" || (entry.opening == "unit" && entry.typed);
    if (wanted) add(findDeclaration(context, context.symbols.libraryFile(entry.span.file), entry.space, entry.name));
  }
  for (Module* module : context.symbols.files()) {
    for (const auto& entry : (*module)[library::Namespace::Types]) add(entry.second);
    for (const auto& entry : (*module)[library::Namespace::Units]) {
      if (entry.second->statement->type) add(entry.second);
    }
  }
}

std::string inBaseUnits(Context& context, DimensionId dimension) {
  std::vector<std::string> above;
  std::vector<std::string> below;
  for (const auto& [base, exponent] : context.dimensions.powers(dimension)) {
    DimensionId id = context.dimensions.base(base);
    const Declaration* named = context.units.declarationOf(id);
    std::string text = context.units.baseUnit(id).value_or(named != nullptr ? named->statement->name().text : "?");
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

UnitId baseUnit(Context& context, DimensionId dimension) {
  loadNames(context);
  return context.units.intern(inBaseUnits(context, dimension), 1);
}

}  // namespace camc::typing
