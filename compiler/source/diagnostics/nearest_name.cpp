// Spelling hints. Names are compared as they look: without case, and with Cyrillic and Greek letters that are drawn
// like Latin ones taken for those. The distance between names as they are written only breaks ties.
#include <algorithm>
#include <numeric>
#include <utility>

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/diagnostics/unicode.h"

namespace camc::inline diagnostics {
namespace {

// Longer names get no hint: the time to compare two grows with the square of their length.
constexpr std::size_t longestName = 200;

std::u32string characters(std::string_view text) {
  std::u32string result;
  for (std::size_t at = 0; at < text.size();) {
    const auto character = unicode::characterAt(text, at);
    result += character.code;
    at += character.size;
  }
  return result;
}

std::u32string appearance(std::u32string name) {
  constexpr std::u32string_view foreign = U"АВЕКМНОРСТХІЈЅаекморсухіјѕΑΒΕΖΗΙΚΜΝΟΡΤΥΧο";
  constexpr std::u32string_view latin = U"ABEKMHOPCTXIJSaekmopcyxijsABEZHIKMNOPTYXo";
  static_assert(foreign.size() == latin.size());
  for (char32_t& code : name) {
    const auto found = foreign.find(code);
    if (found != std::u32string_view::npos) code = latin[found];
    code = unicode::lowerCase(code);
  }
  return name;
}

std::u32string lowerCase(std::u32string name) {
  std::ranges::transform(name, name.begin(), unicode::lowerCase);
  return name;
}

// Insertions, deletions, replacements and swaps of neighbours.
std::size_t editDistance(const std::u32string& from, const std::u32string& to) {
  std::vector<std::size_t> older(to.size() + 1), previous(to.size() + 1), row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
      if (swapped) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

// `load2` is not a slip for `load1`, nor `log2` for `log10`, nor `f_min` for `f_max`: each is a name that is missing.
bool areSiblings(const std::u32string& a, const std::u32string& b) {
  auto split = [](std::u32string name) {
    std::u32string marks;
    for (std::u32string_view word : {U"min", U"max"}) {
      const std::size_t at = name.find(word);
      if (at == std::u32string::npos || name.size() == word.size()) continue;
      marks += word;
      name.erase(at, word.size());
    }
    auto isDigit = [](char32_t code) { return code >= U'0' && code <= U'9'; };
    std::ranges::copy_if(name, std::back_inserter(marks), isDigit);
    std::erase_if(name, isDigit);
    std::ranges::sort(marks);
    return std::pair(name, marks);
  };
  const auto [aStem, aMarks] = split(a);
  const auto [bStem, bMarks] = split(b);
  return aStem == bStem && aMarks != bMarks && !aMarks.empty() && !bMarks.empty();
}

}  // namespace

std::vector<std::string> namesAlike(std::string_view written, const std::vector<std::string>& candidates) {
  const std::u32string exact = characters(written);
  std::vector<std::string> alike;
  for (const std::string& candidate : candidates) {
    const std::u32string other = characters(candidate);
    if (lowerCase(other) == lowerCase(exact) || appearance(other) == appearance(exact)) alike.push_back(candidate);
  }
  std::ranges::sort(alike);
  alike.erase(std::unique(alike.begin(), alike.end()), alike.end());
  return alike;
}

std::string nearestName(std::string_view written, const std::vector<std::string>& candidates) {
  const std::u32string exact = characters(written);
  if (exact.size() > longestName) return {};
  const std::u32string seen = appearance(exact);
  const std::u32string lower = lowerCase(exact);
  // Allow one typing error in three letters. Allow none in one or two letters, which would match too many names.
  const std::size_t allowed = exact.size() < 3 ? 0 : (exact.size() + 1) / 3;

  std::string nearest;
  std::pair<std::size_t, std::size_t> least{allowed + 1, 0};
  for (const std::string& candidate : candidates) {
    const std::size_t length = unicode::countCharacters(candidate);
    if (candidate == written || length > exact.size() + allowed || length + allowed < exact.size()) continue;
    const std::u32string other = characters(candidate);
    const auto slips = std::min(editDistance(seen, appearance(other)), editDistance(lower, lowerCase(other)));
    if (slips > least.first || areSiblings(lower, lowerCase(other))) continue;
    const std::pair distance{slips, editDistance(exact, other)};
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

double unlikeness(std::string_view a, std::string_view b) {
  const std::u32string from = appearance(characters(a));
  const std::u32string to = appearance(characters(b));
  const std::size_t longer = std::max({from.size(), to.size(), std::size_t{1}});
  return longer > longestName ? 1 : static_cast<double>(editDistance(from, to)) / static_cast<double>(longer);
}

}  // namespace camc::inline diagnostics
