#include <fmt/format.h>

#include "compiler/cli/console.h"
#include "compiler/present/diff/revision.h"
#include "compiler/present/diff/writing.h"

namespace camc::cli {
namespace {

void checkUsage(const Invocation& invocation) {
  const std::vector<std::string>& files = invocation.files;
  if (files.size() != (invocation.revision ? 1U : 2U)) {
    throw Refusal{error("bad-command", {}, "`camc diff` takes two files, or one file and `--rev`")
                      .hint("as in `camc diff old.cam new.cam`, or `camc diff design.cam --rev HEAD`")};
  }
  if (files.front() == "-" && files.back() == "-") {
    throw Refusal{
        error("bad-command", {}, "standard input can be only one side, and has no revisions").hint("name a file")};
  }
}

diff::Side fromFile(const std::string& path, const Invocation& invocation) {
  solve::Calculation calculation =
      compileDesign({.files = {path}, .settings = invocation.settings, .display = invocation.display});
  return {calculation.sources->file(calculation.file).name, std::move(calculation)};
}

diff::Side fromRevision(const std::string& path, const Invocation& invocation) {
  std::variant<diff::Revision, Diagnostic> opened = diff::Revision::open(path, *invocation.revision);
  if (const Diagnostic* fault = std::get_if<Diagnostic>(&opened)) throw Refusal{*fault};
  diff::Revision& revision = std::get<diff::Revision>(opened);
  std::string why;
  std::optional<tables::Bytes> bytes = revision.read(revision.designPath(), why);
  if (!bytes) {
    throw Refusal{error("missing-file", {}, fmt::format("cannot read the old `{}`: {}", path, why))
                      .hint("if it was renamed, `git add` both names; or check that commit out with `git worktree "
                            "add`, and compare "
                            "the two files")};
  }
  elaborate::Options options{
      .settings = invocation.settings,
      .readFile = [&](const std::string& file, std::string& fault) { return revision.read(file, fault); },
      .display = invocation.display};
  solve::Calculation calculation = solve::compile(revision.designPath(), bytes->view, options);
  calculation.diagnostics.insert(calculation.diagnostics.end(), revision.warnings().begin(), revision.warnings().end());
  return {fmt::format("{} at {}", revision.formerName().value_or(path), *invocation.revision), std::move(calculation)};
}

}  // namespace

int runDiff(const Invocation& invocation) {
  checkUsage(invocation);
  diff::Side after = fromFile(invocation.files.back(), invocation);
  diff::Side before = (invocation.revision ? fromRevision : fromFile)(invocation.files.front(), invocation);
  for (diff::Side* side : {&before, &after}) {
    solve::solve(side->calculation, invocation.run);
    printDiagnostics(side->calculation.diagnostics, *side->calculation.sources);
  }
  auto write = invocation.format == "json"       ? diff::asJson
               : invocation.format == "markdown" ? diff::asMarkdown
                                                 : diff::asText;
  print(write(diff::compare(before, after)));
  return static_cast<int>(after.calculation.status());
}

}  // namespace camc::cli
