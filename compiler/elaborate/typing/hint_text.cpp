#include "compiler/elaborate/typing/hint_text.h"

#include <cctype>

namespace camc::typing {

using namespace state;

namespace {

bool isLooserThanProduct(const std::string& text) {
  if (text.starts_with("if ") || text.starts_with("if(")) return true;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '(' || text[i] == '[') ++depth;
    if (text[i] == ')' || text[i] == ']') --depth;
    if (depth > 0 || i == 0) continue;
    const bool ofExponent =
        text[i - 1] == '^' || (text[i - 1] == 'e' && i > 1 && std::isdigit(text[i - 2] & 0x7F) != 0);
    if (!ofExponent && (text[i] == '+' || text[i] == '-' || text.compare(i, 3, "−") == 0)) return true;
  }
  return false;
}

// Then `n * 2 / 1 rad` would be refused, as a fraction with a unit.
bool endsInBareNumber(const std::string& text) {
  const std::size_t before = text.find_last_not_of("0123456789._");
  return before + 1 < text.size() &&
         (before == std::string::npos || std::string_view(" */").find(text[before]) != std::string_view::npos);
}

}  // namespace

std::string asFactor(const std::string& text) {
  return isLooserThanProduct(text) || endsInBareNumber(text) ? "(" + text + ")" : text;
}

std::string asFactor(Context& context, Span span) {
  const std::string quoted = context.quote(span);
  return quoted.ends_with("…") ? "(" + quoted + ")" : asFactor(quoted);
}

std::string whichIs(Context& context, const Value& value, double factor, UnitId unit) {
  constexpr std::size_t mostElements = 3;
  if (value.form == Form::Long) return "";
  std::vector<std::string> shown;
  for (NodeId node : value.nodes) {
    const std::optional<double> known = node != noNode ? context.builder.known(node) : std::nullopt;
    if (!known) return "";
    shown.push_back(shown.size() < mostElements ? context.model.show(*known * factor, unit) : "…");
    if (shown.size() > mostElements) break;
  }
  if (shown.empty()) return "";
  return fmt::format(fmt::runtime(value.isList() ? ", which is [{}]" : ", which is {}"), fmt::join(shown, ", "));
}

}  // namespace camc::typing
