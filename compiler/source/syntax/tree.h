// The syntax tree: plain values with spans, free of the parser's types. Broken text still gives a tree, with Error
// nodes where a diagnostic was made, so that later stages report their own faults and an editor keeps working.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/source/diagnostics/source.h"

namespace camc::syntax {

struct Name {
  std::string text;  // NFC, with one spelling of mu and of the apostrophe
  Span span;
};

struct UnitFactor {
  Name name;  // also `%` and `°`; `°C` is one name
  int numerator = 1;
  int denominator = 1;   // of the exponent; positive
  bool divides = false;  // written after a `/`; the numerator's sign already says so
};

struct Unit {
  std::string text;  // as written, with `*` for any multiplication sign and `^2` for a superscript
  Span span;
  std::vector<UnitFactor> factors;
};

enum class Operator {
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  And,
  Or,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual
};

enum class ExprKind {
  Error,
  Number,     // number, unit
  Bool,       // number is 0 or 1
  Text,       // name.text, without its quotes
  Name,       // name
  List,       // operands, unit; a comprehension has one Generator operand
  Group,      // (operands[0])
  Field,      // operands[0].name
  Index,      // operands[0][operands[1]]
  Call,       // name(operands...)
  FieldCall,  // operands[0].name(the other operands), of a function inside a kind
  Argument,   // name = operands[0], in a call
  Negate,     // operands[0]
  Not,        // operands[0]
  Binary,     // operands[0] operators[0] operands[1]
  Compare,    // a chain: one operand more than operators
  If,         // condition, then, else
  Generator,  // operands[0], then For and Filter clauses in written order; in a list or as a call's argument
  For,        // for name in operands[0]
  Filter,     // if operands[0]
  Range,      // from, to and perhaps a step; only as the source of a For, a Vary or a choice
};

struct Expr {
  ExprKind kind = ExprKind::Error;
  Span span;
  double number = 0;
  Name name;
  std::optional<Unit> unit;
  std::vector<Operator> operators;
  std::vector<Expr> operands;
};

struct Type {
  Span span;
  bool list = false;          // written in [ ]
  std::vector<Name> options;  // "a" | "b"
  Expr product;               // without options: a name, or names and 1 joined by * / ^
};

// `where "why": condition`, the text being optional.
struct Condition {
  std::string reason;
  Expr test;
};

struct Unknown {
  Span span;
  std::optional<Expr> low;
  std::optional<Expr> high;
  std::optional<Expr> near;
  std::optional<Expr> among;  // of a choice, instead of `low` and `high`: a list, or a Range with a step
};

// An expression with the unit to show it in.
struct Item {
  Expr value;
  std::optional<Unit> shownIn;
};

enum class StatementKind {
  Error,      // path, if the broken statement began like a definition
  Define,     // path: type = value or unknown -> shownIn
  Rate,       // path' = value
  Random,     // path: type ~ value -> shownIn
  Input,      // input path: type = value or unknown, conditions, -> shownIn; also a function's parameter
  Where,      // conditions[0], in a kind or a function's block
  Require,    // require label: value
  Check,      // check label: value
  Minimize,   // value
  Maximize,   // value
  Show,       // items
  Use,        // use label, for a file; or use head, which is `us_units`
  Unit,       // unit path = value, or unit path: type for the base unit of a dimension
  Dimension,  // dimension path = type -> shownIn; a base dimension has no type
  Function,   // fn path(parameters): type { body; value }
  Native,     // native fn path(parameters): (body), each result an Input with its type
  Kind,       // kind path { body }
  Instance,   // head path like value { body }
  Sweep,      // sweep path { body }
  Vary,       // vary path in value
  Plot,       // plot label { body }, of Marks and Defines
  Mark,       // head label: items
};

struct Statement {
  StatementKind kind = StatementKind::Error;
  Span span;
  std::string doc;  // the ## lines above it, without their marks
  Name head;
  std::vector<Name> path;  // one name, or several for `raising.angle`
  std::optional<Name> label;
  std::optional<Type> type;
  std::optional<Expr> value;
  std::optional<Unknown> unknown;
  std::vector<Condition> conditions;
  std::optional<Unit> shownIn;
  std::vector<Item> items;
  std::vector<Statement> parameters;
  std::vector<Statement> body;

  const Name& name() const { return path.front(); }
  bool usesFile() const { return kind == StatementKind::Use && label.has_value(); }
};

struct File {
  FileId id = noFile;
  std::string doc;  // the ## lines that open the file
  std::vector<Statement> statements;
  std::vector<Span> comments;
};

}  // namespace camc::syntax
