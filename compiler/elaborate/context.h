// The state of one elaboration, shared by the functions of this stage and seen by no other.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "compiler/elaborate/elaborate.h"
#include "compiler/elaborate/scope.h"
#include "compiler/model/graph/builder.h"

namespace camc::elaborate {

using graph::Op;
using syntax::Expr;
using syntax::ExprKind;
using syntax::Statement;
using syntax::StatementKind;

// Ends an elaboration that has passed a limit.
struct LimitPassed {
  Diagnostic diagnostic;
};

struct RandomVariable {
  std::string path;
  NodeId draw = noNode;  // its value for the standard normal deviate of Context::deviates
};

struct StateVariable {
  Member* member = nullptr;  // null for the clock
  std::size_t element = 0;
};

struct AbsentInput {
  std::string instance;
  std::string input;
};

using UndecidedUnknowns = std::map<std::string, AbsentInput>;  // by path

// Names and display units by dimension, filled in by units.cpp as they are asked for.
struct UnitTables {
  bool loaded = false;
  int defining = 0;  // units now being defined; the table of usual units may need them
  std::map<DimensionId, Declaration*> named;
  std::map<DimensionId, std::string> baseUnits;
  std::map<DimensionId, UnitId> usual;
  std::map<std::pair<std::string, double>, UnitId> interned;
};

class Context {
 public:
  Context(Sources& allSources, const Options& chosen, Model& made, Diagnostics& diagnostics);

  // Places a fault in the user's text if it lies in the library's. Returns an Error value, for `return fail(...)`.
  Value fail(Diagnostic diagnostic);
  Diagnostics& diagnostics() { return diagnostics_; }

  Cell* newCell(std::string name, Span span, Situation inherited, std::function<Value()> compute);
  Value force(Cell& cell);

  // Evaluates what may never run, without a word, and gives an Error if that fails.
  Value speculate(const std::function<Value()>& attempt);
  bool abandoned() const { return abandoned_; }

  // Jobs that need other values complete, and would make false circles if done now.
  void defer(Checking checking, std::function<void()> job);
  void runDeferred();

  Scope* newScope(Scope::Kind kind, const Scope* parent);
  const Scope* hiding(const std::string& name, const Scope* parent);
  const Scope* binding(const std::string& name, Span span, Value value, const Scope* parent);

  // Counts one expression against the limits.
  void spend(Span span);
  // Makes `span` the origin of the nodes to come.
  void at(Span span) { builder.origin = {span, inLibrary(span) ? situation.site : span}; }
  NodeId ensure(NodeId condition, NodeId value, std::string message);
  std::uint32_t addRequirement(Requirement requirement);
  void link(Span use, Span declaration, DefinitionId definition = none);

  bool inLibrary(Span span) const { return !span.known() || sources.inLibrary(span); }
  // The text on one line, shortened if it is long.
  std::string quote(Span span) const;
  std::string oneLine(Span span) const;

  Sources& sources;
  const Options& options;
  Model& model;
  graph::Builder builder;
  Dimensions dimensions;
  UnitTables units;
  Situation situation;

  std::deque<Module> modules;  // the library, the design, then the files that it uses
  std::deque<Declaration> declarations;
  std::deque<Member> members;
  std::deque<Instance> instances;
  std::deque<CallFrame> calls;
  std::vector<Value> values;  // by definition

  graph::Binder positions;  // of long lists; never bound itself, so it can stand for the position in any of them
  graph::Binder deviates;
  NodeId position;
  std::map<graph::Binder, bool> wantsUnrolling;      // by the binders of the loops now open
  std::map<NodeId, std::set<NodeId>> mergedLengths;  // the run-time lengths that each was matched from
  std::vector<RandomVariable> randoms;
  std::vector<StateVariable> states{{}};
  std::map<std::string, std::shared_ptr<tables::Table>> tables;
  const Statement* activeSweep = nullptr;
  std::map<const Statement*, Axis> axes;
  std::map<const Statement*, Value> varied;
  const Statement* probe = nullptr;
  std::set<DefinitionId> ownUnits;  // the definitions that have a `->` of the user's
  UndecidedUnknowns inDroppedEquations;
  UndecidedUnknowns undecided;  // as an earlier elaboration found
  bool inTrial = false;
  std::vector<std::shared_ptr<const syntax::File>> trialStatements;
  Span lastPlace;  // of the expression last begun

 private:
  Value failCircle(Cell& cell);

  Diagnostics& diagnostics_;
  std::set<std::tuple<std::string, Span>> told_;
  std::deque<Scope> scopes_;
  std::deque<Cell> cells_;
  std::vector<Cell*> working_;
  std::vector<std::size_t> speculations_;  // how deep `working_` was at the start of each
  bool abandoned_ = false;
  std::deque<std::function<void()>> deferred_;
  std::size_t evaluations_ = 0;
  const char* stackStart_;
};

// Changes the situation until the end of a C++ scope.
class Within {
 public:
  Within(Context& context, Situation situation)
      : context_(context), saved_(context.situation), origin_(context.builder.origin) {
    context.situation = situation;
  }
  explicit Within(Context& context) : Within(context, context.situation) {}
  ~Within() {
    context_.situation = saved_;
    context_.builder.origin = origin_;
  }
  Within(const Within&) = delete;
  Within& operator=(const Within&) = delete;

 private:
  Context& context_;
  Situation saved_;
  graph::Origin origin_;
};

// Adds "did you mean" and its fix if a candidate is close, and says whether one was.
bool suggest(Diagnostic& diagnostic, const syntax::Name& written, const std::vector<std::string>& candidates);

}  // namespace camc::elaborate
