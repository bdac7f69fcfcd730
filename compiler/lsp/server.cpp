#include "compiler/lsp/server.h"

#include <poll.h>
#include <unistd.h>

#include <csignal>
#include <list>
#include <set>
#include <utility>

#include "compiler/lsp/channel.h"
#include "compiler/lsp/client_text.h"
#include "compiler/lsp/requests.h"

namespace camc::lsp {
namespace {

using namespace std::chrono_literals;

// How long a solve may take before the editor is told what is known without it.
constexpr auto patience = 1s;
// A mistake that has been mended must not stay marked for that long.
constexpr auto patienceAfterError = 25ms;
constexpr int tickMilliseconds = 10;

enum class Failure {
  Parse = -32700,
  InvalidRequest = -32600,
  NoSuchMethod = -32601,
  InvalidParameters = -32602,
  Internal = -32603,
  NotInitialized = -32002,
  Cancelled = -32800,
  ContentModified = -32801,
};

struct Pending {
  Json id;
  const Method* method;
  std::string uri;
  Json parameters;
};

bool isOverdue(const Document& document) { return !document.stale && Clock::now() - document.started > patience; }

bool isReady(const Document& document, Wait wait) {
  if (wait == Wait::None || document.finished()) return true;
  return document.analysis && (wait == Wait::Compiled || (wait == Wait::Briefly && isOverdue(document)));
}

std::string uriIn(const Json& parameters) { return parameters.at("textDocument").at("uri").get<std::string>(); }

class Server {
 public:
  explicit Server(graph::RunSettings settings) : workspace_(settings) {}

  int run() {
    while (!exited_) {
      if (std::optional<std::string> message = takeMessage(input_)) {
        handle(*message);
      } else {
        advance(true);
      }
    }
    return shutDown_ ? 0 : 1;
  }

 private:
  void send(Json message) {
    message["jsonrpc"] = "2.0";
    if (!writeAll(STDOUT_FILENO, framed(dump(message)))) exited_ = true;
  }

  void reply(const Json& id, const Json& result) { send({{"id", id}, {"result", result}}); }

  void fail(const Json& id, Failure failure, const std::string& message) {
    send({{"id", id}, {"error", {{"code", static_cast<int>(failure)}, {"message", message}}}});
  }

  // Waits for something to happen, and passes on what the jobs have found.
  void advance(bool listen) {
    workspace_.startJobs();
    report();
    std::vector<pollfd> watched{{listen ? STDIN_FILENO : -1, POLLIN, 0}};
    std::vector<Document*> working{nullptr};
    bool soonOverdue = !listen;
    for (auto& [uri, document] : workspace_.documents()) {
      if (!document.job) continue;
      watched.push_back({document.job->descriptor(), POLLIN, 0});
      working.push_back(&document);
      soonOverdue = soonOverdue || Clock::now() - document.started < 2 * patience;
    }
    poll(watched.data(), watched.size(), soonOverdue ? tickMilliseconds : -1);
    for (std::size_t i = 1; i < watched.size(); ++i) {
      if (watched[i].revents != 0) workspace_.receive(*working[i]);
    }
    report();
    if (watched.front().revents != 0 && !readSome(STDIN_FILENO, input_)) exited_ = true;
  }

  void report() {
    for (auto& [uri, document] : workspace_.documents()) {
      const bool clearsError = showingErrors_.contains(uri) && isReady(document, Wait::Compiled) &&
                               Clock::now() - document.started > patienceAfterError;
      if (!document.published && (clearsError || isReady(document, Wait::Briefly))) publish(uri, document);
    }
    std::erase_if(pending_, [this](const Pending& request) { return answer(request); });
  }

  void publish(const std::string& uri, Document& document) {
    Json diagnostics = Json::array();
    for (const Problem& problem : document.analysis->problems) diagnostics.push_back(diagnosticOf(problem));
    send({{"method", "textDocument/publishDiagnostics"},
          {"params", {{"uri", uri}, {"version", document.version}, {"diagnostics", diagnostics}}}});
    document.published = true;
    showingErrors_.erase(uri);
    if (std::ranges::any_of(document.analysis->problems, &Problem::isError)) showingErrors_.insert(uri);
    // A change in another file may have moved the values, and the editor would not ask for new hints by itself.
    if (editor_.refreshesHints && document.finished() && !document.analysis->reads.empty())
      send({{"id", ++requestsSent_}, {"method", "workspace/inlayHint/refresh"}});
  }

  // Gives false, and sends nothing, if the analysis is not ready yet.
  bool answer(const Pending& request) {
    const Document* document = workspace_.find(request.uri);
    if (document != nullptr && !isReady(*document, request.method->wait)) return false;
    try {
      reply(request.id, document == nullptr ? Json()
                                            : request.method->answer({request.uri, request.parameters, *document,
                                                                      workspace_.buffers(), editor_}));
    } catch (const Json::exception& failure) {
      fail(request.id, Failure::InvalidParameters, failure.what());
    } catch (const std::exception& failure) {
      fail(request.id, Failure::Internal, failure.what());
    }
    return true;
  }

  template <typename Test>
  void abandon(Failure failure, const char* why, Test test) {
    std::erase_if(pending_, [&](const Pending& request) {
      if (test(request)) fail(request.id, failure, why);
      return test(request);
    });
  }

  void handle(const std::string& text) {
    const Json message = Json::parse(withValidUnicode(text), nullptr, false);
    if (message.is_discarded()) return fail({}, Failure::Parse, "the message is not JSON");
    if (!message.is_object()) return fail({}, Failure::InvalidRequest, "the message is not an object");
    if (!message.contains("method")) return;
    try {
      const auto method = message.at("method").get<std::string>();
      const Json parameters = message.value("params", Json::object());
      if (message.contains("id")) return handleRequest(message.at("id"), method, parameters);
      if (method == "exit") exited_ = true;
      if (initialized_ && !shutDown_) handleNotification(method, parameters);
    } catch (const Json::exception& failure) {
      if (message.contains("id")) fail(message.at("id"), Failure::InvalidParameters, failure.what());
    }
  }

  void handleRequest(const Json& id, const std::string& name, const Json& parameters) {
    if (name == "initialize") return initialize(id, parameters);
    if (!initialized_) return fail(id, Failure::NotInitialized, "`initialize` must come first");
    if (shutDown_) return fail(id, Failure::InvalidRequest, "the server was shut down");
    if (name == "shutdown") return shutDown(id);
    const Method* method = findMethod(name);
    if (method == nullptr) return fail(id, Failure::NoSuchMethod, "there is no method " + name);
    if (Pending request{id, method, uriIn(parameters), parameters}; !answer(request))
      pending_.push_back(std::move(request));
  }

  void initialize(const Json& id, const Json& parameters) {
    if (initialized_) return fail(id, Failure::InvalidRequest, "`initialize` may be sent only once");
    editor_ = editorOf(parameters);
    initialized_ = true;
    reply(id, {{"capabilities", capabilities()}, {"serverInfo", {{"name", "camc"}, {"version", CAMC_VERSION}}}});
  }

  // Earlier requests are still answered if their solves finish soon, and cancelled otherwise.
  void shutDown(const Json& id) {
    auto awaited = [](const auto& entry) { return !entry.second.finished() && !isOverdue(entry.second); };
    while (std::ranges::any_of(workspace_.documents(), awaited)) advance(false);
    report();
    abandon(Failure::Cancelled, "the server was shut down", [](const Pending&) { return true; });
    workspace_.documents().clear();
    shutDown_ = true;
    reply(id, {});
  }

  void handleNotification(const std::string& method, const Json& parameters) {
    if (method == "textDocument/didOpen") {
      setText(parameters, parameters.at("textDocument"));
    } else if (method == "textDocument/didChange") {
      for (const Json& change : parameters.at("contentChanges")) setText(parameters, change);
    } else if (method == "textDocument/didSave") {
      workspace_.saved(uriIn(parameters));
    } else if (method == "textDocument/didClose") {
      workspace_.close(uriIn(parameters));
      send({{"method", "textDocument/publishDiagnostics"},
            {"params", {{"uri", uriIn(parameters)}, {"diagnostics", Json::array()}}}});
    } else if (method == "workspace/didChangeWatchedFiles") {
      for (const Json& change : parameters.at("changes"))
        workspace_.fileChanged(pathOf(change.at("uri").get<std::string>()));
    } else if (method == "$/cancelRequest") {
      abandon(Failure::Cancelled, "cancelled",
              [&](const Pending& request) { return request.id == parameters.at("id"); });
    }
  }

  void setText(const Json& parameters, const Json& content) {
    const std::string uri = uriIn(parameters);
    const Json version = parameters.at("textDocument").value("version", Json());
    std::string text = content.at("text").get<std::string>();
    // The server asks for whole texts, but an editor that sends a part anyway must not have it taken for the whole.
    const std::string* old = workspace_.buffers().find(pathOf(uri));
    if (const Json range = content.value("range", Json()); !range.is_null() && old != nullptr) {
      const Edit edit{range.get<Range>(), std::exchange(text, *old)};
      applyEdit(text, edit);
    }
    workspace_.setText(uri, version.is_number() ? version.get<std::int64_t>() : 0, std::move(text));
    abandon(Failure::ContentModified, "the text has changed",
            [&](const Pending& request) { return request.uri == uri; });
  }

  Workspace workspace_;
  Editor editor_;
  std::string input_;
  std::list<Pending> pending_;
  std::set<std::string> showingErrors_;  // the documents whose last diagnostics had one
  int requestsSent_ = 0;
  bool initialized_ = false;
  bool shutDown_ = false;
  bool exited_ = false;
};

}  // namespace

int serve(graph::RunSettings settings) {
  std::signal(SIGPIPE, SIG_IGN);
  return Server(settings).run();
}

}  // namespace camc::lsp
