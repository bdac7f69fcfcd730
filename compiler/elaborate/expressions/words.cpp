#include "compiler/elaborate/expressions/words.h"

#include "compiler/source/diagnostics/unicode.h"

namespace camc::expressions {

using namespace state;

namespace {

bool equalButForCase(std::string_view one, std::string_view other) {
  while (!one.empty() && !other.empty()) {
    const unicode::Character a = unicode::characterAt(one, 0), b = unicode::characterAt(other, 0);
    if (unicode::lowerCase(a.code) != unicode::lowerCase(b.code)) return false;
    one.remove_prefix(a.size);
    other.remove_prefix(b.size);
  }
  return one.empty() && other.empty();
}

void warnIfSlipOfCase(Context& context, const std::string& cell, const std::string& other, Span span) {
  if (cell == other || !equalButForCase(cell, other)) return;
  context.fail(
      warning("letter-case", span,
              fmt::format(R"(the table has "{}", which differs from "{}" only in letter case, so they are not equal)",
                          cell, other))
          .hint("if they mean the same, spell them alike"));
}

}  // namespace

void warnOfLetterCase(Context& context, const Value& one, const Value& other, Span span) {
  if (one.fromTable) {
    warnIfSlipOfCase(context, one.text, other.text, span);
  } else if (other.fromTable) {
    warnIfSlipOfCase(context, other.text, one.text, span);
  }
}

}  // namespace camc::expressions
