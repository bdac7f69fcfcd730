// What the compiler has to say about a design. Each diagnostic is made by `error` or `warning` with its name written
// out as a literal, which is how the tests find every name and demand a file test and a manual entry for it.
#pragma once

#include <string>
#include <vector>

#include "compiler/source/diagnostics/source.h"

namespace camc::inline diagnostics {

enum class Severity { Error, Warning };

struct Label {
  Span span;
  std::string text;
};

// An edit that mends the fault, which an editor offers as a quick fix.
struct Fix {
  Span span;
  std::string replacement;
};

struct Diagnostic {
  Severity severity = Severity::Error;
  std::string code;
  std::string message;
  Span span;                  // in a user's file, or unknown for a fault of the command
  std::vector<Label> labels;  // in any file; one at `span` itself is printed beside the carets
  std::vector<std::string> notes;
  std::vector<std::string> hints;
  std::vector<Fix> fixes;

  Diagnostic& label(Span where, std::string text);
  Diagnostic& note(std::string text);
  Diagnostic& hint(std::string text);
  Diagnostic& fix(Span where, std::string replacement);
};

using Diagnostics = std::vector<Diagnostic>;

Diagnostic error(const char* code, Span span, std::string message);
Diagnostic warning(const char* code, Span span, std::string message);
bool hasErrors(const Diagnostics& diagnostics);

// The source lines with carets and labels, then the notes and hints. Ends with a newline.
std::string render(const Diagnostic& diagnostic, const Sources& sources, bool colour);

// The candidate that `written` most likely stands for, or nothing if none is close.
std::string nearestName(std::string_view written, const std::vector<std::string>& candidates);
// The candidates that look like `written`, apart from letter case.
std::vector<std::string> namesAlike(std::string_view written, const std::vector<std::string>& candidates);

// How differently two names look, from 0 to 1.
double unlikeness(std::string_view a, std::string_view b);

}  // namespace camc::inline diagnostics
