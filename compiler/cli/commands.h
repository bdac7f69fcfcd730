// The commands of `camc`. Each returns the exit status.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "compiler/elaborate/elaborate.h"
#include "compiler/model/display.h"
#include "compiler/model/graph/workspace.h"

namespace camc::cli {

struct Invocation;
using Command = int (*)(const Invocation&);

struct Invocation {
  Command command = nullptr;
  std::vector<std::string> files;
  std::string name;    // of a sweep, a value, an instance or a library item
  std::string output;  // empty for standard output
  std::optional<std::string> revision;
  std::string format = "text";
  std::string tolerance = "0.0002 mm";
  std::optional<std::string> step;
  std::vector<std::string> settings;
  model::Display display;
  graph::RunSettings run;
  bool all = false;
  bool arcs = false;
  bool summary = false;
  std::uint64_t shard = 1;
  std::uint64_t shards = 1;
  bool check = false;
  bool brief = false;
  bool watch = false;
  elaborate::FileReader readFile = tables::readFile;
};

// Gives an exit status instead of an invocation if help was asked for or the arguments are wrong.
std::variant<Invocation, int> parseArguments(int count, const char* const* arguments);

int runSolve(const Invocation& invocation);
int runCheck(const Invocation& invocation);
int runSweep(const Invocation& invocation);
int runExport(const Invocation& invocation);
int runExplain(const Invocation& invocation);
int runReport(const Invocation& invocation);
int runFormat(const Invocation& invocation);
int runDiff(const Invocation& invocation);
int runDoc(const Invocation& invocation);
int runLanguageServer(const Invocation& invocation);

}  // namespace camc::cli
