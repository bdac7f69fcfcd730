#include "compiler/source/syntax/s_expression.h"

#include <fmt/format.h>

#include "compiler/source/syntax/operators.h"

namespace camc::syntax {
namespace {

std::string_view tagOf(StatementKind kind) {
  switch (kind) {
    case StatementKind::Error: return "error";
    case StatementKind::Define: return "define";
    case StatementKind::Rate: return "rate";
    case StatementKind::Random: return "random";
    case StatementKind::Input: return "input";
    case StatementKind::Where: return "where";
    case StatementKind::Require: return "require";
    case StatementKind::Check: return "check";
    case StatementKind::Minimize: return "minimize";
    case StatementKind::Maximize: return "maximize";
    case StatementKind::Show: return "show";
    case StatementKind::Use: return "use";
    case StatementKind::Unit: return "unit";
    case StatementKind::Dimension: return "dimension";
    case StatementKind::Function: return "fn";
    case StatementKind::Native: return "native";
    case StatementKind::Kind: return "kind";
    case StatementKind::Instance: return "instance";
    case StatementKind::Sweep: return "sweep";
    case StatementKind::Vary: return "vary";
    case StatementKind::Plot: return "plot";
    case StatementKind::Mark: return "mark";
  }
  __builtin_unreachable();
}

class SExpressionWriter {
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
      case ExprKind::Binary:
      case ExprKind::Compare: writeBracketed("", expr); break;
      case ExprKind::Error: writeBracketed("error", expr); break;
      case ExprKind::List: writeBracketed("list", expr); break;
      case ExprKind::Group: writeBracketed("group", expr); break;
      case ExprKind::Field: writeBracketed("field", expr); break;
      case ExprKind::Index: writeBracketed("index", expr); break;
      case ExprKind::Call: writeBracketed("call", expr); break;
      case ExprKind::FieldCall: writeBracketed("field-call", expr); break;
      case ExprKind::Argument: writeBracketed("named", expr); break;
      case ExprKind::Negate: writeBracketed("neg", expr); break;
      case ExprKind::Not: writeBracketed("not", expr); break;
      case ExprKind::If: writeBracketed("if", expr); break;
      case ExprKind::Generator: writeBracketed("generate", expr); break;
      case ExprKind::For: writeBracketed("for", expr); break;
      case ExprKind::Filter: writeBracketed("filter", expr); break;
      case ExprKind::Range: writeBracketed("range", expr); break;
    }
    add("", expr.unit);
  }

  void writeBracketed(std::string_view tag, const Expr& expr) {
    out_ += '(';
    out_ += tag;
    for (const Operator& each : expr.operators) {
      if (&each != &expr.operators.front()) out_ += ' ';
      out_ += spelling(each);
    }
    if (!expr.name.text.empty()) out_ += " " + expr.name.text;
    add(" ", expr.operands);
    out_ += ')';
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
    add(" among ", unknown.among);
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
    out_ += tagOf(statement.kind);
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

std::string asSExpression(const File& file) { return SExpressionWriter().run(file); }

}  // namespace camc::syntax
