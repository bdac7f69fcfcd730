#include "compiler/cli/console.h"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "compiler/present/output/json.h"
#include "compiler/source/syntax/limits.h"

namespace camc::cli {
namespace {

std::atomic<bool> statusIsShown = false;

tables::Bytes readStandardInput() {
  auto text = std::make_shared<std::string>();
  std::array<char, 1 << 16> buffer{};
  // Stop just past the size limit: the compiler then refuses the text, and an endless input cannot fill the memory.
  while (text->size() <= syntax::maxFileBytes) {
    std::size_t count = std::fread(buffer.data(), 1, buffer.size(), stdin);
    if (count == 0) break;
    text->append(buffer.data(), count);
  }
  return {*text, text};
}

}  // namespace

void showStatus(std::string_view line) {
  if (!statusIsShown.exchange(!line.empty()) && line.empty()) return;
  // With wrapping off, a long line cannot spill on to a second one, which would not be cleared.
  const std::string text = fmt::format("\r\033[?7l{}\033[?7h\033[K", line);
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void print(std::string_view text) {
  showStatus("");
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  throw Refusal{error("cannot-write", {}, fmt::format("cannot write to standard output: {}", std::strerror(errno)))};
}

void printError(std::string_view text) {
  showStatus("");
  std::fwrite(text.data(), 1, text.size(), stderr);
}

bool errorIsTerminal() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void printDiagnostics(const Diagnostics& diagnostics, const Sources& sources) {
  bool colour = errorIsTerminal() && std::getenv("NO_COLOR") == nullptr;
  for (const Diagnostic& diagnostic : diagnostics) printError(render(diagnostic, sources, colour) + "\n");
}

int refuse(const Diagnostic& diagnostic, bool json) {
  solve::Calculation nothing{.diagnostics = {diagnostic}};
  printDiagnostics(nothing.diagnostics, *nothing.sources);
  if (json) std::fputs(output::asJson(nothing).c_str(), stdout);
  return static_cast<int>(solve::Status::Wrong);
}

Input readInput(const std::string& path, const elaborate::FileReader& readFile) {
  if (path == "-") return {"<stdin>", readStandardInput()};
  std::string why;
  if (std::optional<tables::Bytes> bytes = readFile(path, why)) return {path, std::move(*bytes)};
  Diagnostic missing = error("missing-file", {}, fmt::format("cannot read `{}`: {}", path, why));
  std::error_code ignored;
  if (std::filesystem::exists(path + ".cam", ignored)) missing.hint(fmt::format("did you mean `{}.cam`?", path));
  throw Refusal{missing};
}

elaborate::Options optionsOf(const Invocation& invocation, elaborate::Options options) {
  options.settings = invocation.settings;
  options.display = invocation.display;
  options.readFile = invocation.readFile;
  return options;
}

solve::Calculation compileDesign(const Invocation& invocation, elaborate::Options options) {
  Input input = readInput(invocation.files.front(), invocation.readFile);
  return solve::compile(input.name, input.bytes.view, optionsOf(invocation, std::move(options)));
}

}  // namespace camc::cli
