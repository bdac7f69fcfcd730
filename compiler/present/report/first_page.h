// What a reader needs to sign a report or send it back. Its lists are cut so that it fits one printed page.
#pragma once

#include "compiler/present/explain/working.h"
#include "compiler/present/report/content.h"

namespace camc::report {

// It names what fails, what is not checked and what is not proved.
Group verdict(const explain::Working& working, const Diagnostics& warnings);

// What was solved or chosen and, if there is room, other results, beside the main picture.
Blocks answers(const explain::Working& working, const Figure& picture);

// How many lines, of text or of the table of checks, the page has left under a verdict and other such paragraphs.
std::size_t linesLeftAfter(const Blocks& paragraphs);
// How many of its first rows take no more than so many lines; but at least one.
std::size_t rowsThatFit(const Table& table, std::size_t lines);

}  // namespace camc::report
