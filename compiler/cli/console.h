// Standard input, output and error, and reading a design.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "compiler/cli/commands.h"
#include "compiler/solve/calculation.h"

namespace camc::cli {

// Thrown to end a command with this error and status 2.
struct Refusal {
  Diagnostic diagnostic;
};

// Throws Refusal if the text cannot be written.
void print(std::string_view text);
void printError(std::string_view text);
bool errorIsTerminal();
// A passing line on the terminal. The next one, or anything that is printed, takes its place.
void showStatus(std::string_view line);

// To standard error, in colour on a terminal.
void printDiagnostics(const Diagnostics& diagnostics, const Sources& sources);

// Reports a fault of the command itself, and gives the exit status for that.
int refuse(const Diagnostic& diagnostic, bool json);

struct Input {
  std::string name;
  tables::Bytes bytes;
};

// `-` is standard input. Throws Refusal.
Input readInput(const std::string& path, const elaborate::FileReader& readFile = tables::readFile);

// `options` with what the command line adds to them.
elaborate::Options optionsOf(const Invocation& invocation, elaborate::Options options = {});

// Compiles the invocation's first file with its `--set`s, without solving it.
solve::Calculation compileDesign(const Invocation& invocation, elaborate::Options options = {});

}  // namespace camc::cli
