#include "compiler/present/reference/item.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/source/library/library.h"

namespace camc::reference {
namespace {

using syntax::Expr;
using syntax::ExprKind;
using syntax::Statement;
using syntax::StatementKind;

template <typename Test>
bool anyPart(const Expr& expr, Test test) {
  return test(expr) || std::ranges::any_of(expr.operands, [&](const Expr& operand) { return anyPart(operand, test); });
}

bool namesPrivate(const Expr& expr) {
  return anyPart(expr,
                 [](const Expr& part) { return part.kind != ExprKind::Text && library::isPrivate(part.name.text); });
}

// Whether a default only marks its parameter as optional: `automatic` in a native function, `_unset` in any other.
bool isOptional(const Expr& value) {
  return value.kind == ExprKind::Name && (value.name.text == "automatic" || value.name.text == "_unset");
}

class Describer {
 public:
  explicit Describer(const Sources& sources) : sources_(sources) {}

  Item describe(const Statement& statement) const {
    Item item{.name = statement.path.empty() ? "" : statement.name().text,
              .declaration = std::string(sources_.text(statement.span)),
              .paragraphs = paragraphsOf(statement.doc),
              .unit = statement.shownIn ? statement.shownIn->text : ""};
    if (statement.type) {
      item.type = oneLine(statement.type->span);
      for (const syntax::Name& option : statement.type->options) item.options.push_back(option.text);
    }
    switch (statement.kind) {
      case StatementKind::Kind: describeKind(statement, item); break;
      case StatementKind::Function:
      case StatementKind::Native: describeFunction(statement, item); break;
      case StatementKind::Input: describeInput(statement, item); break;
      case StatementKind::Instance:
        item.sort = Sort::Instance;
        item.type = statement.head.text;
        break;
      case StatementKind::Unit: item.sort = Sort::Unit; break;
      case StatementKind::Dimension: item.sort = Sort::Dimension; break;
      case StatementKind::Define:
      case StatementKind::Random:
      case StatementKind::Rate: hidePrivateFormula(statement, item); break;
      // The text of these is all that there is to say.
      case StatementKind::Error:
      case StatementKind::Where:
      case StatementKind::Require:
      case StatementKind::Check:
      case StatementKind::Minimize:
      case StatementKind::Maximize:
      case StatementKind::Show:
      case StatementKind::Use:
      case StatementKind::Sweep:
      case StatementKind::Vary:
      case StatementKind::Plot:
      case StatementKind::Mark: break;
    }
    return item;
  }

 private:
  std::string oneLine(Span span) const {
    std::string line;
    for (char character : sources_.text(span)) {
      bool blank = character == ' ' || character == '\n';
      if (!blank || !line.ends_with(' ')) line += blank ? ' ' : character;
    }
    return line;
  }

  void addLimits(const Statement& statement, Item& item) const {
    for (const syntax::Condition& condition : statement.conditions) {
      item.limits.push_back(condition.reason.empty() ? "`" + oneLine(condition.test.span) + "`" : condition.reason);
    }
  }

  // A formula of the library's private names would tell its reader nothing, so only the name and the type are left.
  void hidePrivateFormula(const Statement& statement, Item& item) const {
    if (!statement.value || !sources_.inLibrary(statement.span) || !namesPrivate(*statement.value)) return;
    item.declaration =
        item.name + (item.type.empty() ? "" : ": " + item.type) + (item.unit.empty() ? "" : " -> " + item.unit);
  }

  void describeInput(const Statement& statement, Item& item) const {
    item.sort = Sort::Input;
    item.fallback = statement.unknown                                                ? oneLine(statement.unknown->span)
                    : !statement.value                                               ? ""
                    : isOptional(*statement.value) || namesPrivate(*statement.value) ? "automatic"
                                                                                     : oneLine(statement.value->span);
    item.declaration = fmt::format("{}{}{}{}{}", item.name, item.type.empty() ? "" : ": ", item.type,
                                   item.fallback.empty() ? "" : " = ", item.fallback);
    addLimits(statement, item);
  }

  void describeFunction(const Statement& statement, Item& item) const {
    constexpr std::size_t longestLine = 100;
    item.sort = Sort::Function;
    std::vector<std::string> parameters;
    for (const Statement& parameter : statement.parameters) {
      Item input = describe(parameter);
      parameters.push_back(input.declaration);
      addLimits(parameter, item);
    }
    for (const Statement& line : statement.body) addLimits(line, item);
    std::string result = item.type.empty() ? "" : ": " + item.type;
    item.declaration = fmt::format("fn {}({}){}", item.name, fmt::join(parameters, ", "), result);
    if (item.declaration.size() > longestLine)
      item.declaration = fmt::format("fn {}(\n  {}\n){}", item.name, fmt::join(parameters, ",\n  "), result);
  }

  void describeKind(const Statement& statement, Item& item) const {
    item.sort = Sort::Kind;
    item.declaration = "kind " + item.name;
    for (const Statement& line : statement.body) {
      auto isOuter = [](const Expr& part) { return part.kind == ExprKind::Name && part.name.text == "outer"; };
      item.isPart = item.isPart || (line.value && anyPart(*line.value, isOuter));
      if (line.kind == StatementKind::Where) addLimits(line, item);
      if (line.kind == StatementKind::Check) item.checks.push_back(describeCheck(line));
      if (line.kind == StatementKind::Dimension) {
        item.paragraphs.push_back(fmt::format("`{}`. {}", oneLine(line.span), fmt::join(paragraphsOf(line.doc), " ")));
        continue;
      }
      if (line.path.size() != 1 || line.kind == StatementKind::Rate || library::isPrivate(line.name().text)) continue;
      Item member = describe(line);
      std::vector<Item>& group = member.sort == Sort::Input      ? item.inputs
                                 : member.sort == Sort::Function ? item.functions
                                                                 : item.results;
      group.push_back(std::move(member));
    }
  }

  std::string describeCheck(const Statement& check) const {
    std::string condition = "`" + oneLine(check.value->span) + "`";
    if (!check.label) return condition;
    return namesPrivate(*check.value) ? check.label->text : check.label->text + ": " + condition;
  }

  const Sources& sources_;
};

}  // namespace

std::string Item::summary() const { return firstSentence(paragraphs); }

Item describe(const Sources& sources, const Statement& statement) { return Describer(sources).describe(statement); }

std::vector<std::string> paragraphsOf(std::string_view doc) {
  std::vector<std::string> paragraphs;
  bool open = false;
  for (std::size_t begin = 0, end = 0; begin < doc.size(); begin = end + 1) {
    end = std::min(doc.size(), doc.find('\n', begin));
    std::string_view line = doc.substr(begin, end - begin);
    if (open && !line.empty() && !line.starts_with("Source:") && !line.starts_with("Limits:")) {
      paragraphs.back().append(" ").append(line);
    } else if (!line.empty()) {
      paragraphs.emplace_back(line);
    }
    open = !line.empty();
  }
  return paragraphs;
}

std::string firstSentence(const std::vector<std::string>& paragraphs) {
  if (paragraphs.empty()) return "";
  const std::string& text = paragraphs.front();
  bool code = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    code = code != (text[at] == '`');
    if (!code && text.compare(at, 2, ". ") == 0) return text.substr(0, at + 1);
  }
  return text;
}

}  // namespace camc::reference
