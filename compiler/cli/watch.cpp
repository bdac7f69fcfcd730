// The files are polled. That costs a few system calls a second, and unlike inotify it needs no care over a file that is
// replaced by a rename, lies behind a link or on a network share, or does not exist yet.
#include "compiler/cli/watch.h"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <map>
#include <sstream>
#include <system_error>

#include "compiler/cli/console.h"

namespace camc::cli {
namespace {

constexpr timespec pollInterval{0, 50'000'000};

// Differs after any save. It is empty if there is no such file.
std::string stampOf(const std::string& path) {
  struct stat now{};
  if (stat(path.c_str(), &now) != 0) return "";
  return fmt::format("{} {} {}.{} {}.{}", now.st_ino, now.st_size, now.st_mtim.tv_sec, now.st_mtim.tv_nsec,
                     now.st_ctim.tv_sec, now.st_ctim.tv_nsec);
}

using Stamps = std::map<std::string, std::string>;  // by path

Stamps renewed(Stamps stamps) {
  for (auto& [path, stamp] : stamps) stamp = stampOf(path);
  return stamps;
}

// One run, and the files that it has tried to read, each as it was just before.
class WatchedRun {
 public:
  WatchedRun(Invocation invocation, const std::function<int(const Invocation&)>& run, const sigset_t& signals)
      : log_(memfd_create("camc", MFD_CLOEXEC)), child_(log_ < 0 ? -1 : fork()) {
    if (child_ < 0) throw std::system_error(errno, std::generic_category());
    if (child_ > 0) return;
    sigprocmask(SIG_UNBLOCK, &signals, nullptr);
    invocation.readFile = [log = log_](const std::string& path, std::string& why) {
      const std::string entry = path + '\0' + stampOf(path) + '\0';
      if (write(log, entry.data(), entry.size()) < 0) throw std::system_error(errno, std::generic_category());
      return tables::readFile(path, why);
    };
    const int status = run(invocation);
    std::fflush(stdout);
    _exit(status);
  }

  ~WatchedRun() {
    if (!status_) {
      kill(child_, SIGTERM);
      waitpid(child_, nullptr, 0);
    }
    close(log_);
  }

  WatchedRun(const WatchedRun&) = delete;
  WatchedRun& operator=(const WatchedRun&) = delete;

  // Its status for `waitpid`, once, when it has just ended.
  std::optional<int> justEnded() {
    int status = 0;
    if (status_ || waitpid(child_, &status, WNOHANG) <= 0) return std::nullopt;
    return status_ = status;
  }

  const Stamps& stamps() {
    std::array<char, 4096> buffer{};
    const std::size_t before = text_.size();
    for (ssize_t got = 0; (got = pread(log_, buffer.data(), buffer.size(), static_cast<off_t>(text_.size()))) > 0;)
      text_.append(buffer.data(), static_cast<std::size_t>(got));
    if (text_.size() == before) return stamps_;
    std::istringstream fields(text_);
    std::string stamp;
    for (std::string path; std::getline(fields, path, '\0') && std::getline(fields, stamp, '\0') && !fields.eof();)
      stamps_.emplace(path, stamp);
    return stamps_;
  }

 private:
  int log_;
  pid_t child_;
  std::optional<int> status_;
  std::string text_;
  Stamps stamps_;
};

std::string outcomeOf(const Invocation& invocation, int status) {
  const bool solved = WIFEXITED(status) && WEXITSTATUS(status) <= static_cast<int>(solve::Status::CheckFails);
  const std::string output = invocation.output == "-" ? "" : invocation.output;
  if (!solved) return output.empty() ? "Not solved." : fmt::format("{} is not renewed.", output);
  const char* checks = WEXITSTATUS(status) == 0 ? "" : "; a check fails";
  return output.empty() ? fmt::format("Solved{}.", checks) : fmt::format("Wrote {}{}.", output, checks);
}

}  // namespace

int watch(const Invocation& invocation, const std::function<int(const Invocation&)>& run) {
  const std::string& design = invocation.files.front();
  struct stat kind{};
  if (design == "-" || (stat(design.c_str(), &kind) == 0 && !S_ISREG(kind.st_mode))) {
    throw Refusal{error("bad-command", {}, "`--watch` needs a file that can be saved again")
                      .hint("give the design's own path, not standard input or a pipe")};
  }
  readInput(design);  // a misspelt name is refused, not waited for

  sigset_t signals;
  sigemptyset(&signals);
  for (int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, signal);
  sigprocmask(SIG_BLOCK, &signals, nullptr);
  auto isStopped = [&] { return sigtimedwait(&signals, nullptr, &pollInterval) > 0; };
  const bool clears = invocation.output.empty() && isatty(STDOUT_FILENO) != 0 && errorIsTerminal();
  for (;;) {
    if (clears) printError("\033[H\033[2J");
    Stamps seen;
    {
      WatchedRun current(invocation, run, signals);
      for (bool saved = false; !saved; saved = seen != current.stamps()) {
        if (isStopped()) return 0;
        const std::optional<int> status = current.justEnded();
        // Nobody reads the output any more.
        if (status && WIFSIGNALED(*status) && WTERMSIG(*status) == SIGPIPE) return 0;
        seen = renewed(current.stamps());
        if (status) {
          printError(fmt::format("{} Watching {} file{}; Ctrl-C stops.\n", outcomeOf(invocation, *status), seen.size(),
                                 seen.size() == 1 ? "" : "s"));
        }
      }
    }
    // An editor may save in several steps, so wait until the files are still.
    for (Stamps before; before != seen; seen = renewed(seen)) {
      before = seen;
      if (isStopped()) return 0;
    }
  }
}

}  // namespace camc::cli
