#include "compiler/elaborate/calls/builtins.h"

#include <unordered_map>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/calls/catalogue.h"
#include "compiler/elaborate/calls/column.h"
#include "compiler/elaborate/calls/continuous_ranges.h"
#include "compiler/elaborate/calls/correlations.h"
#include "compiler/elaborate/calls/first.h"
#include "compiler/elaborate/calls/interpolation.h"
#include "compiler/elaborate/calls/list_functions.h"
#include "compiler/elaborate/calls/maths.h"
#include "compiler/elaborate/calls/probability.h"
#include "compiler/elaborate/calls/reductions.h"
#include "compiler/elaborate/calls/simulation.h"
#include "compiler/elaborate/calls/table_lookup.h"
#include "compiler/elaborate/expressions/references.h"
#include "compiler/model/graph/operations.h"

namespace camc::calls {

using namespace state;
using namespace expressions;

namespace {

// Makes a Builtin of a function that serves several.
template <auto function, auto variant>
Value with(Context& context, const Expr& call, const Scope* scope) {
  return function(context, call, scope, variant);
}

template <auto question>
Value askAboutInput(Context& context, const Expr& call, const Scope* scope) {
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, {{"x"}});
  return matched ? question(context, *matched->front(), scope) : Value();
}

}  // namespace

Builtin findBuiltin(const std::string& name) {
  static const std::unordered_map<std::string, Builtin> builtins{
      {"atan2", callAtan2},
      {"round", with<callRounding, Op::Round>},
      {"floor", with<callRounding, Op::Floor>},
      {"ceil", with<callRounding, Op::Ceil>},
      {"absolute", callAbsolute},
      {"temperature_point", callTemperaturePoint},
      {"min", with<callExtreme, Op::Least>},
      {"max", with<callExtreme, Op::Greatest>},
      {"sum", callSum},
      {"product", callProduct},
      {"mean", callMean},
      {"count", callCount},
      {"first", callFirst},
      {"sort", callSort},
      {"cumulative_sum", callCumulativeSum},
      {"interpolate", callInterpolate},
      {"given", askAboutInput<isGiven>},
      {"_written_as_zero", askAboutInput<isWrittenAsZero>},
      {"column", callColumn},
      {"rows", callRows},
      {"lookup", callLookup},
      {"highest", with<callOverRange, OverRange::Highest>},
      {"lowest", with<callOverRange, OverRange::Lowest>},
      {"integral", with<callOverRange, OverRange::Integral>},
      {"root", with<callOverRange, OverRange::Root>},
      {"peak", with<callSimulated, graph::ProcedureKind::Peak>},
      {"final", with<callSimulated, graph::ProcedureKind::Final>},
      {"time_when", with<callSimulated, graph::ProcedureKind::TimeWhen>},
      {"probability", with<callSampled, graph::ProcedureKind::Probability>},
      {"percentile", with<callSampled, graph::ProcedureKind::Percentile>},
      {"correlation", callCorrelation},
      {"nominal", callNominal},
      {"_random", callRandom},
  };
  auto found = builtins.find(name);
  if (found != builtins.end()) return found->second;
  return graph::findFunction(name) != nullptr ? callOnNumber : nullptr;
}

}  // namespace camc::calls
