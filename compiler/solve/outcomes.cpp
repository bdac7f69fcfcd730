#include "compiler/solve/outcomes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "compiler/model/faults.h"
#include "compiler/model/table_watch.h"
#include "compiler/solve/enclosed_optimum.h"
#include "compiler/solve/proofs.h"

namespace camc::solve {
namespace {

using optimize::OptimumStatus;
using roots::RootStatus;

constexpr std::size_t mostShown = 8;
constexpr const char* chooseInstead =
    "for whole numbers or stock sizes make the unknown a choice, as in `? in 3 .. 20 step 1`, instead of rounding it";

class BlockStory {
 public:
  BlockStory(const Solver& solver, std::size_t index)
      : solver_(solver),
        model_(solver.model()),
        block_(solver.plan().blocks[index]),
        attempt_(solver.attempts()[index]) {}

  Diagnostic failure(const Sources& sources) const {
    for (std::size_t i = 0; i < attempt_.searches.size(); ++i) {
      if (!(attempt_.searches[i].low < attempt_.searches[i].high)) return emptyRange(i, sources);
    }
    if (const auto* optimum = std::get_if<optimize::Optimum>(&attempt_.result)) {
      if (optimum->status == OptimumStatus::NeverDefined) return neverDefined(sources);
      Diagnostic none = noOptimum(*optimum);
      if (!roundedUnknowns(solver_.plan(), block_).empty()) none.hint(chooseInstead);
      return none;
    }
    const auto& roots = std::get<roots::Roots>(attempt_.result);
    if (roots.status == RootStatus::NeverDefined) return neverDefined(sources);
    if (roots.status == RootStatus::NotUnique) return notUnique(roots);
    return block_.unknowns.size() == 1 ? noSingleRoot(roots) : noJointRoot(roots);
  }

  void warn(Diagnostics& diagnostics) const {
    if (const auto* optimum = std::get_if<optimize::Optimum>(&attempt_.result)) return warn(*optimum, diagnostics);
    const auto& roots = std::get<roots::Roots>(attempt_.result);
    if (roots.others.empty() ||
        std::ranges::all_of(attempt_.searches, [](const nonlinear::Range& search) { return search.near.has_value(); }))
      return;
    const int digits = digitsToTellApart(roots);
    Diagnostic several = warning("several-roots", unknown(0).span,
                                 fmt::format("there is more than one solution; {} is taken", point(roots.x, digits)));
    for (const std::vector<double>& other : roots.others) several.note("another is " + point(other, digits));
    diagnostics.push_back(several.hint("choose one with `near`, or narrow the range"));
  }

 private:
  void warn(const optimize::Optimum& optimum, Diagnostics& diagnostics) const {
    const model::Objective& objective = *model_.objective;
    const std::vector<std::size_t> rounded = roundedUnknowns(solver_.plan(), block_);
    if (!rounded.empty() && optimum.proof != intervals::Proof::Proved) {
      diagnostics.push_back(
          warning("rounded-unknown", objective.span,
                  fmt::format("this `{}` may be far from the best, since the search cannot follow the rounding of {}",
                              objective.text, names(rounded)))
              .hint(chooseInstead));
    }
    // A rounded unknown can always move within its step, which makes no other design.
    std::vector<std::size_t> free = optimum.freeUnknowns;
    std::erase_if(free, [&](std::size_t i) { return std::ranges::binary_search(rounded, i); });
    if (free.empty()) return;
    diagnostics.push_back(warning("optimum-not-unique", objective.span,
                                  fmt::format("other values of {} give the same `{}`", names(free), objective.text))
                              .hint("give them values, or add them to the objective"));
  }

  const model::Variable& unknown(std::size_t i) const { return model_.variables[block_.group.unknowns[i]]; }
  const model::Equation& equation(std::size_t row) const { return model_.equations[block_.rows[row].equation]; }
  std::string show(std::size_t i, double value) const { return model_.show(value, unknown(i).unit); }
  static std::string stated(const model::Equation& equation) {
    return fmt::format("`{} == {}`", equation.leftText, equation.rightText);
  }

  std::string names(const std::vector<std::size_t>& some = {}) const {
    std::vector<std::string> paths;
    const std::set<std::size_t> wanted(some.begin(), some.end());
    for (std::size_t i = 0; i < block_.unknowns.size(); ++i) {
      if (some.empty() || wanted.contains(i)) paths.push_back(unknown(i).path);
    }
    return model::listNames(paths);
  }

  int digitsToTellApart(const roots::Roots& roots) const {
    for (int digits = model_.digits();; ++digits) {
      std::set<std::string> shown{point(roots.x, digits)};
      for (const std::vector<double>& other : roots.others) shown.insert(point(other, digits));
      if (shown.size() > roots.others.size() || digits >= std::numeric_limits<double>::digits10) return digits;
    }
  }

  std::string point(std::span<const double> x) const { return point(x, model_.digits()); }

  std::string point(std::span<const double> x, int digits) const {
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < std::min(x.size(), mostShown); ++i)
      parts.push_back(unknown(i).path + " = " + model_.show(x[i], unknown(i).unit, digits));
    if (x.size() > mostShown) parts.emplace_back("…");
    return fmt::format("{}", fmt::join(parts, ", "));
  }

  std::string range(std::size_t i) const {
    const nonlinear::Range& search = attempt_.searches[i];
    if (std::isfinite(search.low) && std::isfinite(search.high))
      return fmt::format("over {} .. {}", show(i, search.low), show(i, search.high));
    std::string all = "over all the values tried";
    return std::isfinite(search.low)    ? all + " above " + show(i, search.low)
           : std::isfinite(search.high) ? all + " below " + show(i, search.high)
                                        : all;
  }

  Diagnostic emptyRange(std::size_t i, const Sources& sources) const {
    graph::Evaluator evaluator = solver_.evaluator();
    for (const std::vector<NodeId>* ends : {&unknown(i).lows, &unknown(i).highs}) {
      for (NodeId end : *ends) {
        if (std::isnan(evaluator.number(end))) return model::describeFault(model_, sources, evaluator.trace(end));
      }
    }
    return error("no-root", unknown(i).span, fmt::format("no value is left for `{}`", unknown(i).path))
        .note(fmt::format("it must be at least {} and at most {}", show(i, attempt_.searches[i].low),
                          show(i, attempt_.searches[i].high)));
  }

  Diagnostic neverDefined(const Sources& sources) const {
    std::vector<NodeId> sides;
    for (const plan::Row& row : block_.rows) {
      if (row.equation != model::none)
        sides.insert(sides.end(), {model_.equations[row.equation].left, model_.equations[row.equation].right});
      if (row.check != model::none) sides.push_back(model_.checks[row.check].verdict);
    }
    if (block_.group.optimizes) sides.push_back(model_.objective->value);
    graph::Evaluator evaluator = solver_.evaluator();
    std::string always = fmt::format("no value of {} that was tried stays inside the formulas' domain", names());
    for (NodeId side : sides) {
      if (!std::isnan(evaluator.number(side))) continue;
      graph::Cause cause = evaluator.trace(side);
      Diagnostic fault = model::describeFault(model_, sources, cause);
      if (!model_.graph[cause.node].has(graph::OnUnknown) || fault.code == "out-of-range") return fault;
      const std::vector<double>& x =
          std::visit([](const auto& result) -> const std::vector<double>& { return result.x; }, attempt_.result);
      return fault.note(fmt::format("{}; this is at {}", always, point(x)))
          .hint("give a range or a `near` in which the formulas hold");
    }
    return error("no-root", unknown(0).span, always).hint("give a range or a `near` in which the formulas hold");
  }

  Diagnostic notUnique(const roots::Roots& roots) const {
    bool single = block_.rows.size() == 1;
    Diagnostic many = error("not-unique", equation(roots.faultyRows.empty() ? 0 : roots.faultyRows.back()).span,
                            fmt::format("the {} not determine {}: there is no unique solution",
                                        single ? "equation does" : "equations do", names(roots.freeUnknowns)));
    for (std::size_t row : single ? std::vector<std::size_t>() : roots.faultyRows)
      many.label(equation(row).span, "not independent of the others");
    many.note(fmt::format("{} is one of a whole {} of solutions", point(roots.x), single ? "stretch" : "family"));
    return many.hint(
        single ? "state another equation, or use `minimize` or `maximize` with a `check` to find where the stretch ends"
               : "one equation follows from the others: replace it by an independent one");
  }

  std::string reachable() const {
    const model::Equation& only = equation(0);
    bool leftFixed = attempt_.left.low == attempt_.left.high;
    bool rightFixed = attempt_.right.low == attempt_.right.high;
    const Interval& moving = rightFixed ? attempt_.left : leftFixed ? attempt_.right : attempt_.gap;
    std::string what = rightFixed  ? only.leftText
                       : leftFixed ? only.rightText
                                   : fmt::format("{} - ({})", only.leftText, only.rightText);
    double asked = rightFixed ? attempt_.right.low : leftFixed ? attempt_.left.low : 0;
    const model::DisplayUnit& ofSides = model_.units[only.unit];
    const model::DisplayUnit unit = leftFixed || rightFixed ? ofSides : ofSides.ofDifferences();
    constexpr int mostDigits = 12;
    const int digits = std::min(mostDigits, std::max(model_.digitsToTellApart(moving.low, asked, unit),
                                                     model_.digitsToTellApart(moving.high, asked, unit)));
    auto shown = [&](double value) { return model_.showIn(value, unit, digits); };
    std::string runs = moving.low == moving.high
                           ? "stays at " + shown(moving.low)
                           : fmt::format("runs from {} to {}", shown(moving.low), shown(moving.high));
    return fmt::format("{} {} {}; {} was asked", what, runs, range(0), shown(asked));
  }

  Diagnostic noSingleRoot(const roots::Roots& roots) const {
    Diagnostic none =
        error("no-root", equation(0).span, fmt::format("no value of {} satisfies {}", names(), stated(equation(0))));
    if (unknown(0).span != none.span) none.label(unknown(0).span, "the unknown");
    if (roots.status == RootStatus::Pole)
      return none.note(
          fmt::format("the sides change places at {}, but by way of a pole, where there is no value", point(roots.x)));
    if (roots.status == RootStatus::Jump) {
      return none.note(fmt::format("the sides change places at {}, but in a jump, without meeting", point(roots.x)))
          .hint("to find the edge of a step, `minimize` or `maximize` the unknown under a `check`");
    }
    none.note(reachable());
    if (unknown(0).lows.size() > 1 || unknown(0).highs.size() > 1)
      none.note("a `where` on an input that it sets bounds that range too");
    const nonlinear::Range& search = attempt_.searches[0];
    bool bounded = std::isfinite(search.low) && std::isfinite(search.high);
    if (bounded && !roots.x.empty()) none.note("it comes closest at " + point(roots.x));
    return none.hint(bounded ? "widen the range, ask for a value within reach, or change another input"
                             : "ask for a value within reach, or give a range, `? in a .. b`, for a finer search");
  }

  Diagnostic noJointRoot(const roots::Roots& roots) const {
    Diagnostic none = error("no-root", equation(roots.faultyRows.empty() ? 0 : roots.faultyRows.front()).span,
                            fmt::format("no solution was found for {}", names()));
    graph::Evaluator evaluator = solver_.evaluator();
    if (roots.ranOutOfWork) none.note("the search ran out of work");
    if (!roots.x.empty()) none.note("the closest point was " + point(roots.x));
    for (std::size_t i = 0; i < std::min(roots.faultyRows.size(), mostShown); ++i) {
      const model::Equation& unmet = equation(roots.faultyRows[i]);
      none.label(unmet.span, "not met")
          .note(fmt::format("there {} is {} against {}", stated(unmet),
                            model_.show(evaluator.number(unmet.left), unmet.unit),
                            model_.show(evaluator.number(unmet.right), unmet.unit)));
    }
    return none.hint(
        "check that the equations can hold together; a `near` or a range for each unknown helps the search");
  }

  Diagnostic noOptimum(const optimize::Optimum& optimum) const {
    const model::Objective& objective = *model_.objective;
    if (optimum.status == OptimumStatus::Unbounded) {
      return error("no-optimum", objective.span,
                   fmt::format("`{}` has no {} value: it keeps improving with {}", objective.text,
                               objective.maximize ? "greatest" : "least", names(optimum.freeUnknowns)))
          .note("the search reached " + point(optimum.x))
          .hint("give a range, `? in a .. b`, or add the `check` that limits the design");
    }
    if (optimum.status == OptimumStatus::Stalled) {
      Diagnostic stalled = error("no-optimum", objective.span,
                                 fmt::format("the search for the best `{}` {}", objective.text,
                                             optimum.ranOutOfWork ? "ran out of work" : "did not settle"));
      stalled.note(fmt::format("it stopped at {}, where every check holds and `{}` is {}", point(optimum.x),
                               objective.text,
                               model_.show(solver_.evaluator().number(objective.value), objective.unit)));
      if (optimum.ranOutOfWork) stalled.hint("to go on from there, give those values as `near`");
      if (block_.searchesRange)
        stalled.hint("for a fit, take `max` or `sum` over a list of points in place of `highest` or `integral`");
      return stalled.hint(block_.isLarge()
                              ? "give each unknown a range and a `near`; with so many, state a `max`, `abs` "
                                "or `if` on the unknowns as separate smooth checks"
                              : "give each unknown a range and a `near`; steps from `round` or `if` hinder it");
    }
    Diagnostic infeasible = error("infeasible", objective.span, "");
    std::vector<std::string> unmet;
    for (std::size_t index : optimum.rows) {
      const plan::Row& row = block_.rows[index];
      std::string text;
      Span span;
      if (row.check != model::none) {
        const model::Check& check = model_.checks[row.check];
        text = fmt::format("the check \"{}\"{}", check.label,
                           check.owner != model::none ? " of `" + model_.instances[check.owner].path + "`" : "");
        span = check.site;
      } else if (row.guard != model::none) {
        const model::Requirement& requirement = model_.requirements[model_.guards[row.guard].requirement];
        text = "a `where`" + (requirement.reason.empty() ? "" : " (" + requirement.reason + ")");
        span = requirement.site;
      } else if (row.equation != model::none) {
        text = stated(equation(index));
        span = equation(index).span;
      }
      if (text.empty() || std::ranges::count(unmet, text) > 0) continue;
      if (block_.isLarge() && unmet.size() == mostShown) {
        unmet.emplace_back("others");
        break;
      }
      unmet.push_back(text);
      if (std::ranges::count(infeasible.labels, span, &Label::span) == 0) infeasible.label(span, "cannot hold");
    }
    infeasible.message =
        fmt::format("no values of {} were found that meet {}", names(),
                    unmet.empty() ? "all the checks" : fmt::format("{}", fmt::join(unmet, " together with ")));
    if (optimum.ranOutOfWork)
      infeasible.note("the search ran out of work").hint("give each unknown a `near` at which the checks hold");
    return infeasible.note("the closest point was " + point(optimum.x)).hint("widen the ranges, or ease one of these");
  }

  const Solver& solver_;
  const model::Model& model_;
  const plan::Block& block_;
  const Attempt& attempt_;
};

}  // namespace

Diagnostic describeFailure(const Solver& solver, const Failure& failure, const Sources& sources) {
  Diagnostic diagnostic = BlockStory(solver, failure.block).failure(sources);
  if (diagnostic.code != "no-root" && diagnostic.code != "infeasible") return diagnostic;
  return diagnostic.note(describeAbsence(Proofs(solver, failure).claimOf(failure.block)));
}

Diagnostics offTableWarnings(const Solver& solver, std::vector<model::TableWatch> watches) {
  std::erase_if(watches, [&](const model::TableWatch& watch) { return solver.number(watch.off) != 1; });
  if (watches.empty()) return {};
  graph::Evaluator evaluator = solver.evaluator();
  return model::describeOffTable(solver.model(), watches, evaluator);
}

void addWarnings(const Solver& solver, const std::optional<Failure>& failure, Diagnostics& diagnostics) {
  for (std::size_t i = 0; i < (failure ? failure->block : solver.attempts().size()); ++i)
    BlockStory(solver, i).warn(diagnostics);
}

}  // namespace camc::solve
