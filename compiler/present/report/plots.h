// The pictures of a design's `plot` statements.
#pragma once

#include "compiler/present/explain/working.h"
#include "compiler/present/report/content.h"

namespace camc::report {

// The plots of one instance, or one plot of the file.
struct PlotSet {
  model::InstanceId owner = model::none;
  Span site;
  std::vector<Figure> figures;  // in their written order
  Blocks remarks;
};

// The file's first, and then each instance's.
std::vector<PlotSet> drawPlots(const explain::Working& working);

// Each instance's stand together, under its name.
Blocks plotBlocks(const explain::Working& working, const std::vector<PlotSet>& sets);

// One of a set, with its instance's name in its title.
Figure namedFigure(const explain::Working& working, const PlotSet& set, std::size_t index = 0);

// The instance that the design is mostly about, as far as that can be told; `none` if it has none.
model::InstanceId mainInstance(const explain::Working& working);

// "disc_cam lobe".
Heading instanceHeading(const explain::Working& working, model::InstanceId id);

}  // namespace camc::report
