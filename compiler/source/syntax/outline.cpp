#include "compiler/source/syntax/outline.h"

#include <fmt/format.h>

#include <array>

namespace camc::syntax {
namespace {

// In the order of their enums.
constexpr std::array operatorNames{"+", "-", "*", "/", "^", "and", "or", "<", "<=", ">", ">=", "==", "!="};
constexpr std::array expressionNames{"error", "",      "",     "",           "",      "list",   "group",
                                     "field", "index", "call", "field-call", "named", "neg",    "not",
                                     "",      "",      "if",   "generate",   "for",   "filter", "range"};
constexpr std::array statementNames{
    "error", "define", "rate",      "random", "input",  "where", "require",  "check", "minimize", "maximize", "show",
    "use",   "unit",   "dimension", "fn",     "native", "kind",  "instance", "sweep", "vary",     "plot",     "mark"};
static_assert(operatorNames.size() == static_cast<std::size_t>(Operator::NotEqual) + 1);
static_assert(expressionNames.size() == static_cast<std::size_t>(ExprKind::Range) + 1);
static_assert(statementNames.size() == static_cast<std::size_t>(StatementKind::Mark) + 1);

class Outliner {
 public:
  std::string run(const File& file) && {
    if (!file.doc.empty()) out_ += fmt::format("(doc \"{}\")", file.doc);
    for (const Statement& statement : file.statements) {
      if (!out_.empty()) out_ += '\n';
      write(statement);
    }
    return std::move(out_);
  }

 private:
  template <typename Part>
  void add(std::string_view prefix, const std::optional<Part>& part) {
    if (!part) return;
    out_ += prefix;
    write(*part);
  }

  template <typename Part>
  void add(std::string_view prefix, const std::vector<Part>& parts) {
    for (const Part& part : parts) {
      out_ += prefix;
      write(part);
    }
  }

  void write(const Name& text) { out_ += fmt::format("\"{}\"", text.text); }

  void write(const Unit& unit) {
    out_ += '[';
    for (const UnitFactor& factor : unit.factors) {
      if (&factor != &unit.factors.front()) out_ += ' ';
      out_ += factor.name.text;
      if (factor.numerator != 1 || factor.denominator != 1) out_ += fmt::format("^{}", factor.numerator);
      if (factor.denominator != 1) out_ += fmt::format("/{}", factor.denominator);
    }
    out_ += ']';
  }

  void write(const Expr& expr) {
    switch (expr.kind) {
      case ExprKind::Number: out_ += fmt::format("{}", expr.number); break;
      case ExprKind::Bool: out_ += expr.number != 0 ? "true" : "false"; break;
      case ExprKind::Text: write(expr.name); break;
      case ExprKind::Name: out_ += expr.name.text; break;
      default:
        out_ += '(';
        out_ += expressionNames[static_cast<std::size_t>(expr.kind)];
        for (const Operator& each : expr.operators) {
          if (&each != &expr.operators.front()) out_ += ' ';
          out_ += operatorNames[static_cast<std::size_t>(each)];
        }
        if (!expr.name.text.empty()) out_ += " " + expr.name.text;
        add(" ", expr.operands);
        out_ += ')';
    }
    add("", expr.unit);
  }

  void write(const Type& type) {
    if (type.list) out_ += "list:";
    if (type.options.empty()) write(type.product);
    add("|", type.options);
  }

  void write(const Unknown& unknown) {
    out_ += "(?";
    add(" ", unknown.low);
    add(" ", unknown.high);
    add(" near ", unknown.near);
    out_ += ')';
  }

  void write(const Condition& condition) {
    if (!condition.reason.empty()) out_ += fmt::format("\"{}\" ", condition.reason);
    write(condition.test);
  }

  void write(const Item& item) {
    write(item.value);
    add(" -> ", item.shownIn);
  }

  void write(const Statement& statement) {
    out_ += '(';
    out_ += statementNames[static_cast<std::size_t>(statement.kind)];
    if (!statement.head.text.empty()) out_ += " " + statement.head.text;
    for (const Name& name : statement.path) out_ += (&name == &statement.name() ? " " : ".") + name.text;
    add(" ", statement.label);
    add(" taking ", statement.parameters);
    add(" :", statement.type);
    add(" ", statement.body);
    add(" ", statement.value);
    add(" ", statement.unknown);
    add(" where ", statement.conditions);
    add(" ", statement.items);
    add(" -> ", statement.shownIn);
    if (!statement.doc.empty()) out_ += fmt::format(" (doc \"{}\")", statement.doc);
    out_ += ')';
  }

  std::string out_;
};

}  // namespace

std::string outline(const File& file) { return Outliner().run(file); }

}  // namespace camc::syntax
