// The requests about one document, from their parameters to their results.
#pragma once

#include "compiler/lsp/json.h"
#include "compiler/lsp/workspace.h"

namespace camc::lsp {

// How far the analysis of a document must have got before a request is answered.
enum class Wait {
  None,  // the text is enough
  Compiled,
  Briefly,  // until it is solved if that is quick, and else only until it is compiled
  Solved,   // however long it takes
};

// What the editor said that it can do, in `initialize`.
struct Editor {
  bool plainHovers = false;  // it prefers plain text to Markdown
  bool plainCompletions = false;
  bool refreshesHints = false;
};

Editor editorOf(const Json& initialize);

struct Request {
  const std::string& uri;
  const Json& parameters;
  const Document& document;
  const Buffers& buffers;
  const Editor& editor;
};

struct Method {
  Wait wait = Wait::None;
  Json (*answer)(const Request&) = nullptr;
};

// Null if there is no such method.
const Method* findMethod(const std::string& name);

Json capabilities();
Json diagnosticOf(const Problem& problem);

}  // namespace camc::lsp
