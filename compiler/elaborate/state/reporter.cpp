#include "compiler/elaborate/state/reporter.h"

#include <map>

namespace camc::state {
namespace {

constexpr std::size_t mostDiagnostics = 100;

enum class Topic { Name, Field, Arguments, Dimensions, Other };

Topic topicOf(const Diagnostic& diagnostic) {
  static const std::map<std::string_view, Topic> byCode{{"unknown-column", Topic::Name},
                                                        {"unknown-function", Topic::Name},
                                                        {"unknown-kind", Topic::Name},
                                                        {"unknown-name", Topic::Name},
                                                        {"unknown-option", Topic::Name},
                                                        {"unknown-type", Topic::Name},
                                                        {"unknown-unit", Topic::Name},
                                                        {"recursion", Topic::Name},
                                                        {"unknown-field", Topic::Field},
                                                        {"wrong-arguments", Topic::Arguments},
                                                        {"dimension-mismatch", Topic::Dimensions}};
  auto found = byCode.find(diagnostic.code);
  return found == byCode.end() ? Topic::Other : found->second;
}

bool isWanted(Topic topic, Checking checking) {
  switch (checking) {
    case Checking::Everything: return true;
    case Checking::NamesAndUnits: return topic != Topic::Other;
    // A branch for another option may well be meant for instances of another kind, with other fields.
    case Checking::Names: return topic == Topic::Name;
    case Checking::Nothing: return false;
  }
  return false;
}

}  // namespace

void Reporter::report(Diagnostic diagnostic, const Situation& situation, bool ofPlainNumber) {
  if (!isWanted(topicOf(diagnostic), situation.checking)) return;
  if (sources_.inLibrary(diagnostic.span) && situation.site.known()) {
    if (diagnostic.labels.empty()) diagnostic.label(diagnostic.span, "in the library, here");
    diagnostic.span = situation.site;
    diagnostic.fixes.clear();
  }
  if (!reported_.emplace(diagnostic.code, diagnostic.span).second) return;
  if (ofPlainNumber) ofPlainNumbers_.push_back(diagnostics_.size());
  diagnostics_.push_back(std::move(diagnostic));
  if (reported_.size() == mostDiagnostics) {
    throw FatalError{error("too-many-errors", diagnostics_.back().span, "there are too many faults to go on")
                         .hint("mend those above first")};
  }
}

void Reporter::blameCall(std::size_t first, Span function, Span call) {
  for (std::size_t i = first; i < diagnostics_.size(); ++i) {
    Span span = diagnostics_[i].span;
    bool inBody = span.file == function.file && span.begin >= function.begin && span.end <= function.end;
    if (inBody && topicOf(diagnostics_[i]) == Topic::Dimensions) diagnostics_[i].label(call, "in this call");
  }
}

void Reporter::amendMismatchesOfPlainNumbers(const std::function<void(Diagnostic&)>& amend) {
  for (std::size_t index : ofPlainNumbers_) amend(diagnostics_[index]);
}

}  // namespace camc::state
