#include "compiler/present/report/first_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "compiler/present/output/wording.h"
#include "compiler/present/report/plots.h"
#include "compiler/present/report/summary.h"
#include "compiler/source/diagnostics/unicode.h"

namespace camc::report {
namespace {

using explain::Working;

constexpr std::size_t mostConcerns = 6;
constexpr std::size_t mostAnswers = 10;
constexpr std::size_t longestAnswer = 30;
// What a sheet of Letter has room for besides the title block, the main results and the headings.
constexpr std::size_t freeLines = 16;
constexpr std::size_t charactersInALine = 95;

struct Concerns {
  std::vector<Text> failed;
  std::vector<Text> unchecked;
  std::vector<Text> unproved;
};

Concerns concernsOf(const Working& working) {
  const model::Model& model = working.model();
  Concerns concerns;
  for (std::size_t i : checksByConcern(working)) {
    const solve::Verdict& verdict = working.solution().checks[i];
    const model::Check& check = model.checks[i];
    if (!verdict.passed) {
      concerns.unchecked.push_back(checkName(working, check) + " (" + whatItLacks(working, check) + ")");
    } else if (!*verdict.passed) {
      const std::string margin = output::showMargin(model, verdict);
      concerns.failed.push_back(checkName(working, check) + (margin.empty() ? "" : " (" + typeset(margin) + ")"));
    }
  }
  for (const output::ProofLine& line : output::proofLines(working.sources(), working.solution())) {
    if (!line.proved) concerns.unproved.push_back(code(line.names) + ": " + line.text);
  }
  return concerns;
}

Blocks concernList(const Concerns& concerns) {
  Blocks list;
  const std::array sizes{concerns.failed.size(), concerns.unchecked.size(), concerns.unproved.size()};
  const auto sorts = sizes.size() - static_cast<std::size_t>(std::ranges::count(sizes, 0U));
  const std::size_t mostOfOneConcern = mostConcerns / std::max<std::size_t>(sorts, 1);
  auto add = [&](const char* label, const std::vector<Text>& items) {
    const std::size_t named = std::min(items.size(), mostOfOneConcern);
    for (std::size_t i = 0; i < named; ++i) {
      const bool hasMore = i + 1 == named && named < items.size();
      const std::string more = hasMore ? fmt::format("and {} more, listed below", items.size() - named) : "";
      list += Paragraph{strong(label) + " " + items[i] + (hasMore ? "; " : "") + strong(more), "item"};
    }
  };
  add("Fails:", concerns.failed);
  add("Not checked:", concerns.unchecked);
  add("Not proved:", concerns.unproved);
  return list;
}

std::size_t linesOf(const Blocks& blocks) {
  std::size_t lines = 0;
  for (const Block& block : blocks) {
    if (const auto* group = std::get_if<Group>(&block.content)) lines += linesOf(group->blocks);
    if (const auto* paragraph = std::get_if<Paragraph>(&block.content))
      lines += 1 + unicode::countCharacters(paragraph->text.plain()) / charactersInALine;
  }
  return lines;
}

}  // namespace

Group verdict(const Working& working, const Diagnostics& warnings) {
  const Concerns concerns = concernsOf(working);
  std::string summary = output::summariseChecks(working.solution());
  if (summary.empty()) summary = "Solved. The design has no checks.";
  if (!concerns.unproved.empty()) summary += " Not all is proved.";
  // Green tells a reader that the design may be signed off, so it needs every check made and every search proved.
  const char* role = !concerns.failed.empty()                                    ? "verdict failed"
                     : !concerns.unchecked.empty() || !concerns.unproved.empty() ? "verdict incomplete"
                     : working.model().checks.empty()                            ? "verdict"
                                                                                 : "verdict passed";
  Blocks blocks = blocksOf(Paragraph{strong(summary), "headline"}, concernList(concerns));
  if (!warnings.empty()) {
    const std::string others = warnings.size() > 1 ? fmt::format(" (and {} more below)", warnings.size() - 1) : "";
    blocks += Paragraph{strong("Warning:") + " " + phrase(warnings.front().message) + others, "item"};
  }
  return {role, blocks};
}

Blocks answers(const Working& working, const Figure& picture) {
  std::vector<Row> rows = solvedRows(working);
  const std::size_t solved = rows.size();
  const std::size_t leftOut = solved > mostAnswers ? solved - (mostAnswers - 1) : 0;
  rows.resize(solved - leftOut);
  // Long lists would take several lines each.
  auto isLong = [](const Row& row) { return unicode::countCharacters(row.cells[1].plain()) > longestAnswer; };
  std::vector<Row> computed = computedRows(working);
  std::erase_if(computed, isLong);
  // A file tends to end with what it is after.
  const std::size_t room = leftOut > 0 ? 0 : std::min(computed.size(), mostAnswers - solved);
  rows.insert(rows.end(), computed.end() - static_cast<std::ptrdiff_t>(room), computed.end());
  const model::InstanceId main = mainInstance(working);
  for (model::DefinitionId id : mainResults(working)) {
    const model::Definition& definition = working.model().definitions[id];
    if (leftOut > 0 || rows.size() == mostAnswers || definition.owner != main || definition.shown) continue;
    if (Row row{{code(definition.path), valueText(working, id)}}; !isLong(row)) rows.push_back(std::move(row));
  }
  for (Row& row : rows) row.cells.resize(2);
  const Blocks table = blocksOf(Table{"answers", {"", ""}, rows},
                                aside(leftOut > 0 ? fmt::format("{} more are under Results.", leftOut) : ""));
  return titled("Main results", blocksOf(Group{"abreast", blocksOf(Group{"column", table}, picture)}));
}

std::size_t linesLeftAfter(const Blocks& paragraphs) { return freeLines - std::min(freeLines, linesOf(paragraphs)); }

std::size_t rowsThatFit(const Table& table, std::size_t lines) {
  constexpr std::size_t narrowestName = 25;
  // The second column, which has the names, gets the room that the others leave.
  std::vector<std::size_t> widths(table.headings.size());
  for (const Row& row : table.rows) {
    for (std::size_t i = 0; i < widths.size(); ++i)
      widths[i] = std::max(widths[i], unicode::countCharacters(row.cells[i].plain()) + 2);
  }
  const std::size_t others = std::reduce(widths.begin(), widths.end()) - widths[1];
  const std::size_t room = charactersInALine - std::min(others, charactersInALine - narrowestName);
  std::size_t count = 0;
  for (std::size_t used = 0; count < table.rows.size(); ++count) {
    used += 1 + unicode::countCharacters(table.rows[count].cells[1].plain()) / room;
    if (used > lines && count > 0) break;
  }
  return count;
}

}  // namespace camc::report
