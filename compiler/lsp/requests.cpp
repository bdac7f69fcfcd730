#include "compiler/lsp/requests.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/lsp/completion.h"
#include "compiler/lsp/navigation.h"
#include "compiler/lsp/symbols.h"
#include "compiler/source/format/format.h"
#include "compiler/source/syntax/parse.h"

namespace camc::lsp {
namespace {

Json markup(const reference::Page& page, bool plain) {
  if (plain) return {{"kind", "plaintext"}, {"value", reference::asText(page)}};
  return {{"kind", "markdown"}, {"value", reference::asMarkdown(page)}};
}

// Null if it is not there.
Json memberAt(const Json& object, const char* pointer) {
  const Json::json_pointer path(pointer);
  return object.contains(path) ? object.at(path) : Json();
}

// The editor lists the formats that it can show, the best first. One that lists none gets Markdown, which was the
// protocol's only format before there was such a list.
bool prefersPlainText(const Json& formats) {
  if (!formats.is_array() || formats.empty()) return false;
  for (const Json& format : formats) {
    if (format == "markdown" || format == "plaintext") return format == "plaintext";
  }
  return true;
}

// Kinds of action form a tree: asking for one includes those below it, and the empty kind is the root.
bool wantsQuickFixes(const Json& parameters) {
  const Json only = memberAt(parameters, "/context/only");
  auto holdsQuickFix = [](const std::string& kind) { return kind.empty() || kind == "quickfix"; };
  return only.empty() || std::ranges::any_of(only.get<std::vector<std::string>>(), holdsQuickFix);
}

const std::string& textOf(const Request& request) { return *request.buffers.find(request.document.path); }
Point pointOf(const Request& request) { return request.parameters.at("position").get<Point>(); }
Range rangeOf(const Request& request) { return request.parameters.at("range").get<Range>(); }

Json hover(const Request& request) {
  Cursor cursor(request.document.path, textOf(request), request.buffers, pointOf(request));
  std::optional<Hover> found = hoverAt(cursor, *request.document.analysis);
  return found ? Json{{"range", found->range}, {"contents", markup(found->page, request.editor.plainHovers)}} : Json();
}

Json definition(const Request& request) {
  Cursor cursor(request.document.path, textOf(request), request.buffers, pointOf(request));
  std::optional<Location> found = definitionAt(cursor, *request.document.analysis);
  if (found && pathOf(found->uri) == request.document.path) found->uri = request.uri;
  return found ? Json(*found) : Json();
}

Json completion(const Request& request) {
  Json items = Json::array();
  for (const Completion& found : completionsAt(request.document.path, request.buffers, pointOf(request))) {
    Json item{{"label", found.label},
              {"kind", static_cast<int>(found.offer)},
              {"sortText", fmt::format("{:06}", items.size())},
              {"textEdit", found.edit}};
    if (!found.detail.empty()) item["detail"] = found.detail;
    if (!found.documentation.empty())
      item["documentation"] = markup(found.documentation, request.editor.plainCompletions);
    items.push_back(std::move(item));
  }
  return items;
}

Json documentSymbols(const Request& request) {
  Json symbols = Json::array();
  for (const Symbol& symbol : symbolsOf(request.document.path, request.buffers)) {
    symbols.push_back({{"name", symbol.name},
                       {"kind", static_cast<int>(symbol.kind)},
                       {"location", Location{request.uri, symbol.range}}});
    if (!symbol.container.empty()) symbols.back()["containerName"] = symbol.container;
  }
  return symbols;
}

Json inlayHints(const Request& request) {
  const Range range = rangeOf(request);
  Json hints = Json::array();
  for (const InlayHint& hint : request.document.analysis->hints) {
    if (hint.position < range.start || hint.position > range.end) continue;
    hints.push_back(hint);
    hints.back()["paddingLeft"] = true;
  }
  return hints;
}

// The fixes of every problem on the lines asked about, so the cursor need not be on the very spot.
Json codeActions(const Request& request) {
  const Range range = rangeOf(request);
  Json actions = Json::array();
  if (!wantsQuickFixes(request.parameters)) return actions;
  for (const Problem& problem : request.document.analysis->problems) {
    if (problem.range.end.line < range.start.line || problem.range.start.line > range.end.line) continue;
    for (const QuickFix& fix : problem.fixes) {
      Json action{{"title", fix.title}, {"kind", "quickfix"}, {"isPreferred", problem.fixes.size() == 1}};
      action["diagnostics"].push_back(diagnosticOf(problem));
      action["edit"]["changes"][request.uri].push_back(fix.edit);
      actions.push_back(std::move(action));
    }
  }
  return actions;
}

Json formatting(const Request& request) {
  // U+FFFD may stand for something else in the editor's buffer, which the formatted text would overwrite.
  if (textOf(request).find("\uFFFD") != std::string::npos) return {};
  Sources sources;
  Diagnostics diagnostics;
  const FileId file =
      syntax::addSource(sources, request.document.path, textOf(request), SourceOrigin::User, diagnostics);
  const std::optional<std::string> text = format::formatSource(sources, file, diagnostics);
  if (!text) return {};
  const std::string& old = sources.file(file).text;
  Json edits = Json::array();
  const Point end = Places(sources, request.buffers).point(file, static_cast<std::uint32_t>(old.size()));
  if (*text != old) edits.push_back(Edit{{{}, end}, *text});
  return edits;
}

}  // namespace

const Method* findMethod(const std::string& name) {
  static const std::map<std::string, Method> methods{
      {"textDocument/hover", {Wait::Briefly, hover}},
      {"textDocument/definition", {Wait::Compiled, definition}},
      {"textDocument/codeAction", {Wait::Compiled, codeActions}},
      {"textDocument/inlayHint", {Wait::Solved, inlayHints}},
      {"textDocument/completion", {Wait::None, completion}},
      {"textDocument/documentSymbol", {Wait::None, documentSymbols}},
      {"textDocument/formatting", {Wait::None, formatting}},
  };
  auto found = methods.find(name);
  return found == methods.end() ? nullptr : &found->second;
}

Editor editorOf(const Json& initialize) {
  const Json can = memberAt(initialize, "/capabilities");
  return {prefersPlainText(memberAt(can, "/textDocument/hover/contentFormat")),
          prefersPlainText(memberAt(can, "/textDocument/completion/completionItem/documentationFormat")),
          memberAt(can, "/workspace/inlayHint/refreshSupport") == true};
}

Json capabilities() {
  return Json::parse(R"({
    "positionEncoding": "utf-16",
    "textDocumentSync": {"openClose": true, "change": 1, "save": true},
    "hoverProvider": true,
    "definitionProvider": true,
    "codeActionProvider": {"codeActionKinds": ["quickfix"]},
    "documentSymbolProvider": true,
    "inlayHintProvider": true,
    "completionProvider": {"triggerCharacters": [".", "\""]},
    "documentFormattingProvider": true
  })");
}

Json diagnosticOf(const Problem& problem) {
  Json json{{"range", problem.range},
            {"severity", problem.isError ? 1 : 2},
            {"code", problem.code},
            {"source", "camc"},
            {"message", problem.message}};
  if (!problem.remarks.empty()) json["relatedInformation"] = problem.remarks;
  return json;
}

}  // namespace camc::lsp
