#include <doctest/doctest.h>

#include "compiler/source/diagnostics/diagnostic.h"

namespace camc {
namespace {

Span spanOf(const Sources& sources, FileId file, std::string_view text) {
  const auto begin = static_cast<std::uint32_t>(sources.file(file).text.find(text));
  return {file, begin, begin + static_cast<std::uint32_t>(text.size())};
}

TEST_CASE("a position counts lines and characters") {
  Sources sources;
  const FileId file = sources.add("a.cam", "a\nкут = 1\n");
  const Position position = sources.position(file, spanOf(sources, file, "=").begin);
  CHECK(position.line == 2);
  CHECK(position.column == 5);
  CHECK(sources.line(file, 2) == "кут = 1");
  CHECK(sources.line(file, 9).empty());
  CHECK(sources.text({}).empty());
}

TEST_CASE("labels stand beside or below their marks") {
  Sources sources;
  const FileId file = sources.add("drive.cam", "\n\n\nshake = motor.speed -> Hz\n");
  const Span speed = spanOf(sources, file, "motor.speed");
  const Diagnostic diagnostic = error("dimension-mismatch", speed, "an angular speed cannot be shown in Hz")
                                    .label(speed, "rad/s")
                                    .label(spanOf(sources, file, "Hz"), "1/s")
                                    .note("first\nsecond")
                                    .hint("divide by `1 rev`");
  CHECK(render(diagnostic, sources, false) == R"(error[dimension-mismatch]: an angular speed cannot be shown in Hz
  ┌─ drive.cam:4:9
4 │ shake = motor.speed -> Hz
  │         ^^^^^^^^^^^    -- 1/s
  │         rad/s
  = note: first
          second
  = hint: divide by `1 rev`
)");
}

TEST_CASE("a label in another file comes after the diagnostic's own, and carets count cells") {
  Sources sources;
  const FileId library = sources.add("lib.cam", std::string(9, '\n') + "input a");
  const FileId file = sources.add("a.cam", "\tкут長 = (1 +\n2)");
  const Diagnostic diagnostic = warning("several-roots", spanOf(sources, file, "(1 +\n2)"), "text")
                                    .label(spanOf(sources, library, "input"), "here");
  CHECK(render(diagnostic, sources, false) == R"(warning[several-roots]: text
   ┌─ a.cam:1:9
 1 │     кут長 = (1 +
   │             ^^^^
   ┌─ lib.cam:10:1
10 │ input a
   │ ----- here
)");
}

TEST_CASE("a long line is clipped round each mark") {
  Sources sources;
  const std::string filler(5000, '1');
  const FileId file = sources.add("a.cam", filler + "X" + filler + "Y");
  const std::string text = render(
      error("too-deep", spanOf(sources, file, "X"), "text").label(spanOf(sources, file, "Y"), "y"), sources, false);
  CHECK(text.size() < 600);
  CHECK(text.find("│ …" + filler.substr(0, 50) + "X") != std::string::npos);
  CHECK(text.find("│ " + std::string(51, ' ') + "^\n") != std::string::npos);
  CHECK(text.ends_with("Y\n  │ " + std::string(51, ' ') + "- y\n"));
}

TEST_CASE("only colour sends codes to the terminal") {
  Sources sources;
  const FileId file = sources.add("\x1b[2J\xFF.cam", "a = \x1b]0;title\a");
  const Diagnostic diagnostic = error("too-deep", {file, 0, 1}, "\x1b[31m").hint("\r\x1b[1m");
  CHECK(render(diagnostic, sources, false).find_first_of("\x1b\a\r\xFF") == std::string::npos);
  CHECK(render(diagnostic, sources, true).starts_with("\x1b[1;31merror[too-deep]\x1b[0m"));
}

TEST_CASE("a diagnostic needs no place") {
  CHECK(render(error("too-deep", {}, "text").hint("hint"), Sources(), false) ==
        "error[too-deep]: text\n  = hint: hint\n");
  CHECK(hasErrors({warning("several-roots", {}, ""), error("too-deep", {}, "")}));
  CHECK(!hasErrors({warning("several-roots", {}, "")}));
}

TEST_CASE("the nearest name") {
  const std::vector<std::string> names{"levels", "counts", "MPa", "mPa", "N", "x", "stress", "кут", "speed"};
  CHECK(nearestName("levles", names) == "levels");
  CHECK(nearestName("STRESS", names) == "stress");
  CHECK(nearestName("Mpa", names) == "MPa");
  CHECK(nearestName("n", names) == "N");
  CHECK(nearestName("s\u0440\u0435\u0435d", names) == "speed");
  CHECK(nearestName("\u0445", names) == "x");
  CHECK(nearestName("Кут", names) == "кут");
  CHECK(nearestName("y", names).empty());
  CHECK(nearestName("diameter", names).empty());
  CHECK(nearestName("", {}).empty());
}

}  // namespace
}  // namespace camc
