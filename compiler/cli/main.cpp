#include <fmt/format.h>

#include <new>

#include "compiler/cli/commands.h"
#include "compiler/cli/console.h"

int main(int count, char** arguments) {
  using namespace camc;
  std::variant<cli::Invocation, int> parsed = cli::parseArguments(count, arguments);
  if (const int* status = std::get_if<int>(&parsed)) return *status;
  const cli::Invocation& invocation = std::get<cli::Invocation>(parsed);
  bool json = invocation.format == "json";
  int status = 0;
  try {
    elaborate::onLargeStack([&] { status = invocation.command(invocation); });
  } catch (const cli::Refusal& refusal) {
    status = cli::refuse(refusal.diagnostic, json);
  } catch (const std::bad_alloc&) {
    status = cli::refuse(
        error("cannot-run", {}, "there is not enough memory for this design").hint("shorten its longest lists"), json);
  } catch (const std::exception& failure) {
    status = cli::refuse(error("cannot-run", {}, failure.what()), json);
  }
  return status;
}
