#include <fmt/format.h>

#include <new>

#include "compiler/cli/commands.h"
#include "compiler/cli/console.h"
#include "compiler/cli/search_line.h"
#include "compiler/cli/watch.h"

int main(int count, char** arguments) {
  using namespace camc;
  std::variant<cli::Invocation, int> parsed = cli::parseArguments(count, arguments);
  if (const int* status = std::get_if<int>(&parsed)) return *status;
  const cli::Invocation& invocation = std::get<cli::Invocation>(parsed);
  bool json = invocation.format == "json";
  // The exit status of `job`, which may throw.
  auto guarded = [json](const std::function<int()>& job) {
    try {
      return job();
    } catch (const cli::Refusal& refusal) {
      return cli::refuse(refusal.diagnostic, json);
    } catch (const std::bad_alloc&) {
      return cli::refuse(
          error("cannot-run", {}, "there is not enough memory for this design").hint("shorten its longest lists"),
          json);
    } catch (const std::exception& failure) {
      return cli::refuse(error("cannot-run", {}, failure.what()), json);
    }
  };
  auto run = [&](const cli::Invocation& asked) {
    return guarded([&] {
      int status = 0;
      elaborate::onLargeStack([&] {
        // A sweep has a bar of its own, and an editor is told nothing.
        std::optional<cli::SearchLine> line;
        if (cli::errorIsTerminal() && asked.command != cli::runSweep && asked.command != cli::runLanguageServer)
          line.emplace();
        status = asked.command(asked);
      });
      return status;
    });
  };
  return invocation.watch ? guarded([&] { return cli::watch(invocation, run); }) : run(invocation);
}
