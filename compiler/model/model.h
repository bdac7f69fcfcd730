// A design with its names resolved, its kinds expanded and its units checked: one graph in SI, and tables that say
// what its nodes mean to the designer. Plain data, read by every later stage.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "compiler/model/display.h"
#include "compiler/model/graph/graph.h"
#include "compiler/source/library/library.h"
#include "compiler/source/syntax/tree.h"

namespace camc::model {

using graph::NodeId;
using graph::noNode;
using DefinitionId = std::uint32_t;
using InstanceId = std::uint32_t;
using UnitId = std::uint32_t;  // a place in Model::units; 0 is the empty unit of a plain number
inline constexpr std::uint32_t none = UINT32_MAX;

// The elements of a longer list are computed for the output only if a `show` asks for them.
inline constexpr std::size_t longestReportedList = 1000;

enum class Form {
  Single,
  Short,  // a list with a node for each element
  Long,   // a list that is a loop
};

using Names = std::shared_ptr<const std::vector<std::string>>;

// A number, a boolean, a text or an instance that is picked, or a list of them.
struct Quantity {
  Form form = Form::Single;
  bool boolean = false;
  UnitId unit = 0;
  std::vector<NodeId> nodes;  // one for each element; if Long, the length, and perhaps a node that is NaN if any is
  NodeId list = noNode;       // Long: an array of the elements, which is empty if they are too many to report
  Names names;                // if it is picked: its value is a position among these
  bool ofText = false;        // they are texts, not the names of instances

  bool isNumber() const { return !boolean && names == nullptr; }
  const std::string& nameAt(double position) const { return (*names)[static_cast<std::size_t>(position)]; }
};

// A name or a field in a formula, and what it stands for. One use inside a `for` may stand for several.
struct Reference {
  Span use;
  Span declaration;
  DefinitionId definition = none;
};

struct Formula {
  const syntax::Expr* expr = nullptr;
  std::vector<Reference> references;  // including those inside the functions that it calls
};

// A call of a kind's function, such as `lobe.height_at(x)`. One in a kind or a `for` may be made on several instances.
struct FieldCall {
  const syntax::Statement* function = nullptr;
  InstanceId receiver = none;
  InstanceId caller = none;  // what `self` is where the call stands

  auto operator<=>(const FieldCall&) const = default;
};

enum class Role { Given, Solved, Computed };

struct Definition {
  std::string path;
  Role role = Role::Computed;
  Span span;  // the statement that gives it its value, perhaps in the library
  Span site;  // the user's text that led to it, where its faults are reported
  Span declaration;
  std::string doc;
  Formula formula;
  std::optional<Quantity> quantity;
  std::string text;  // instead of a quantity: an option in quotes, or the path of an instance
  InstanceId owner = none;
  bool input = false;     // it is an input of a kind
  bool needed = false;    // the design depends on it, so a fault in it is an error, not a warning
  bool shown = false;     // a `show` outside a kind names it
  bool main = false;      // one of its instance's main results
  bool asked = false;     // it is the value that a result was set to, rather than the result itself
  bool reported = false;  // it appears in the output, unlike private values and the library's file-level ones
  bool picked = false;    // it is a field of a row or of a picked instance, so its path cannot be set
};

struct InstanceInfo {
  std::string path;
  const syntax::Statement* statement = nullptr;
  const syntax::Statement* kind = nullptr;
  InstanceId outer = none;
  std::string leftOut;  // its first main result, if that needs an absent input
  std::string missing;  // the path of that input
};

enum class VariableKind {
  Unknown,
  Parameter,  // set before solving
  Choice,     // the position, from 0, of a choice among its values
  Probe,      // set after solving, so nothing that is solved may depend on it
};

struct Variable {
  VariableKind kind = VariableKind::Unknown;
  std::string path;
  Span span;
  NodeId node = noNode;
  UnitId unit = 0;
  std::vector<NodeId> lows;
  std::vector<NodeId> highs;
  NodeId near = noNode;
  bool bare = false;  // nothing said what dimension it has, so it is a plain number
};

// A `?` with a list or a `step`.
struct Choice {
  DefinitionId definition = none;
  std::uint32_t variable = none;
  std::uint32_t count = 0;
  NodeId value = noNode;           // if it is one number
  std::vector<std::string> names;  // of its values, if it is not
  // If the design's structure depends on it, each position has a model of its own, and this is the one in this model.
  std::optional<std::uint32_t> fixed;
};

struct Equation {
  NodeId left = noNode;
  NodeId right = noNode;
  Span span;
  std::string leftText;
  std::string rightText;
  bool ofResult = false;  // it comes from setting a kind's result, not from `require`
  UnitId unit = 0;
  Formula formula;
};

struct Comparison {
  NodeId node = noNode;  // its operands are the two sides
  UnitId unit = 0;
};

struct Check {
  std::string label;
  bool labelled = false;
  Span span;
  Span site;
  InstanceId owner = none;
  Formula formula;
  NodeId verdict = noNode;              // noNode if it is not checked
  std::string missing;                  // if it is not checked, the absent input that it needs
  std::vector<NodeId> conditions;       // as written; all must hold
  std::vector<Comparison> comparisons;  // those of them that have a margin
  NodeId applies = noNode;              // where this is 0 it is not checked, and the verdict and conditions are true
};

struct Objective {
  NodeId value = noNode;
  bool maximize = false;
  Span span;
  std::string text;
  UnitId unit = 0;
  Formula formula;
};

// What `first` looks for. Its evidence has a list for each side of each test, with a value for each candidate, and
// before those, if it is `labelled`, one of their names.
struct Search {
  enum class Sort { Number, Truth, Name };
  struct Test {
    std::string text;
    graph::Op relation = graph::Op::Equal;
    Sort sort = Sort::Number;
    UnitId unit = 0;
  };

  std::vector<Test> tests;
  bool labelled = false;
  std::vector<std::string> names;  // a name in the evidence is a position among these
};

// A column that `rows` has read, for the message about a fault in one of its cells.
struct TableColumn {
  std::string file;
  std::string heading;
  std::shared_ptr<const std::vector<std::size_t>> rows;  // the number of each in the file
};

// What an Ensure node or a guard demands, for the message when it fails.
struct Requirement {
  std::string message;
  std::string reason;
  Span condition;  // the text of a `where`; unknown for the language's own rules
  Span site;
  std::string unset;  // an input, if the fault is only that what is picked does not set it
  std::shared_ptr<const Search> search;
};

// A `where` that can be judged only once the design is solved.
struct Guard {
  NodeId condition = noNode;
  std::uint32_t requirement = 0;
};

// A result that may rest on a reading off a table. See table_watch.h.
struct TableWatch {
  NodeId result = noNode;
  NodeId strict = noNode;  // a copy of it, which is then a fault
  NodeId off = noNode;     // whether that is so
  std::uint32_t requirement = 0;
};

// One `vary`. It goes through numbers, which set a parameter, or through choices, each of which needs its own model.
struct Axis {
  std::string path;
  UnitId unit = 0;
  std::uint64_t count = 0;
  std::vector<double> values;  // empty for a range
  double from = 0;
  double step = 0;
  double to = 0;
  std::vector<std::string> choices;
  std::uint32_t variable = none;

  double at(std::uint64_t position) const;
};

struct Sweep {
  std::string name;
  Span span;
  std::string doc;
  std::vector<Axis> axes;
  std::vector<DefinitionId> columns;  // only in the sweep that the model was made for
};

struct Mark {
  std::string kind;
  std::string label;
  Quantity x;
  Quantity y;
  std::vector<std::string> names;  // the labels of bars, instead of `x`
  Quantity colour;                 // the values of a field
};

struct Plot {
  std::string title;
  std::string xTitle;
  std::string yTitle;
  std::string scale = "linear";
  Span site;
  InstanceId owner = none;
  std::vector<Mark> marks;
};

struct Model {
  graph::Graph graph;
  std::vector<DisplayUnit> units{{}};
  Display display;
  std::deque<Definition> definitions;
  std::vector<DefinitionId> order;  // the reported definitions, as written
  std::vector<InstanceInfo> instances;
  std::vector<Variable> variables;
  std::vector<Choice> choices;  // as written
  std::vector<Equation> equations;
  std::vector<Check> checks;
  std::optional<Objective> objective;
  std::vector<Requirement> requirements;
  std::vector<Guard> guards;
  std::vector<TableWatch> tableWatches;
  std::vector<Sweep> sweeps;
  std::vector<Plot> plots;
  std::map<std::uint32_t, TableColumn> tableColumns;  // by their place in Graph::data
  bool withWorking = false;                           // the definitions that are not reported are to be computed too
  std::vector<Reference> links;                       // every name in the user's files that was resolved

  std::map<Span, std::set<FieldCall>> fieldCalls;  // by the span of the function's name; only `withWorking`

  std::vector<std::string> pathsRead;  // the design, the files that it uses, and its tables

  // The trees that the tables point into. The first file is the design itself.
  std::vector<std::shared_ptr<const syntax::File>> files;
  std::vector<std::shared_ptr<const syntax::Statement>> unwritten;  // made up by the compiler, as for a table's rows
  std::shared_ptr<library::Library> library;

  // `none` if no value has that path.
  DefinitionId find(std::string_view path) const;
  // Null if the value is no choice.
  const Choice* choiceOf(DefinitionId id) const;
  // "diameter = 15 mm", from the choice's position or, if it is a number, its value.
  std::string showChoice(const Choice& choice, std::uint32_t position, double value) const;
  // A number in SI as a designer would write it: "34.44 deg". Without `digits`, to those of `display`.
  std::string show(double value, UnitId unit) const { return show(value, unit, digits()); }
  std::string show(double value, UnitId unit, int digits) const { return showIn(value, units[unit], digits); }
  std::string showIn(double value, const DisplayUnit& unit, int digits) const;
  int digits() const { return display.digits.value_or(usualDigits); }
  // At least `digits()`, and enough to show that two values differ and by about how much.
  int digitsToTellApart(double a, double b, const DisplayUnit& unit) const;
};

// "`a`, `b` and `c`", shortened if there are many.
std::string listNames(const std::vector<std::string>& names, const char* conjunction = "and");

}  // namespace camc::model
