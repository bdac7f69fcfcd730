#pragma once

namespace camc::codegen {

// While one exists, a second thread gets LLVM ready for the next program, so that it is done when the design has been
// read. Only one may exist at a time.
class HeadStart {
 public:
  explicit HeadStart(unsigned threads);
  ~HeadStart();
  HeadStart(const HeadStart&) = delete;
  HeadStart& operator=(const HeadStart&) = delete;
};

}  // namespace camc::codegen
