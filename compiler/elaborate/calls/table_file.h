// What the functions that read a table have in common: opening the file, and reporting what is wrong with it.
#pragma once

#include "compiler/elaborate/state/context.h"
#include "compiler/elaborate/typing/units.h"

namespace camc::calls {

// Null for an argument that is left out.
struct FileArguments {
  const syntax::Expr* file = nullptr;
  const syntax::Expr* sheet = nullptr;
  const syntax::Expr* decimal = nullptr;
  const syntax::Expr* encoding = nullptr;
  const syntax::Expr* gaps = nullptr;
};

class TableFile {
 public:
  TableFile(state::Context& context, const syntax::Expr& call, const state::Scope* scope)
      : context_(context), call_(call), scope_(scope) {}

  // If it fails, gives the value that the call then has.
  [[nodiscard]] std::optional<state::Value> open(const FileArguments& arguments);

  tables::Table& table() const { return *table_; }
  const std::string& path() const { return path_; }

  // An argument that must be text, and one of `options` if there are any. Empty text if it is left out.
  state::Value text(const syntax::Expr* argument, const char* name, std::vector<std::string> options = {}) const;
  // A name, or a position from 1. `what` is "column" or "sheet". Nothing after an error.
  std::optional<tables::ColumnKey> keyOf(const state::Value& value, Span span, const char* what) const;

  // `name` is the heading that was asked for, at `nameSpan`.
  state::Value refuse(const tables::TableFault& fault, const std::string& name = "", Span nameSpan = {}) const;
  void warn(std::span<const tables::TableFault> warnings) const;

  // A unit as a file or `unit = "…"` spells it; "1" is that of plain numbers. Reports nothing.
  std::optional<typing::ResolvedUnit> resolve(std::string_view unit) const;

 private:
  state::Context& context_;
  const syntax::Expr& call_;
  const state::Scope* scope_;
  std::string path_;
  tables::Table* table_ = nullptr;
};

}  // namespace camc::calls
