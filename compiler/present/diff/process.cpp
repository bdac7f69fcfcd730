#include "compiler/present/diff/process.h"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <system_error>

namespace camc::diff {
namespace {

// Files in memory stand in for pipes, so neither side can wait on the other.
class MemoryFile {
 public:
  MemoryFile() : descriptor_(memfd_create("camc", MFD_CLOEXEC)) {
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category());
  }
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  int descriptor() const { return descriptor_; }

  void fill(std::string_view text) const {
    if (pwrite(descriptor_, text.data(), text.size(), 0) != std::ssize(text))
      throw std::system_error(errno, std::generic_category());
  }

  std::string contents() const {
    std::string text(static_cast<std::size_t>(std::max<off_t>(0, lseek(descriptor_, 0, SEEK_END))), '\0');
    for (std::size_t done = 0; done < text.size();) {
      ssize_t got = pread(descriptor_, text.data() + done, text.size() - done, static_cast<off_t>(done));
      if (got <= 0) throw std::system_error(errno, std::generic_category());
      done += static_cast<std::size_t>(got);
    }
    return text;
  }

 private:
  int descriptor_;
};

}  // namespace

Finished runProgram(std::vector<std::string> arguments, std::string_view input) {
  std::array<MemoryFile, 3> streams;
  streams[STDIN_FILENO].fill(input);
  std::vector<char*> words(arguments.size() + 1);
  std::ranges::transform(arguments, words.begin(), [](std::string& argument) { return argument.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, streams[stream].descriptor(), stream);
  pid_t child = 0;
  int refusal = posix_spawnp(&child, words.front(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (refusal != 0) throw std::system_error(refusal, std::generic_category());

  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw std::system_error(errno, std::generic_category());
  }
  return {WIFEXITED(status) && WEXITSTATUS(status) == 0, streams[STDOUT_FILENO].contents(),
          streams[STDERR_FILENO].contents()};
}

}  // namespace camc::diff
