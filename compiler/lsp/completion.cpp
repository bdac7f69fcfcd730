#include "compiler/lsp/completion.h"

#include <algorithm>
#include <array>

#include "compiler/lsp/cursor.h"
#include "compiler/present/reference/pages.h"
#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/syntax/parse.h"

namespace camc::lsp {
namespace {

using enum syntax::TokenKind;
using elaborate::Declared;
using library::Namespace;
using syntax::StatementKind;

constexpr std::string_view standIn = "cursor_";

bool isNamePart(std::string_view text, std::size_t at) {
  const char32_t code = unicode::characterAt(text, at).code;
  return code == '_' || unicode::isLetter(code) || unicode::isMarkOrDigit(code);
}

// In `12mm` the word is `mm`.
Span wordAround(std::string_view text, Span word) {
  for (std::uint32_t at = word.begin; at > 0;) {
    do --at;
    while (at > 0 && unicode::isContinuationByte(text[at]));
    if (!isNamePart(text, at)) break;
    if (text[at] < '0' || text[at] > '9') word.begin = at;
  }
  while (word.end < text.size() && isNamePart(text, word.end))
    word.end += static_cast<std::uint32_t>(unicode::characterAt(text, word.end).size);
  return word;
}

Offer offerOf(reference::Sort sort, Offer ofValue) {
  switch (sort) {
    case reference::Sort::Kind: return Offer::Kind;
    case reference::Sort::Function: return Offer::Function;
    case reference::Sort::Unit: return Offer::Unit;
    case reference::Sort::Dimension: return Offer::Type;
    case reference::Sort::Instance:
    case reference::Sort::Input:
    case reference::Sort::Value: break;
  }
  return ofValue;
}

bool isFunction(const Declared::value_type& entry) { return entry.second->kind == StatementKind::Function; }

class Completer {
 public:
  Completer(Cursor& cursor, Range replaced)
      : cursor_(cursor),
        names_(cursor.names()),
        tokens_(cursor.tokens()),
        nesting_(cursor.nestingAt(cursor.offset())),
        replaced_(replaced),
        offset_(cursor.offset()) {
    auto holds = [&](const syntax::Token& token) {
      return token.kind != Begin && token.begin <= offset_ && offset_ < token.end;
    };
    at_ = static_cast<std::size_t>(std::ranges::find_if(tokens_.list, holds) - tokens_.list.begin());
  }

  std::vector<Completion> complete() && {
    if (tokens_.is(at_, Units)) {
      if (!isRightAfter("0123456789")) addAll(names_.visible(Namespace::Units));
    } else if (tokens_.is(at_, Text, UnclosedText)) {
      addOptions("");
    } else if (tokens_.is(at_, Word, Target, Head)) {
      addForWord();
    }
    return std::move(completions_);
  }

 private:
  void addForWord() {
    if (tokens_.is(at_ - 1, Dot)) {
      addMembers();
    } else if (isRightAfter(".\"")) {
      return;  // editors ask after every dot and quote, even one that ends a `..` or a text
    } else if (tokens_.is(at_ - 1, Begin) && !inBlock(StatementKind::Function)) {
      addStatementOpenings();
    } else if (tokens_.is(at_ - 1, Use)) {
      addWords({"us_units"}, Offer::Keyword);
    } else if (isType()) {
      addAll(names_.visible(Namespace::Types));
      addWords({"Number", "Bool", "Text"}, Offer::Type);
    } else if (!tokens_.is(at_ - 1, Head, Input, Fn, Kind, Sweep, UnitWord, Dimension, For)) {
      addOptions("\"");
      addValues();
    }
  }

  // Whether the cursor directly follows one of these characters, with no word begun.
  bool isRightAfter(std::string_view characters) const {
    return offset_ > 0 && replaced_.start == replaced_.end &&
           characters.find(tokens_.source[offset_ - 1]) != std::string_view::npos;
  }

  bool isType() const {
    const std::size_t before = tokens_.is(at_ - 1, OpenSquare) ? at_ - 2 : at_ - 1;
    return tokens_.is(before, Colon) && !tokens_.is(before - 1, Label);
  }

  // The innermost statement that has the cursor in its block, or null at file level.
  const Statement* block() const {
    for (auto outer = nesting_.rbegin(); outer != nesting_.rend(); ++outer) {
      if (!(*outer)->body.empty() || (*outer)->kind == StatementKind::Function) return *outer;
    }
    return nullptr;
  }

  bool inBlock(StatementKind kind) const { return block() != nullptr && block()->kind == kind; }

  // After a dot. A path that opens a statement sets a field, so it starts from the block's instance and is no call.
  void addMembers() {
    std::vector<std::string> owner = pathEndingAt(tokens_, at_ - 2);
    const bool sets = tokens_.is(at_ - 2 * owner.size() - 1, Begin) && !inBlock(StatementKind::Function);
    if (sets && !owner.empty() && inBlock(StatementKind::Instance)) owner.insert(owner.begin(), "self");
    Declared members = names_.membersOf(owner);
    if (sets) std::erase_if(members, isFunction);
    addAll(members, Offer::Field);
  }

  void addStatementOpenings() {
    if (inBlock(StatementKind::Sweep)) return addWords({"vary", "show"});
    if (inBlock(StatementKind::Plot))
      return addWords({"line", "points", "bars", "histogram", "field", "x", "y", "scale"});
    if (inBlock(StatementKind::Instance)) addFieldsToSet(*block());
    Declared kinds = names_.visible(Namespace::Types);
    std::erase_if(kinds, [](const auto& entry) { return entry.second->kind != StatementKind::Kind; });
    addAll(kinds);
    addWords({"check", "require"});
    if (inBlock(StatementKind::Kind)) addWords({"input", "where", "show", "plot", "fn"});
    if (block() == nullptr)
      addWords({"show", "minimize", "maximize", "use", "fn", "kind", "sweep", "plot", "unit", "dimension"});
  }

  // Inputs before results, and none that is set already.
  void addFieldsToSet(const Statement& instance) {
    Declared members = names_.membersOf(std::array{std::string("self")});
    std::erase_if(members, isFunction);
    for (const Statement& line : instance.body) {
      if (line.path.size() == 1 && line.kind != StatementKind::Instance) members.erase(line.name().text);
    }
    for (bool inputs : {true, false}) {
      for (const auto& [name, member] : members) {
        if ((member->kind == StatementKind::Input) != inputs) continue;
        add(reference::describe(cursor_.sources(), *member), Offer::Field);
        if (member->kind != StatementKind::Instance && tokens_.is(at_ + 1, End))
          completions_.back().edit.newText += " = ";
      }
    }
  }

  // The function whose arguments the cursor is among, or null.
  const Statement* called() {
    int depth = 0;
    for (std::size_t at = at_ - 1; !tokens_.is(at, Begin, None); --at) {
      depth += tokens_.is(at, CloseRound) ? 1 : tokens_.is(at, OpenRound) ? -1 : 0;
      if (depth < 0) return names_.find(Namespace::Functions, pathEndingAt(tokens_, at - 1));
    }
    return nullptr;
  }

  // The input or the parameter that the cursor gives a value to, or null.
  const Statement* assigned() {
    if (!tokens_.is(at_ - 1, Assign, Equal, NotEqual)) return nullptr;
    std::vector<std::string> path = pathEndingAt(tokens_, at_ - 2);
    if (path.empty()) return nullptr;
    if (const Statement* function = tokens_.is(at_ - 1, Assign) ? called() : nullptr) {
      auto named = [&](const Statement& parameter) {
        return !parameter.path.empty() && parameter.name().text == path.back();
      };
      auto parameter = std::ranges::find_if(function->parameters, named);
      return parameter == function->parameters.end() ? nullptr : &*parameter;
    }
    if (inBlock(StatementKind::Instance) && tokens_.is(at_ - 1, Assign)) path.insert(path.begin(), "self");
    return names_.find(Namespace::Values, path);
  }

  void addOptions(const std::string& quote) {
    const Statement* input = assigned();
    if (input == nullptr || !input->type) return;
    for (const syntax::Name& option : input->type->options)
      addWords({std::string(quote).append(option.text).append(quote)}, Offer::Option);
  }

  void addValues() {
    const Declared locals = names_.locals();
    addAll(locals);
    Declared others = names_.visible(Namespace::Values);
    std::erase_if(others, [&](const auto& entry) { return locals.contains(entry.first); });
    addAll(others);
    addAll(names_.visible(Namespace::Functions));
    for (const reference::Item& item : reference::builtInNames()) add(item, Offer::Constant);
    auto hasSelf = [](const Statement* outer) {
      return outer->kind == StatementKind::Instance || outer->kind == StatementKind::Kind;
    };
    if (std::ranges::any_of(nesting_, hasSelf)) addWords({"self", "outer", "parts"});
    addWords({"if", "then", "else", "for", "in", "near", "like", "and", "or", "not", "true", "false"});
  }

  void addAll(const Declared& names, Offer ofValue = Offer::Variable) {
    for (const auto& [name, statement] : names) {
      if (name != standIn) add(reference::describe(cursor_.sources(), *statement), ofValue);
    }
  }

  void add(reference::Item item, Offer ofValue) {
    std::string detail =
        item.sort == reference::Sort::Instance ? item.type : item.declaration.substr(0, item.declaration.find('\n'));
    // The line that is being typed is not yet a declaration.
    if (item.declaration.find(standIn) != std::string::npos) item.declaration = detail = item.name;
    completions_.push_back(
        {item.name, offerOf(item.sort, ofValue), detail, reference::briefPage(item), {replaced_, item.name}});
  }

  void addWords(const std::vector<std::string>& words, Offer offer = Offer::Keyword) {
    for (const std::string& word : words)
      completions_.push_back({.label = word, .offer = offer, .edit = {replaced_, word}});
  }

  Cursor& cursor_;
  elaborate::Inspector& names_;
  const syntax::Tokens& tokens_;
  Nesting nesting_;
  Range replaced_;
  std::uint32_t offset_;
  std::size_t at_ = 0;  // the token at the cursor
  std::vector<Completion> completions_;
};

}  // namespace

std::vector<Completion> completionsAt(const std::string& path, const Buffers& buffers, Point point) {
  Sources sources;
  Diagnostics ignored;
  const FileId file = syntax::addSource(sources, path, *buffers.find(path), SourceOrigin::User, ignored);
  Places places(sources, buffers);
  std::string text = sources.file(file).text;
  const std::uint32_t end = places.offset(file, point);
  const Span word = wordAround(text, {file, end, end});
  text.replace(word.begin, word.end - word.begin, standIn);
  Cursor cursor(path, text, buffers, places.point(file, word.begin));
  return Completer(cursor, places.range({file, word.begin, end})).complete();
}

}  // namespace camc::lsp
