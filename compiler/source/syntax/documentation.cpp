#include "compiler/source/syntax/documentation.h"

#include <algorithm>

#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/syntax/literals.h"

namespace camc::syntax {
namespace {

// Walks the comments once, in step with the statements.
class Documenter {
 public:
  Documenter(std::string_view source, const File& file) : source_(source), comments_(file.comments) {
    auto below = file.statements.begin();
    for (std::size_t i = 0; i < comments_.size(); ++i) {
      while (below != file.statements.end() && below->span.end <= comments_[i].begin) ++below;
      const std::uint32_t limit = below != file.statements.end() ? below->span.begin : UINT32_MAX;
      if (comments_[i].begin < limit && !titleOf(comments_[i]).empty()) addSection(i, limit);
    }
  }

  const std::vector<Section>& sections() const { return sections_; }

  // The first run of `##` lines before `limit`, and whether it ends on the line just above `limit`.
  std::pair<std::string, bool> openingLines(std::uint32_t limit) {
    const bool endsAtSection = !sections_.empty() && sections_.front().span.begin < limit;
    if (endsAtSection) limit = sections_.front().span.begin;
    while (hasCommentBefore(limit) && !isDocumentation(comments_[next_])) ++next_;
    std::string text;
    bool adjoins = hasCommentBefore(limit);
    while (adjoins && hasCommentBefore(limit)) {
      const Span line = comments_[next_++];
      if (isDocumentation(line)) appendLine(text, line);
      adjoins = !hasGap(line.end, hasCommentBefore(limit) ? comments_[next_].begin : limit);
    }
    return {trimmed(text), adjoins && !endsAtSection};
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

  // `##` after code is a plain comment.
  bool isDocumentation(Span comment) const {
    const std::string_view text = source_.substr(comment.begin);
    return text.starts_with("##") && !text.starts_with("###") && startsLine(comment);
  }

  // Empty unless it is a `###` line with a word on it. A row of hashes or dashes is only a divider.
  std::string_view titleOf(Span comment) const {
    std::string_view text = source_.substr(comment.begin, comment.end - comment.begin);
    if (!text.starts_with("###") || text.starts_with("####") || !startsLine(comment)) return {};
    text.remove_prefix(std::min(text.size(), text.find_first_not_of("# \t")));
    if (const std::size_t last = text.find_last_not_of("# \t"); last + 1 < text.size() && text[last + 1] != '#')
      text = text.substr(0, last + 1);
    for (std::size_t at = 0; at < text.size(); at += unicode::characterAt(text, at).size) {
      const char32_t code = unicode::characterAt(text, at).code;
      if (unicode::isLetter(code) || unicode::isMarkOrDigit(code)) return text;
    }
    return {};
  }

  // `limit` is where the next statement starts.
  void addSection(std::size_t heading, std::uint32_t limit) {
    std::size_t end = heading + 1;
    while (end < comments_.size() && comments_[end].begin < limit && titleOf(comments_[end]).empty()) ++end;
    if (limit != UINT32_MAX && (end == comments_.size() || comments_[end].begin > limit)) {
      while (end > heading + 1 && !hasGap(comments_[end - 1].end, limit)) limit = comments_[--end].begin;
    }
    std::string text;
    for (std::size_t i = heading + 1; i < end; ++i) addToParagraphs(text, i);
    const Span line = comments_[heading];
    sections_.push_back({{line.file, line.begin, comments_[end - 1].end}, std::string(titleOf(line)), trimmed(text)});
  }

  bool isInSection(Span comment) const {
    const auto after = std::ranges::upper_bound(sections_, comment.begin, {},
                                                [](const Section& section) { return section.span.begin; });
    return after != sections_.begin() && comment.end <= (after - 1)->span.end;
  }

  void addToParagraphs(std::string& text, std::size_t comment) const {
    if (!isDocumentation(comments_[comment])) return;
    if (!text.empty() && hasGap(comments_[comment - 1].end, comments_[comment].begin)) text += '\n';
    appendLine(text, comments_[comment]);
  }

  bool startsLine(Span comment) const {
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
      if (!isInSection(comments_[next_])) addToParagraphs(text, next_);
    }
    return trimmed(text);
  }

  std::string_view source_;
  const std::vector<Span>& comments_;
  std::vector<Section> sections_;
  std::size_t next_ = 0;
};

}  // namespace

void attachDocumentation(File& file, std::string_view source) {
  Documenter documenter(source, file);
  Statement* first = file.statements.empty() ? nullptr : &file.statements.front();
  const auto [text, adjoins] =
      documenter.openingLines(first != nullptr ? first->span.begin : static_cast<std::uint32_t>(source.size()));
  file.doc = text;
  const bool declares =
      first != nullptr && (first->kind == StatementKind::Kind || first->kind == StatementKind::Function);
  if (declares && adjoins) first->doc = text;
  documenter.document(file.statements);
}

std::vector<Section> sectionsOf(const File& file, std::string_view source) {
  return Documenter(source, file).sections();
}

}  // namespace camc::syntax
