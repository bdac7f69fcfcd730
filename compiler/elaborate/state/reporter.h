// Decides which diagnostics reach the user. A function or a kind is elaborated at each use, so one mistake is met many
// times, and often deep inside the library.
#pragma once

#include <functional>
#include <set>

#include "compiler/elaborate/state/situation.h"
#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::state {

// Thrown to end an elaboration that cannot usefully go on.
struct FatalError {
  Diagnostic diagnostic;
};

class Reporter {
 public:
  Reporter(const Sources& sources, Diagnostics& diagnostics) : sources_(sources), diagnostics_(diagnostics) {}

  // Drops a repeat, and what `situation` does not ask for. Moves a fault in the library to the user's text.
  // `ofPlainNumber` marks a mismatch of dimensions that has a plain number on one side.
  void report(Diagnostic diagnostic, const Situation& situation, bool ofPlainNumber = false);

  // For the parser, whose diagnostics need none of that.
  Diagnostics& unfiltered() { return diagnostics_; }
  std::size_t count() const { return diagnostics_.size(); }

  // Points at `call` from the mismatches in the text of `function` that were reported since `count` gave `first`.
  void blameCall(std::size_t first, Span function, Span call);
  void amendMismatchesOfPlainNumbers(const std::function<void(Diagnostic&)>& amend);

 private:
  const Sources& sources_;
  Diagnostics& diagnostics_;
  std::set<std::pair<std::string, Span>> reported_;  // by code and place
  std::vector<std::size_t> ofPlainNumbers_;
};

}  // namespace camc::state
