// LLVM's ORC, for whole modules that are compiled at once.
#pragma once

#include <memory>
#include <string>

namespace llvm {
class Module;
namespace orc {
class LLJIT;
}  // namespace orc
}  // namespace llvm

namespace camc::codegen {

// Throws std::runtime_error if LLVM fails.
class Jit {
 public:
  Jit();
  ~Jit();
  Jit(const Jit&) = delete;
  Jit& operator=(const Jit&) = delete;

  void add(llvm::Module& module, bool optimised);
  void* find(const std::string& name);

 private:
  std::unique_ptr<llvm::orc::LLJIT> jit_;
};

}  // namespace camc::codegen
