#include "compiler/elaborate/calls/column.h"

#include <array>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/calls/file_units.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/literals.h"
#include "compiler/elaborate/state/limits.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

Value listOfWords(const TableFile& file, const tables::Column& column) {
  if (column.words->size() > maxWordsInColumn) {
    return file.refuse({fmt::format("column `{}` holds {} words, and the limit is {}", column.name,
                                    column.words->size(), maxWordsInColumn),
                        "write numbers in their place, such as 1 and 0"});
  }
  std::vector<Value> words;
  words.reserve(column.words->size());
  for (const std::string& word : *column.words) words.push_back({.sort = Sort::Text, .fromTable = true, .text = word});
  return Value::tuple(std::move(words));
}

Value listOfNumbers(Context& context, const tables::Column& column, const ResolvedUnit& unit, Span span) {
  context.at(span);
  return withUnit(context, fromArray(context, context.builder.data(column.values), Value::number(noNode)), unit, span);
}

}  // namespace

Value callColumn(Context& context, const Expr& call, const Scope* scope) {
  const auto matched = matchArguments(
      context, call,
      {{"file"}, {"name"}, {"unit", true}, {"decimal", true}, {"encoding", true}, {"gaps", true}, {"sheet", true}});
  if (!matched) return {};
  const std::vector<const Expr*>& given = *matched;
  const Expr& name = *given[1];
  const Expr* unit = given[2];
  const FileArguments arguments{
      .file = given[0], .sheet = given[6], .decimal = given[3], .encoding = given[4], .gaps = given[5]};

  TableFile file(context, call, scope);
  const std::array values{evaluate(context, name, scope), file.text(unit, "unit")};
  if (std::optional<Value> unusable = firstUnusable(values)) return *unusable;
  const std::optional<tables::ColumnKey> key = file.keyOf(values[0], name.span, "column");
  if (!key) return {};
  if (std::optional<Value> failure = file.open(arguments)) return *failure;

  const bool wantsNumbers = unit != nullptr || arguments.decimal != nullptr;
  const auto outcome =
      file.table().column(*key, wantsNumbers ? tables::Accept::Numbers : tables::Accept::NumbersOrWords);
  if (const auto* fault = std::get_if<tables::TableFault>(&outcome))
    return file.refuse(*fault, values[0].text, name.span);
  const auto& column = std::get<tables::Column>(outcome);
  file.warn(column.warnings);
  if (column.words) return listOfWords(file, column);
  const std::optional<ResolvedUnit> resolved = unitOfNumbers(
      context, file, {column.name, column.unit, values[1].text, unit != nullptr ? unit->span : call.span});
  return resolved ? listOfNumbers(context, column, *resolved, call.span) : Value();
}

}  // namespace camc::calls
