// Units and dimensions as the library and the user declare them, and the words for them in messages.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

struct ResolvedUnit {
  double scale = 1;
  DimensionId dimension = plainNumber;
  UnitId display = 0;
};

Value defineUnit(Context& context, Declaration& declaration);
Value defineDimension(Context& context, Declaration& declaration);

// One of the library's own dimensions, which the core functions need.
DimensionId libraryDimension(Context& context, const std::string& name);

// `literal` is the number or list that the unit follows, if any. Nothing after an error.
std::optional<ResolvedUnit> resolveUnit(Context& context, const syntax::Unit& unit, const Scope* scope,
                                        const Expr* literal = nullptr);

// Checks that `value` can be shown in `unit`; a zero takes its dimension from it. `none` after an error.
UnitId showIn(Context& context, Value& value, const syntax::Unit& unit, const Scope* scope, Span valueSpan);

// From the table of engineers' units.
UnitId usualUnit(Context& context, DimensionId dimension);
bool hasName(Context& context, DimensionId dimension);

// "an `element`".
std::string withArticle(const std::string& kind);

// "a force (N)", "a `material`".
std::string describe(Context& context, DimensionId dimension);
std::string describe(Context& context, const Value& value);

// What would turn the expression at `span` from `got` into `wanted`, where that can be told.
void hintConversion(Context& context, Diagnostic& diagnostic, Span span, DimensionId got, DimensionId wanted);

}  // namespace camc::elaborate
