// One elaboration: its stores, each of which owns its state, and the few steps that need several of them at once.
#pragma once

#include <fmt/format.h>

#include "compiler/elaborate/state/active_sweep.h"
#include "compiler/elaborate/state/budget.h"
#include "compiler/elaborate/state/definition_values.h"
#include "compiler/elaborate/state/loops.h"
#include "compiler/elaborate/state/marked_variables.h"
#include "compiler/elaborate/state/open_tables.h"
#include "compiler/elaborate/state/options.h"
#include "compiler/elaborate/state/reporter.h"
#include "compiler/elaborate/state/undecided_unknowns.h"
#include "compiler/elaborate/state/unit_table.h"

namespace camc::state {

class Context;

// The language is recursive: a formula names a value, whose definition is a formula. These are the only ways by which
// a layer reaches the layers above it. evaluate.h supplies them.
struct Recursion {
  Value (*evaluate)(Context&, const Expr&, const Scope*);
  // What the cell of each of these computes, when it is forced.
  Value (*defineMember)(Context&, Member&);
  Value (*defineInstance)(Context&, Instance&);
  Value (*defineUnitOrDimension)(Context&, Declaration&);
};

class Context {
 public:
  Context(Sources& allSources, const Options& chosen, const Recursion& upperLayers, Model& made,
          Diagnostics& diagnostics, UndecidedUnknowns::ByPath undecidedBefore = {});
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  const Situation& situation() const { return situation_; }
  bool inTrial() const { return inTrial_; }

  // Reports an error or a warning. Gives an Error value, for `return context.fail(...)`.
  Value fail(Diagnostic diagnostic);
  // The same for a mismatch between two dimensions.
  Value failMismatch(Diagnostic diagnostic, DimensionId a, DimensionId b);

  Value force(Cell& cell);
  // Evaluates what may never run, and reports nothing. Gives an Error if that fails.
  Value speculate(const std::function<Value()>& attempt);
  // Puts off a check that needs other values, and so might close a circle that the design does not have.
  void defer(Checking checking, std::function<void()> job);
  void runDeferred();

  // A scope in which `name`, declared at `span`, stands for `value`.
  const Scope* binding(const std::string& name, Span span, Value value, const Scope* parent);

  // Counts one expression against the limits.
  void spend(Span span) { budget.spend(siteFor(span)); }
  // Makes `span` the origin of the nodes to come.
  void at(Span span) { builder.origin = {span, siteFor(span)}; }
  // `value`, but a fault with this message wherever `condition` is false.
  NodeId ensure(NodeId condition, NodeId value, std::string message);
  std::uint32_t addRequirement(model::Requirement requirement);
  // For a statement that no file holds. The model may point to it, and outlives this.
  const Statement& keep(Statement statement) {
    return *model.unwritten.emplace_back(std::make_shared<const Statement>(std::move(statement)));
  }
  // Records what a name stands for, for `explain` and for editors.
  void link(Span use, Span declaration, DefinitionId definition = none);

  bool inLibrary(Span span) const { return !span.known() || sources.inLibrary(span); }
  // The text without its comments and line breaks. `quote` also shortens it if it is long.
  std::string oneLine(Span span) const;
  std::string quote(Span span) const;

  // What it works from.
  Sources& sources;
  const Options& options;
  const Recursion& recursion;

  // What it makes.
  Model& model;
  graph::Builder builder;
  Reporter reporter;

  // What it remembers meanwhile.
  Budget budget;
  Cells cells;
  Scopes scopes;
  Symbols symbols{scopes};
  model::Dimensions dimensions;
  UnitTable units{model};
  DefinitionValues definitions{model};
  Loops loops{builder};
  RandomVariables randoms{builder};
  StateVariables states;
  OpenTables tables;
  Picks picks;
  ActiveSweep sweep;
  UndecidedUnknowns undecided;

 private:
  friend class Within;
  friend class Trial;

  Span siteFor(Span span) const { return inLibrary(span) ? situation_.site : span; }
  Value failCircle(const Cell& cell);

  Situation situation_;
  bool inTrial_ = false;
  std::deque<std::function<void()>> deferred_;
};

inline Value evaluate(Context& context, const Expr& expr, const Scope* scope) {
  return context.recursion.evaluate(context, expr, scope);
}

// Gives an instance its fields and parts, unless it has them. False if it is broken.
inline bool expand(Context& context, Instance& instance) { return context.force(*instance.expansion).usable(); }

// Changes the situation until the end of a C++ scope, and then puts back the origin of new nodes too.
class Within {
 public:
  Within(Context& context, const Situation& situation)
      : context_(context), saved_(context.situation_), origin_(context.builder.origin) {
    context.situation_ = situation;
  }
  ~Within() {
    context_.situation_ = saved_;
    context_.builder.origin = origin_;
  }
  Within(const Within&) = delete;
  Within& operator=(const Within&) = delete;

 private:
  Context& context_;
  Situation saved_;
  graph::Origin origin_;
};

}  // namespace camc::state
