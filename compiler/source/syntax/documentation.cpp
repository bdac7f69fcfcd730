#include "compiler/source/syntax/documentation.h"

#include <algorithm>

#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/syntax/literals.h"

namespace camc::syntax {
namespace {

// Walks the comments once, in step with the statements.
class Documenter {
 public:
  Documenter(std::string_view source, const std::vector<Span>& comments) : source_(source), comments_(comments) {}

  // The first run of `##` lines before `limit`, and whether it ends on the line just above `limit`.
  std::pair<std::string, bool> openingLines(std::uint32_t limit) {
    while (hasCommentBefore(limit) && !isDocumentation(comments_[next_])) ++next_;
    std::string text;
    bool adjoins = hasCommentBefore(limit);
    while (adjoins && hasCommentBefore(limit)) {
      const Span line = comments_[next_++];
      if (isDocumentation(line)) appendLine(text, line);
      adjoins = !hasGap(line.end, hasCommentBefore(limit) ? comments_[next_].begin : limit);
    }
    return {trimmed(text), adjoins};
  }

  void document(std::vector<Statement>& statements) {
    for (Statement& statement : statements) {
      if (hasCommentBefore(statement.span.begin)) statement.doc = linesBefore(statement.span.begin);
      document(statement.parameters);
      document(statement.body);
      while (hasCommentBefore(statement.span.end)) ++next_;
    }
  }

 private:
  bool hasCommentBefore(std::uint32_t offset) const {
    return next_ < comments_.size() && comments_[next_].begin < offset;
  }

  bool hasGap(std::uint32_t from, std::uint32_t to) const {
    return std::ranges::count(source_.substr(from, to - from), '\n') > 1;
  }

  // A row of hashes is only a divider, and `##` after code is a plain comment.
  bool isDocumentation(Span comment) const {
    const std::string_view text = source_.substr(comment.begin);
    if (!text.starts_with("##") || text.starts_with("###")) return false;
    std::size_t at = source_.substr(0, comment.begin).rfind('\n') + 1;
    while (isBlank(unicode::characterAt(source_, at).code) || source_[at] == ';') {
      at += unicode::characterAt(source_, at).size;
    }
    return at == comment.begin;
  }

  void appendLine(std::string& text, Span comment) const {
    std::string_view line = source_.substr(comment.begin + 2, comment.end - comment.begin - 2);
    const auto first = unicode::characterAt(line, 0);
    if (unicode::isSpace(first.code)) line.remove_prefix(first.size);
    text += line.substr(0, line.find_last_not_of(" \t") + 1);
    text += '\n';
  }

  static std::string trimmed(const std::string& text) { return text.substr(0, text.find_last_not_of('\n') + 1); }

  std::string linesBefore(std::uint32_t offset) {
    std::string text;
    for (; hasCommentBefore(offset); ++next_) {
      if (!isDocumentation(comments_[next_])) continue;
      if (!text.empty() && hasGap(comments_[next_ - 1].end, comments_[next_].begin)) text += '\n';
      appendLine(text, comments_[next_]);
    }
    return trimmed(text);
  }

  std::string_view source_;
  const std::vector<Span>& comments_;
  std::size_t next_ = 0;
};

}  // namespace

void attachDocumentation(File& file, std::string_view source) {
  Documenter documenter(source, file.comments);
  Statement* first = file.statements.empty() ? nullptr : &file.statements.front();
  const auto [text, adjoins] =
      documenter.openingLines(first != nullptr ? first->span.begin : static_cast<std::uint32_t>(source.size()));
  file.doc = text;
  const bool declares =
      first != nullptr && (first->kind == StatementKind::Kind || first->kind == StatementKind::Function);
  if (declares && adjoins) first->doc = text;
  documenter.document(file.statements);
}

}  // namespace camc::syntax
