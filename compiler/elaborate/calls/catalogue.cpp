#include "compiler/elaborate/calls/catalogue.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/calls/file_units.h"
#include "compiler/elaborate/expressions/alternatives.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/types.h"

namespace camc::calls {

using namespace state;
using namespace lookup;
using namespace typing;
using namespace expressions;

namespace {

// The kind in the type of the value that is being defined, as in `stock: [wire] = …`.
Declaration* kindOfRows(Context& context, const Expr& call) {
  const Member* member = context.situation().member;
  for (const Entry* entry :
       member != nullptr ? std::vector{&member->source(), &member->declared} : std::vector<const Entry*>()) {
    const std::optional<syntax::Type>& type = entry->statement->type;
    if (!type || !type->list || type->product.kind != ExprKind::Name) continue;
    TypeSpec spec = resolveType(context, *entry->statement, entry->scope, {}, false);
    if (spec.sort == Sort::Error) return nullptr;
    if (spec.sort == Sort::Instance)
      return findDeclaration(context, *entry->scope->module, library::Namespace::Types, type->product.name.text);
  }
  context.fail(
      error("wrong-type", call.span, "`rows` needs to be told what kind each row is")
          .hint(fmt::format("give it a line with a type, `stock: [KIND] = {}`, where the kind has an input for "
                            "each column that you need",
                            context.quote(call.span))));
  return nullptr;
}

std::optional<double> truthOf(std::string text) {
  std::ranges::transform(text, text.begin(), [](unsigned char letter) { return std::tolower(letter); });
  if (text == "true" || text == "yes" || text == "1") return 1;
  if (text == "false" || text == "no" || text == "0") return 0;
  return std::nullopt;
}

class CatalogueReader {
 public:
  CatalogueReader(Context& context, const Expr& call, const Scope* scope, const TableFile& file,
                  const tables::Records& records)
      : context_(context), call_(call), scope_(scope), file_(file), records_(records) {}

  Value read(Declaration& kind, std::span<const Statement* const> inputs) {
    Catalogue catalogue{file_.path(), &kind};
    const tables::Field* naming = nullptr;
    bool sound = true;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const std::optional<tables::Field>& field = records_.fields[i];
      if (!field) warnOfSlip(*inputs[i]);
      if (!field || std::ranges::all_of(field->texts, &std::string::empty)) continue;
      std::optional<Catalogue::Column> column = columnFor(*inputs[i], kind.module->scope, *field);
      sound = sound && column;
      if (!column) continue;
      if (naming == nullptr && column->like.isText()) naming = &*field;
      catalogue.columns[inputs[i]->name().text] = std::move(*column);
    }
    if (!sound) return {};
    Alternatives& among = context_.picks.alternatives.emplace_back();
    *among.names = namesOfRows(naming);
    among.groups = {
        {.catalogue = &context_.picks.catalogues.emplace_back(std::move(catalogue)), .count = among.size()}};
    context_.at(call_.span);
    // However few they are, rows are a loop, so that each is read alike.
    return {.sort = Sort::Picked,
            .form = Form::Long,
            .nodes = {context_.loops.position()},
            .length = context_.builder.constant(static_cast<double>(among.size())),
            .among = &among};
  }

 private:
  using Cells = std::vector<double>;  // NaN where one is empty

  // An input with a default would hide a misspelt heading.
  void warnOfSlip(const Statement& input) {
    std::vector<std::string> unused = records_.headings;
    for (const std::optional<tables::Field>& field : records_.fields) {
      if (field) std::erase(unused, field->heading);
    }
    std::string nearest = nearestName(input.name().text, unused);
    if (nearest.empty()) return;
    context_.fail(warning("unknown-column", input.name().span,
                          fmt::format("`{}` has no column `{}`, so no row sets it", file_.path(), input.name().text))
                      .hint(fmt::format("if its column `{}` is meant, give the two the same name", nearest)));
  }

  std::nullopt_t refuseCell(const tables::Field& field, std::size_t record, const std::string& wanted,
                            const std::string& hint) {
    context_.fail(error("bad-table", call_.span,
                        fmt::format("`{}`, {}: \"{}\" is not {}", file_.path(), records_.placeOf(record, field),
                                    field.texts[record], wanted))
                      .hint(hint));
    return std::nullopt;
  }

  std::optional<Catalogue::Column> columnFor(const Statement& input, const Scope* home, const tables::Field& field) {
    TypeSpec type = resolveType(context_, input, home, {{&input, nullptr}}, false);
    if (input.type && type.sort == Sort::Error) return std::nullopt;
    if (!input.type)
      type.sort =
          std::ranges::all_of(field.numbers, [](double x) { return std::isnan(x); }) ? Sort::Text : Sort::Number;
    Catalogue::Column column{.like = {.sort = type.sort}};
    std::optional<Cells> cells = type.sort == Sort::Number ? numbers(input, type, field, column.like)
                                 : type.sort == Sort::Bool ? truths(field)
                                 : type.sort == Sort::Text ? texts(type, field, column.like)
                                                           : instances(type, field, column.like);
    if (!cells) return std::nullopt;
    auto isFilled = [](double cell) { return !std::isnan(cell); };
    if (!std::ranges::all_of(*cells, isFilled)) {
      Cells filled(cells->size());
      std::ranges::transform(*cells, filled.begin(), isFilled);
      column.filled = store(std::move(filled), field);
      // What stands in an empty cell is never used, but it should not widen the column's bounds.
      const double filler = *std::ranges::find_if(*cells, isFilled);
      std::ranges::replace_if(*cells, std::not_fn(isFilled), filler);
    }
    column.cells = store(std::move(*cells), field);
    return column;
  }

  NodeId store(Cells cells, const tables::Field& field) {
    context_.at(call_.span);
    NodeId array = context_.builder.data(std::make_shared<Cells>(std::move(cells)));
    context_.model.tableColumns[context_.builder[array].index] = {file_.path(), field.heading, rows_};
    return array;
  }

  std::optional<ResolvedUnit> unitFor(const Statement& input, const TypeSpec& type, const tables::Field& field) {
    if (!type.dimension) return unitOfNumbers(context_, file_, {field.heading, field.unit, "", call_.span});
    if (field.unit.written.empty() && *type.dimension == plainNumber) return std::make_optional<ResolvedUnit>();
    if (std::optional<ResolvedUnit> unit = readAs(file_, field.unit, *type.dimension)) return unit;
    std::optional<ResolvedUnit> other = field.unit.written.empty() ? std::nullopt : file_.resolve(field.unit.spelling);
    std::string found =
        field.unit.written.empty() ? "has no unit"
        : other ? fmt::format("is in `{}`, which is {}", field.unit.written, describe(context_, other->dimension))
                : fmt::format("is in `{}`, which is not a known unit", field.unit.written);
    std::string message = fmt::format("`{}`: column `{}` {}, but `{}` is {}", file_.path(), field.heading, found,
                                      input.name().text, describe(context_, *type.dimension));
    bool unknown = !field.unit.written.empty() && !other;
    Diagnostic wrong =
        unknown ? error("unknown-unit", call_.span, message) : error("dimension-mismatch", call_.span, message);
    if (!context_.inLibrary(input.span)) wrong.label(input.name().span, "declared here");
    context_.fail(
        wrong.hint(unknown ? "declare it with `unit`, or correct the heading"
                   : other ? "correct the heading's unit, or the input's type"
                           : fmt::format("put the unit of its numbers in the heading, as `{} [UNIT]`", field.heading)));
    return std::nullopt;
  }

  std::optional<Cells> numbers(const Statement& input, const TypeSpec& type, const tables::Field& field, Value& like) {
    if (field.faultOfNumbers) {
      file_.refuse(*field.faultOfNumbers);
      return std::nullopt;
    }
    for (std::size_t i = 0; i < field.numbers.size(); ++i) {
      if (std::isnan(field.numbers[i]) && !field.texts[i].empty())
        return refuseCell(field, i, "a number", "where a row has no value, leave its cell empty");
    }
    std::optional<ResolvedUnit> unit = unitFor(input, type, field);
    if (!unit) return std::nullopt;
    like.dimension = unit->dimension;
    like.written = unit->display;
    Cells cells = field.numbers;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i] = unit->toSi(cells[i]);
      if (std::isinf(cells[i])) return refuseCell(field, i, "small enough to compute with", "check the cell");
    }
    return cells;
  }

  std::optional<Cells> truths(const tables::Field& field) {
    Cells cells(field.texts.size(), graph::fault);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (field.texts[i].empty()) continue;
      std::optional<double> truth = truthOf(field.texts[i]);
      if (!truth) return refuseCell(field, i, "true or false", "write `true` or `false`, `yes` or `no`, or 1 or 0");
      cells[i] = *truth;
    }
    return cells;
  }

  std::optional<Cells> texts(const TypeSpec& type, const tables::Field& field, Value& like) {
    Alternatives& among = context_.picks.alternatives.emplace_back();
    among.fromTable = true;
    like = {.sort = Sort::Picked, .among = &among};
    Cells cells(field.texts.size(), graph::fault);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::string& text = field.texts[i];
      if (text.empty()) continue;
      if (!type.options.empty() && std::ranges::count(type.options, text) == 0)
        return refuseCell(field, i, "an option", fmt::format("it is one of \"{}\"", fmt::join(type.options, "\", \"")));
      cells[i] = static_cast<double>(among.addText(text));
    }
    return cells;
  }

  // Each cell is the name of an instance, such as a material.
  std::optional<Cells> instances(const TypeSpec& type, const tables::Field& field, Value& like) {
    Alternatives& among = context_.picks.alternatives.emplace_back();
    like = {.sort = Sort::Picked, .among = &among};
    std::map<const Instance*, std::size_t> places;
    Cells cells(field.texts.size(), graph::fault);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (field.texts[i].empty()) continue;
      const Member* member = findName(context_, field.texts[i], scope_).member;
      Instance* instance = member != nullptr ? member->instance : nullptr;
      if (instance != nullptr && !expand(context_, *instance)) return std::nullopt;
      if (instance == nullptr || instance->kind->statement != type.kind) {
        return refuseCell(
            field, i, "the name of " + withArticle(type.kind->name().text),
            fmt::format("declare it, as in `{} NAME {{ … }}`, or make the input `Text`", type.kind->name().text));
      }
      auto [place, added] = places.try_emplace(instance, among.size());
      if (added) {
        among.groups.push_back({.instance = instance, .first = among.size()});
        among.names->push_back(instance->path);
      }
      cells[i] = static_cast<double>(place->second);
    }
    return cells;
  }

  std::vector<std::string> namesOfRows(const tables::Field* naming) const {
    std::unordered_map<std::string_view, std::size_t> uses;
    for (std::size_t i = 0; naming != nullptr && i < rows_->size(); ++i) ++uses[naming->texts[i]];
    std::vector<std::string> names(rows_->size());
    for (std::size_t i = 0; i < names.size(); ++i) {
      std::string_view text = naming != nullptr ? naming->texts[i] : std::string_view();
      names[i] = text.empty()     ? fmt::format("row {}", (*rows_)[i])
                 : uses[text] > 1 ? fmt::format("{} (row {})", text, (*rows_)[i])
                                  : std::string(text);
    }
    return names;
  }

  Context& context_;
  const Expr& call_;
  const Scope* scope_;
  const TableFile& file_;
  const tables::Records& records_;
  std::shared_ptr<const std::vector<std::size_t>> rows_ = std::make_shared<std::vector<std::size_t>>(records_.rows);
};

}  // namespace

Value callRows(Context& context, const Expr& call, const Scope* scope) {
  const auto given = matchArguments(context, call, {{"file"}, {"sheet", true}, {"decimal", true}, {"encoding", true}});
  Declaration* kind = given ? kindOfRows(context, call) : nullptr;
  if (kind == nullptr) return {};
  TableFile file(context, call, scope);
  const FileArguments arguments{
      .file = (*given)[0], .sheet = (*given)[1], .decimal = (*given)[2], .encoding = (*given)[3]};
  if (std::optional<Value> failure = file.open(arguments)) return *failure;

  std::vector<const Statement*> inputs;
  std::vector<std::string> names;
  for (const Statement& statement : kind->statement->body) {
    if (statement.kind != StatementKind::Input || statement.path.empty()) continue;
    inputs.push_back(&statement);
    names.push_back(statement.name().text);
  }
  if (inputs.empty()) {
    return context.fail(error("wrong-type", call.span,
                              fmt::format("`{}` has no input for a column to set", kind->statement->name().text))
                            .hint("declare one for each column that you need, as in `input diameter: Length`"));
  }
  const auto outcome = file.table().records(names);
  if (const auto* fault = std::get_if<tables::TableFault>(&outcome)) return file.refuse(*fault);
  const auto& records = std::get<tables::Records>(outcome);
  file.warn(records.warnings);
  return CatalogueReader(context, call, scope, file, records).read(*kind, inputs);
}

}  // namespace camc::calls
