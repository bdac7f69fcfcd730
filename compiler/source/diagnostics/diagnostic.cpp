#include "compiler/source/diagnostics/diagnostic.h"

#include <algorithm>

namespace camc::inline diagnostics {

Diagnostic& Diagnostic::label(Span where, std::string text) {
  labels.push_back({where, std::move(text)});
  return *this;
}

Diagnostic& Diagnostic::note(std::string text) {
  notes.push_back(std::move(text));
  return *this;
}

Diagnostic& Diagnostic::hint(std::string text) {
  hints.push_back(std::move(text));
  return *this;
}

Diagnostic& Diagnostic::fix(Span where, std::string replacement) {
  fixes.push_back({where, std::move(replacement)});
  return *this;
}

Diagnostic error(const char* code, Span span, std::string message) {
  return {Severity::Error, code, std::move(message), span};
}

Diagnostic warning(const char* code, Span span, std::string message) {
  return {Severity::Warning, code, std::move(message), span};
}

bool hasErrors(const Diagnostics& diagnostics) {
  return std::ranges::any_of(diagnostics, [](const Diagnostic& each) { return each.severity == Severity::Error; });
}

}  // namespace camc::inline diagnostics
