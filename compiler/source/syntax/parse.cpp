#include "compiler/source/syntax/parse.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/source/syntax/build_statements.h"
#include "compiler/source/syntax/documentation.h"
#include "compiler/source/syntax/limits.h"
#include "compiler/source/syntax/tokenize.h"

namespace camc::syntax {
namespace {

std::optional<Span> firstStatementOverLimit(const Tokens& tokens) {
  std::size_t count = 0;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (tokens.is(at, TokenKind::Begin) && ++count > maxStatements) return tokens.span(at + 1);
  }
  return std::nullopt;
}

void appendInOrder(Diagnostics found, Diagnostics& diagnostics) {
  std::ranges::stable_sort(found, {}, &Diagnostic::span);
  if (found.size() > maxErrors) {
    found[maxErrors] = error("too-many-errors", found[maxErrors].span,
                             fmt::format("only the first {} errors in this file are shown", maxErrors))
                           .hint("if this is a table of data and not a design, read it with `column(\"file.csv\", 1)`");
    found.resize(maxErrors + 1);
  }
  std::ranges::move(found, std::back_inserter(diagnostics));
}

}  // namespace

File parse(const Sources& sources, FileId id, Diagnostics& diagnostics) {
  const Span part{id, 0, static_cast<std::uint32_t>(sources.file(id).text.size())};
  File file{part.file};
  Tokens tokens = scan(sources.file(part.file).text, part);
  if (tokens.size() > maxFileTokens) {
    diagnostics.push_back(
        error("file-too-large", tokens.span(maxFileTokens),
              fmt::format("this file has more than {} words, numbers and signs", maxFileTokens))
            .hint("keep long series of numbers in a data file, and read them with `column(\"loads.csv\", 1)`"));
    return file;
  }
  Diagnostics found;
  markStatements(tokens, found);
  assignRoles(tokens);
  if (const auto surplus = firstStatementOverLimit(tokens)) {
    found = {error("too-many-statements", *surplus, fmt::format("this file has more than {} statements", maxStatements))
                 .hint("compute many values at once with a list, as in `[f(i) for i in 1 .. 1000]`")};
  } else {
    file.statements = buildStatements(tokens, found);
  }
  file.comments = std::move(tokens.comments);
  attachDocumentation(file, tokens.source);
  appendInOrder(std::move(found), diagnostics);
  return file;
}

}  // namespace camc::syntax
