// The working of a solved design: each formula as written, and again with its numbers put in.
//
// In the first form, a formula from the library leaves out the branches that its options rule out, and the library's
// private values and functions are replaced by their formulas. The second form shows only the branch that is taken,
// replaces every call by its body, and gives a sum over parts a term for each part. In both, whatever would grow too
// long, or has no single value, stays a name. A formula that would then hold a private name is withheld.
#pragma once

#include <map>
#include <set>
#include <string_view>

#include "compiler/present/explain/privacy.h"
#include "compiler/present/explain/term.h"
#include "compiler/solve/calculation.h"

namespace camc::explain {

struct Worked {
  Term written;
  std::optional<Term> filled;  // with numbers; nothing if that would read the same
  bool withheld = false;       // it cannot be written without the library's private names, so there is neither form
};

// One line of a function's block, or its heading and its result.
struct FunctionLine {
  Term left;
  std::optional<Term> right;  // nothing if the function is withheld, which leaves only its heading
};

class Working {
 public:
  // The calculation must be solved, with Options::working.
  explicit Working(const solve::Calculation& calculation);

  Worked of(model::DefinitionId id) const;
  Worked of(const model::Check& check) const;
  Worked of(const model::Equation& equation) const;
  Worked ofObjective() const;
  std::vector<FunctionLine> of(const syntax::Statement& function) const;

  // Adds the functions that a term calls, and those that they call, unless they are listed already.
  void addFunctions(const Term& term, std::vector<const syntax::Statement*>& functions) const;

  // With its unit; empty if it has none to show.
  std::string valueOf(model::DefinitionId id) const;
  // "design.cam:12", without folders; or "--set".
  std::string placeOf(Span span) const;
  // The doc comment of one of the user's statements.
  std::string docAt(Span statement) const;
  // The definition with this path, which may be a private value or a rate; `none` if there is none.
  model::DefinitionId find(const std::string& path) const;
  bool isRandom(model::DefinitionId id) const;
  bool changesInTime(model::DefinitionId id) const;

  const model::Model& model() const { return calculation_.model; }
  const solve::Solution& solution() const { return *calculation_.solution; }
  const Privacy& privacy() const { return privacy_; }
  const Sources& sources() const { return *calculation_.sources; }

  // The function that a call calls; null if it is built in.
  const syntax::Statement* functionOf(const syntax::Expr& call) const;
  // The kind whose text holds a span, among those that have an instance; null if there is none.
  const syntax::Statement* kindAround(Span span) const;

 private:
  Worked work(const model::Formula& formula, model::InstanceId owner, bool inTime) const;
  void index(const std::vector<syntax::Statement>& statements);

  const solve::Calculation& calculation_;
  Privacy privacy_;
  std::map<std::string_view, model::DefinitionId> byPath_;
  std::map<Span, Span> declarations_;                   // by use
  std::map<Span, const syntax::Statement*> functions_;  // the user's, by the span of the name
  std::set<const syntax::Statement*> kinds_;
  std::map<Span, std::string_view> docs_;
};

// What is said in place of a formula that is withheld: "worked out by the library from `a` and `b`".
std::string workedOutFrom(std::vector<std::string> sources);

bool contains(Span outer, Span inner);

}  // namespace camc::explain
