#include "compiler/elaborate/calls/table_file.h"

#include <array>
#include <cmath>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/files.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/types.h"
#include "compiler/source/syntax/parse.h"
#include "runtime/tables/unit_words.h"

namespace camc::calls {

using namespace state;
using namespace lookup;
using namespace typing;

namespace {

constexpr double mostColumns = 1e6;  // more than any table has, and safe to turn into an integer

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

std::optional<ResolvedUnit> resolveQuietly(Context& context, std::string_view text, const Scope* scope) {
  std::optional<syntax::Unit> unit = syntax::parseUnit(text);
  Within within(context, context.situation().reporting(Checking::Nothing));
  return unit ? resolveUnit(context, *unit, scope) : std::nullopt;
}

// A unit that the design itself declares is a symbol, whatever its name.
bool hasWordLikeUnit(std::string_view text, const Scope* scope) {
  return std::ranges::any_of(
      syntax::parseUnit(text).value_or(syntax::Unit()).factors, [&](const syntax::UnitFactor& factor) {
        return tables::isWordLike(factor.name.text) &&
               lookup::findOwn(*scope->module, library::Namespace::Units, factor.name.text) == nullptr;
      });
}

}  // namespace

std::optional<Value> TableFile::open(const FileArguments& arguments) {
  const std::array values{text(arguments.file, "file"),
                          arguments.sheet != nullptr ? evaluate(context_, *arguments.sheet, scope_) : Value{Sort::Text},
                          text(arguments.decimal, "decimal", {".", ","}), text(arguments.encoding, "encoding"),
                          text(arguments.gaps, "gaps", {"skip", "interpolate"})};
  if (std::optional<Value> unusable = firstUnusable(values)) return unusable;
  const auto& [file, sheet, decimal, encoding, gaps] = values;
  tables::TableOptions options{.decimal = decimal.text, .encoding = encoding.text};
  if (!gaps.text.empty()) options.gaps = gaps.text == "skip" ? tables::Gaps::Skip : tables::Gaps::Interpolate;
  path_ = pathFrom(*scope_->module, file.text);
  std::string key = fmt::format("{}\n{}\n{}\n{}", path_, decimal.text, encoding.text, gaps.text);
  if (arguments.sheet != nullptr) {
    options.sheet = keyOf(sheet, arguments.sheet->span, "sheet");
    if (!options.sheet) return Value();
    key += std::visit([&](const auto& which) { return fmt::format("\n{} {}", options.sheet->index(), which); },
                      *options.sheet);
  }
  table_ = context_.tables.find(key);
  if (table_ != nullptr) return std::nullopt;

  std::string why;
  std::optional<tables::Bytes> bytes = context_.options.readFile(path_, why);
  if (!bytes) {
    return context_.fail(error("missing-file", arguments.file->span, fmt::format("cannot read `{}`: {}", path_, why))
                             .hint("the path is relative to the file that this line is in"));
  }
  context_.model.pathsRead.push_back(path_);
  options.isUnit = [&context = context_, scope = scope_](std::string_view unit) {
    return resolveQuietly(context, unit, scope) && !hasWordLikeUnit(unit, scope);
  };
  table_ = &context_.tables.add(key, std::make_unique<tables::Table>(std::move(*bytes), std::move(options)));
  if (const syntax::File* design = scope_->module->file) Announcer(*table_, file.text).visit(design->statements);
  return std::nullopt;
}

Value TableFile::text(const Expr* argument, const char* name, std::vector<std::string> options) const {
  if (argument == nullptr) return {Sort::Text};
  return conform(context_, evaluate(context_, *argument, scope_), {.sort = Sort::Text, .options = std::move(options)},
                 {name, argument->span});
}

std::optional<tables::ColumnKey> TableFile::keyOf(const Value& value, Span span, const char* what) const {
  if (value.sort == Sort::Text) return value.text;
  const std::string role = fmt::format("a {}'s position", what);
  std::optional<double> position = expectConstant(context_, expectPlain(context_, value, span, role), span, role);
  if (!position) return std::nullopt;
  if (*position >= 1 && *position <= mostColumns && *position == std::floor(*position))
    return static_cast<std::size_t>(*position);
  context_.fail(error("unknown-column", span, fmt::format("there is no {} {}", what, showNumber(*position)))
                    .hint(fmt::format("{}s count from 1", what)));
  return std::nullopt;
}

Value TableFile::refuse(const tables::TableFault& fault, const std::string& name, Span nameSpan) const {
  std::string message = fmt::format("`{}`: {}", path_, fault.message);
  Diagnostic refusal = fault.columns.empty()
                           ? error("bad-table", call_.span, message)
                           : error("unknown-column", nameSpan.known() ? nameSpan : call_.span, message);
  if (!fault.columns.empty()) refusal.note("its columns are " + listNames(fault.columns));
  if (std::string nearest = nearestName(name, fault.columns); !name.empty() && !nearest.empty())
    refusal.hint(fmt::format("did you mean \"{}\"?", nearest));
  if (!fault.hint.empty()) refusal.hint(fault.hint);
  return context_.fail(refusal);
}

void TableFile::warn(std::span<const tables::TableFault> warnings) const {
  for (const tables::TableFault& doubt : warnings) {
    context_.fail(warning("doubtful-row", call_.span, fmt::format("`{}`: {}", path_, doubt.message)).hint(doubt.hint));
  }
}

std::optional<ResolvedUnit> TableFile::resolve(std::string_view unit) const {
  return unit == "1" ? ResolvedUnit() : resolveQuietly(context_, unit, scope_);
}

}  // namespace camc::calls
