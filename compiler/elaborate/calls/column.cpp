#include "compiler/elaborate/calls/column.h"

#include <array>
#include <cmath>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/lookup/files.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/types.h"
#include "compiler/elaborate/typing/units.h"
#include "compiler/source/syntax/parse.h"

namespace camc::calls {

using namespace state;
using namespace lookup;
using namespace typing;
using namespace expressions;

namespace {

constexpr double mostColumns = 1e6;

// Finds each call of `column` that names this file and a column by literals, and tells the table, so that one pass
// over the file reads them all.
class Announcer {
 public:
  Announcer(tables::Table& table, const std::string& file) : table_(table), file_(file) {}

  void visit(const std::vector<Statement>& statements) {
    for (const Statement& statement : statements) {
      if (statement.value) visit(*statement.value);
      for (const syntax::Item& item : statement.items) visit(item.value);
      visit(statement.body);
    }
  }

 private:
  void visit(const Expr& expr) {
    for (const Expr& operand : expr.operands) visit(operand);
    if (expr.kind != ExprKind::Call || expr.name.text != "column" || expr.operands.size() < 2) return;
    if (expr.operands[0].kind != ExprKind::Text || expr.operands[0].name.text != file_) return;
    const Expr& key = expr.operands[1];
    if (key.kind == ExprKind::Text) table_.expect(key.name.text);
    if (key.kind == ExprKind::Number && key.number <= mostColumns) table_.expect(static_cast<std::size_t>(key.number));
  }

  tables::Table& table_;
  const std::string& file_;
};

class ColumnReader {
 public:
  ColumnReader(Context& context, const Expr& call, const Scope* scope)
      : context_(context), call_(call), scope_(scope) {}

  Value read() {
    auto matched =
        matchArguments(context_, call_, {{"file"}, {"name"}, {"unit", true}, {"decimal", true}, {"encoding", true}});
    if (!matched) return {};
    const std::vector<const Expr*>& arguments = *matched;
    std::array values{text(arguments[0], "file"), evaluate(context_, *arguments[1], scope_), text(arguments[2], "unit"),
                      text(arguments[3], "decimal", {".", ","}), text(arguments[4], "encoding")};
    if (std::optional<Value> unusable = firstUnusable(values)) return *unusable;
    std::optional<tables::ColumnKey> key = keyOf(values[1], arguments[1]->span);
    if (!key) return {};
    file_ = pathFrom(*scope_->module, values[0].text);
    tables::Table* table = open(values[0].text, {values[3].text, values[4].text}, arguments[0]->span);
    if (table == nullptr) return {};
    std::variant<tables::Column, tables::TableFault> result = table->column(*key);
    if (auto* fault = std::get_if<tables::TableFault>(&result))
      return refuse(*fault, values[1].text, arguments[1]->span);
    const tables::Column& column = std::get<tables::Column>(result);
    std::optional<ResolvedUnit> unit =
        unitOf(column, values[2].text, arguments[2] != nullptr ? arguments[2]->span : call_.span);
    if (!unit) return {};
    context_.at(call_.span);
    Value scale = Value::number(context_.builder.constant(unit->scale), unit->dimension);
    Value list = fromArray(context_, context_.builder.data(column.values), Value::number(noNode));
    list = elementwise(context_, Op::Multiply, {list, scale}, call_.span, scale);
    list.written = unit->display;
    return list;
  }

 private:
  Value text(const Expr* argument, const char* name, std::vector<std::string> options = {}) {
    if (argument == nullptr) return {Sort::Text};
    return conform(context_, evaluate(context_, *argument, scope_), {.sort = Sort::Text, .options = std::move(options)},
                   {name, argument->span});
  }

  std::optional<tables::ColumnKey> keyOf(const Value& value, Span span) {
    if (value.sort == Sort::Text) return value.text;
    std::optional<double> position = expectConstant(context_, expectPlain(context_, value, span, "a column's position"),
                                                    span, "a column's position");
    if (!position) return std::nullopt;
    if (*position >= 1 && *position <= mostColumns && *position == std::floor(*position))
      return static_cast<std::size_t>(*position);
    context_.fail(error("unknown-column", span, fmt::format("there is no column {}", showNumber(*position)))
                      .hint("columns count from 1"));
    return std::nullopt;
  }

  static std::optional<ResolvedUnit> resolve(Context& context, std::string_view text, const Scope* scope) {
    std::optional<syntax::Unit> unit = syntax::parseUnit(text);
    Within within(context, context.situation().reporting(Checking::Nothing));
    return unit ? resolveUnit(context, *unit, scope) : std::nullopt;
  }

  tables::Table* open(const std::string& written, tables::TableOptions options, Span span) {
    std::string key = fmt::format("{}\n{}\n{}", file_, options.decimal, options.encoding);
    if (tables::Table* known = context_.tables.find(key)) return known;
    std::string why;
    std::optional<tables::Bytes> bytes = context_.options.readFile(file_, why);
    if (!bytes) {
      context_.fail(error("missing-file", span, fmt::format("cannot read `{}`: {}", file_, why))
                        .hint("the path is relative to the file that this line is in"));
      return nullptr;
    }
    context_.model.pathsRead.push_back(file_);
    options.isUnit = [&context = context_, scope = scope_](std::string_view text) {
      return resolve(context, text, scope).has_value();
    };
    tables::Table& table =
        context_.tables.add(key, std::make_unique<tables::Table>(std::move(*bytes), std::move(options)));
    if (const syntax::File* file = scope_->module->file) Announcer(table, written).visit(file->statements);
    return &table;
  }

  Value refuse(const tables::TableFault& fault, const std::string& name, Span nameSpan) {
    std::string message = fmt::format("`{}`: {}", file_, fault.message);
    Diagnostic refusal =
        fault.columns.empty() ? error("bad-table", call_.span, message) : error("unknown-column", nameSpan, message);
    if (!fault.columns.empty()) refusal.note("its columns are " + listNames(fault.columns));
    if (std::string nearest = nearestName(name, fault.columns); !nearest.empty())
      refusal.hint(fmt::format("did you mean \"{}\"?", nearest));
    if (!fault.hint.empty()) refusal.hint(fault.hint);
    return context_.fail(refusal);
  }

  // The last word of a heading such as `force_kN`, if it is a unit like `asked` but of another size.
  std::optional<std::string> contradictingWord(const std::string& heading, const ResolvedUnit& asked) {
    const std::size_t gap = heading.find_last_of(" _");
    if (gap == std::string::npos) return std::nullopt;
    std::string word = heading.substr(gap + 1);
    const std::optional<ResolvedUnit> unit = resolve(context_, word, scope_);
    const bool isNumber = word.find_first_not_of("0123456789") == std::string::npos;
    if (isNumber || !unit || unit->dimension != asked.dimension || unit->scale == asked.scale) return std::nullopt;
    return word;
  }

  std::optional<ResolvedUnit> unitOf(const tables::Column& column, const std::string& asked, Span span) {
    std::optional<ResolvedUnit> fromHeader = resolve(context_, column.unit, scope_);
    std::optional<ResolvedUnit> fromCall = resolve(context_, asked, scope_);
    if (!asked.empty() && !fromCall) {
      context_.fail(error("unknown-unit", span, fmt::format("there is no unit `{}`", asked))
                        .hint("write it as after a number: `unit = \"N*m\"`"));
    } else if (fromHeader && fromCall && fromHeader->dimension != fromCall->dimension) {
      context_.fail(
          error("dimension-mismatch", span,
                fmt::format("the header of `{}` gives this column in {}, which is {}; `{}` is {}", file_, column.unit,
                            describe(context_, fromHeader->dimension), asked, describe(context_, fromCall->dimension)))
              .hint("check that this is the right column; if it is, leave `unit` out"));
    } else if (!fromHeader && !fromCall && !column.unit.empty()) {
      context_.fail(error("unknown-unit", span,
                          fmt::format("the header of `{}` gives this column in `{}`, which is not a known unit", file_,
                                      column.unit))
                        .hint("say what it is, as in `unit = \"N\"`, or `unit = \"1\"` for plain numbers"));
    } else {
      if (!fromHeader && !column.unit.empty()) {
        context_.fail(
            warning("unknown-unit", span,
                    fmt::format(
                        "the header of `{}` gives this column in `{}`, which is not a known unit; it is read as `{}`",
                        file_, column.unit, asked))
                .hint("if these are not the same unit, the numbers are wrong: correct `unit`"));
      }
      if (const auto word = !fromHeader && fromCall ? contradictingWord(column.name, *fromCall) : std::nullopt) {
        context_.fail(warning("unit-in-heading", span,
                              fmt::format("the heading `{}` ends in `{}`, but the column is read as `{}`", column.name,
                                          *word, asked))
                          .hint(fmt::format("if that is its unit, write `unit = \"{}\"`", *word)));
      }
      return fromHeader.value_or(fromCall.value_or(ResolvedUnit()));
    }
    return std::nullopt;
  }

  Context& context_;
  const Expr& call_;
  const Scope* scope_;
  std::string file_;
};

}  // namespace

Value callColumn(Context& context, const Expr& call, const Scope* scope) {
  return ColumnReader(context, call, scope).read();
}

}  // namespace camc::calls
