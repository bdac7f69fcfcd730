// The numbers of a solved model, beside the model's own tables. All are in SI.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "compiler/model/graph/workspace.h"
#include "compiler/model/model.h"

namespace camc::solve {

struct Numbers {
  std::vector<double> values;  // empty for a list that is too long to report
  std::size_t length = 1;
  double error = 0;            // one standard error, if it is a single value that depends on sampling
  std::optional<bool> proved;  // nothing if it rests on no search

  bool complete() const { return values.size() == length; }
};

// The comparison of a check that is nearest to failing, or fails by most.
struct Margin {
  double left = 0;
  double right = 0;
  graph::Op relation = graph::Op::LessEqual;
  model::UnitId unit = 0;
  double room = 0;        // how far `left` may move before the check fails; negative if it does
  bool forgiven = false;  // it is past the limit by no more than rounding or its stated error
};

struct Verdict {
  std::optional<bool> passed;  // nothing if it is not checked
  std::optional<Margin> margin;
  bool binds = false;  // the optimum lies on it
};

struct Sampled {
  Span site;
  model::DefinitionId definition = model::none;  // if one is just this estimate
  bool percentile = false;
  std::vector<std::string> variables;
  sampling::Estimate estimate;
};

// What one search found, and whether that is proved.
struct Claim {
  enum class Subject {
    OnlyRoot,
    OneOfRoots,
    OnlyJointRoot,
    OneOfJointRoots,
    Optimum,
    BestChoice,
    FirstChoice,
    Extreme,
    Integral,
    LowestRoot,
    Estimate,
    Simulation,
    Mesh,
  };

  Subject subject = Subject::OnlyRoot;
  intervals::Proof proof = intervals::Proof::NoEnclosure;  // of this search, given its inputs
  bool restsOnUnproved = false;
  std::vector<std::string> names;  // of the values that it gave; none if it stands in a check or an equation
  Span site;

  bool isProved() const { return proof == intervals::Proof::Proved && !restsOnUnproved; }
};

// A combination of choices that was not taken.
struct RunnerUp {
  std::vector<std::string> settings;   // "diameter = 15 mm"
  std::vector<std::string> changes{};  // those of them that differ from the winner's, where that is known
  bool holds = false;                  // it is only worse than the winner, or comes after it
  std::optional<double> objective;
  std::string obstacle;    // what rules it out, unless it holds
  double miss = HUGE_VAL;  // the shares by which its checks fail, added up
};

// Of choices that were made together.
struct Ranking {
  std::vector<std::uint32_t> choices;  // in Model::choices
  std::vector<RunnerUp> runnersUp;
};

struct MarkNumbers {
  std::vector<double> x;  // NaN where a formula left its domain
  std::vector<double> y;
  std::vector<double> colour;
};

struct Solution {
  std::vector<std::optional<Numbers>> values;  // by definition; nothing where it is absent or was left out
  std::vector<Verdict> checks;
  std::optional<double> objective;
  std::vector<Sampled> sampled;
  std::vector<Claim> claims;
  std::vector<std::uint32_t> positions;  // by Model::choices
  std::vector<Ranking> rankings;         // only if the model is `withWorking`
  std::vector<std::vector<MarkNumbers>> plots;

  bool allChecksHold() const;
};

}  // namespace camc::solve
