// What the compiler found in one design, as plain data that can leave the process that made it.
#pragma once

#include <string>
#include <vector>

#include "compiler/lsp/places.h"
#include "compiler/solve/calculation.h"

namespace camc::lsp {

struct Remark {
  Location location;
  std::string message;
};

struct QuickFix {
  std::string title;
  Edit edit;
};

struct Problem {
  Range range;
  bool isError = true;
  std::string code;
  std::string message;
  std::vector<Remark> remarks;
  std::vector<QuickFix> fixes;
};

// A span that names its file, since file numbers mean nothing to another process.
struct Site {
  std::string file;
  bool inLibrary = false;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

// What one name in the design stands for. The name is identified by the offset of its end.
struct Meaning {
  std::uint32_t end = 0;
  Site declaration;
  Site setting;                     // the line of the user's that gives it its value, if that is elsewhere
  std::vector<std::string> values;  // "a.force = 12 N"; several where a kind or `like` repeats the name
};

struct InlayHint {
  Point position;
  std::string label;
};

struct Analysis {
  bool finished = false;  // false while the design is compiled but still being solved
  std::vector<Problem> problems;
  std::vector<Meaning> meanings;
  std::vector<InlayHint> hints;
  std::vector<std::string> reads;  // the files that it tried to read, as identityOf gives them
};

// Diagnostics and failing checks. One that lies in a used file is put on the `use` line.
std::vector<Problem> problemsOf(const solve::Calculation& calculation, Places& places);
std::vector<Meaning> meaningsOf(const solve::Calculation& calculation);
std::vector<InlayHint> hintsOf(const solve::Calculation& calculation, Places& places);

}  // namespace camc::lsp
