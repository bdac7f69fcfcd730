#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <csignal>

#include "compiler/cli/console.h"
#include "compiler/cli/output_file.h"
#include "compiler/present/output/rows.h"
#include "compiler/solve/codegen/head_start.h"

namespace camc::cli {
namespace {

std::atomic<bool> stopAsked = false;
volatile std::sig_atomic_t stopSignal = 0;

// The first signal stops the sweep at the next row; a second one kills at once.
void catchStopSignals() {
  struct sigaction action{};
  action.sa_handler = [](int signal) {
    stopSignal = signal;
    stopAsked = true;
  };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (int signal : {SIGINT, SIGTERM, SIGHUP}) sigaction(signal, &action, nullptr);
}

class Progress {
 public:
  Progress(std::uint64_t total, bool wanted) : total_(total), wanted_(wanted) {}
  ~Progress() {
    if (drawn_) printError("\r\033[K");
  }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void advance(std::uint64_t rows) {
    using namespace std::chrono_literals;
    done_ += rows;
    if (!wanted_ || Clock::now() - lastDrawn_ < 200ms) return;
    lastDrawn_ = Clock::now();
    constexpr std::size_t width = 30;
    double share = std::min(1.0, static_cast<double>(done_) / static_cast<double>(total_));
    double left = std::chrono::duration<double>(lastDrawn_ - start_).count() * (1 - share) / share;
    printError(fmt::format("\r[{:<{}}] {:3.0f} % of {} rows, {:.0f} s left\033[K",
                           std::string(static_cast<std::size_t>(share * width), '#'), width, 100 * share, total_,
                           left));
    drawn_ = true;
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::uint64_t total_;
  bool wanted_;
  std::uint64_t done_ = 0;
  bool drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point lastDrawn_ = start_;
};

bool writeRows(solve::Sweep& sweep, const Invocation& invocation) {
  OutputFile file(invocation.output);
  bool rowsOnScreen = invocation.output.empty() && !invocation.summary && isatty(STDOUT_FILENO) != 0;
  const std::vector<solve::Column>& columns = sweep.columns();
  output::Summary summary(columns);
  if (!invocation.summary && invocation.shard == 1) file.write(output::csvHeader(columns));
  {
    Progress progress((sweep.rowCount() - 1) / invocation.shards + 1, errorIsTerminal() && !rowsOnScreen);
    solve::RowConsumer consume = [&](const solve::Rows& rows) -> std::function<void()> {
      output::Summary part(columns);
      if (invocation.summary) part.add(rows);
      return [&, part, count = rows.count, text = invocation.summary ? "" : output::csvRows(columns, rows)] {
        summary.add(part);
        if (!text.empty()) file.write(text);
        progress.advance(count);
      };
    };
    if (!sweep.run(consume, stopAsked, {invocation.shard - 1, invocation.shards})) return false;
  }
  if (invocation.summary) file.write(summary.text());
  file.commit();
  return true;
}

}  // namespace

int runSweep(const Invocation& invocation) {
  const codegen::HeadStart headStart(invocation.run.threads);
  Input input = readInput(invocation.files.front());
  solve::Sweep sweep(input.name, input.bytes.view, {.settings = invocation.settings, .display = invocation.display},
                     invocation.name, invocation.run);
  const solve::Calculation& design = sweep.design();
  printDiagnostics(design.diagnostics, *design.sources);
  if (hasErrors(design.diagnostics)) return static_cast<int>(design.status());
  protectInputs(invocation.output, design.model);
  catchStopSignals();
  if (!writeRows(sweep, invocation)) {
    printError(invocation.output.empty() ? "stopped\n"
                                         : fmt::format("stopped; `{}` is as it was\n", invocation.output));
    constexpr int killedBySignal = 128;
    return killedBySignal + stopSignal;
  }
  printDiagnostics(sweep.rowWarnings(), *design.sources);
  if (sweep.metSeveralRoots()) {
    printDiagnostics(
        {warning("several-roots", {},
                 "some rows have more than one solution, and show only the one that `camc solve` would take")
             .hint("choose with `near`, or narrow the range")},
        *design.sources);
  }
  if (sweep.followedUnproved()) {
    printDiagnostics(
        {warning("unproved-sweep", {},
                 "rows followed their neighbour's solution without a proof, and may differ from `camc solve`")
             .note("another root, or a better optimum, that arises along the way is not seen")
             .hint("a sweep of fewer than 4096 rows solves each one as `camc solve` does")},
        *design.sources);
  }
  if (sweep.leftChoiceUnfinished()) {
    printDiagnostics({warning("choice-unfinished", {},
                              "in some rows not every combination could be tried, so they show the best that was found")
                          .hint("`camc solve` with a row's values in `--set` says why")},
                     *design.sources);
  }
  return 0;
}

}  // namespace camc::cli
