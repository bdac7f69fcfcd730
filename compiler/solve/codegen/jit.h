// LLVM's ORC, for whole modules that are compiled at once.
#pragma once

#include <array>
#include <memory>
#include <string>

namespace llvm {
class Module;
class TargetMachine;
namespace orc {
class LLJIT;
}  // namespace orc
}  // namespace llvm

namespace camc::codegen {

// Throws std::runtime_error if LLVM fails.
class Jit {
 public:
  // Takes the one that a HeadStart has made ready, if there is one.
  static std::unique_ptr<Jit> make();

  Jit();
  ~Jit();
  Jit(const Jit&) = delete;
  Jit& operator=(const Jit&) = delete;

  void add(llvm::Module& module, bool optimised);
  void* find(const std::string& name);

 private:
  std::unique_ptr<llvm::orc::LLJIT> jit_;
  std::array<std::unique_ptr<llvm::TargetMachine>, 2> machines_;  // quick and optimising, made on first use
};

}  // namespace camc::codegen
