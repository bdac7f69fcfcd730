// A DXF file is a run of groups: a code that says what follows, and a value. From Release 13 on, a reader may also
// expect a skeleton of tables, blocks and dictionaries, in which every object has a handle and names its owner.
//
// The curves are POLYLINEs of VERTEXes, not the newer LWPOLYLINEs, so that CAM programs that know only the entities of
// Release 12 still find them. An arc is a vertex's bulge: the tangent of a quarter of its angle.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "compiler/present/drawing/formats.h"
#include "compiler/present/drawing/layers.h"

namespace camc::drawing {
namespace {

// The group codes, as Autodesk's DXF Reference gives them. A point's y has the code of its x plus 10, and z plus 20.
enum Code {
  Type = 0,
  Text = 1,
  Name = 2,
  SecondText = 3,
  OwnHandle = 5,
  LineType = 6,
  LayerName = 8,
  Variable = 9,
  Position = 10,
  UpperRight = 11,
  ViewCentre = 12,
  ViewDirection = 16,
  Real = 40,
  Ratio = 41,
  Bulge = 42,
  Colour = 62,
  VerticesFollow = 66,
  InPaperSpace = 67,
  Integer = 70,
  Alignment = 72,
  Dashes = 73,
  ProxyFlags = 90,
  Subclass = 100,
  DimensionStyleHandle = 105,
  WasProxy = 280,
  IsEntity = 281,
  Owner = 330,
  DefaultEntry = 340,
  Entry = 350,
  PlotStyle = 390,
  Comment = 999,
};

// The handles of the objects that are referred to before they are written. All others are numbered from FirstFree.
enum Handle : unsigned {
  Nobody,
  RootDictionary,
  Groups,
  PlotStyles,
  NormalPlotStyle,
  ModelSpace,
  PaperSpace,
  FirstFree
};

class DxfWriter {
 public:
  explicit DxfWriter(const Drawing& drawing)
      : caption_(caption(drawing)), layers_(layersOf(drawing)), box_(boxAround(layers_)) {}

  std::string write() && {
    classes();
    tables();
    blocks();
    entities();
    objects();
    put(Type, "EOF");
    // The header states the next free handle, so it is made last.
    const std::string body = std::exchange(text_, {});
    header();
    return text_ + body;
  }

 private:
  template <class Value>
  DxfWriter& put(int code, const Value& value) {
    fmt::format_to(std::back_inserter(text_), "{:>3}\n{}\n", code, value);
    return *this;
  }

  DxfWriter& putHandle(Code code, unsigned handle) { return put(code, fmt::format("{:X}", handle)); }
  DxfWriter& putFlat(Code code, Point point) { return put(code, decimal(point.x)).put(code + 10, decimal(point.y)); }
  DxfWriter& putPoint(Code code, Point point, int z = 0) { return putFlat(code, point).put(code + 20, z); }

  void beginSection(std::string_view name) { put(Type, "SECTION").put(Name, name); }

  DxfWriter& object(std::string_view type, unsigned handle, unsigned owner) {
    return put(Type, type)
        .putHandle(type == "DIMSTYLE" ? DimensionStyleHandle : OwnHandle, handle)
        .putHandle(Owner, owner);
  }

  DxfWriter& entity(std::string_view type, unsigned owner, std::string_view layer) {
    object(type, next_++, owner).put(Subclass, "AcDbEntity");
    if (owner == PaperSpace) put(InPaperSpace, 1);
    return put(LayerName, layer);
  }

  // Ends with ENDTAB. `subclass` is that of its records.
  void beginTable(std::string_view name, std::string_view subclass, std::size_t records) {
    table_ = {name, subclass, next_++};
    put(Type, "TABLE").put(Name, name).putHandle(OwnHandle, table_.handle).putHandle(Owner, Nobody);
    put(Subclass, "AcDbSymbolTable").put(Integer, records);
    if (name == "DIMSTYLE") put(Subclass, "AcDbDimStyleTable");
  }

  DxfWriter& record(std::string_view name, unsigned handle) {
    object(table_.name, handle, table_.handle).put(Subclass, "AcDbSymbolTableRecord");
    return put(Subclass, table_.subclass).put(Name, name);
  }

  // With no flags set.
  DxfWriter& record(std::string_view name) { return record(name, next_++).put(Integer, 0); }

  void header() {
    constexpr int millimetres = 4;
    constexpr int metric = 1;
    put(Comment, caption_);
    beginSection("HEADER");
    put(Variable, "$ACADVER").put(Text, "AC1015");
    put(Variable, "$HANDSEED").putHandle(OwnHandle, next_);
    put(Variable, "$INSUNITS").put(Integer, millimetres);
    put(Variable, "$MEASUREMENT").put(Integer, metric);
    put(Variable, "$EXTMIN").putPoint(Position, box_.low);
    put(Variable, "$EXTMAX").putPoint(Position, box_.high);
    put(Type, "ENDSEC");
  }

  // Those of the plot styles, which every layer must name.
  void classes() {
    beginSection("CLASSES");
    for (const auto& [type, subclass] : {std::pair("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"),
                                         std::pair("ACDBPLACEHOLDER", "AcDbPlaceHolder")}) {
      put(Type, "CLASS").put(Text, type).put(Name, subclass).put(SecondText, "ObjectDBX Classes");
      put(ProxyFlags, 0).put(WasProxy, 0).put(IsEntity, 0);
    }
    put(Type, "ENDSEC");
  }

  // A drawing opens on this view: from above, with the whole outline in sight.
  void viewportTable() {
    constexpr double withMargin = 1.1;
    const Point centre{(box_.low.x + box_.high.x) / 2, (box_.low.y + box_.high.y) / 2};
    const double size = withMargin * std::max(box_.high.x - box_.low.x, box_.high.y - box_.low.y);
    beginTable("VPORT", "AcDbViewportTableRecord", 1);
    record("*Active").putFlat(Position, {0, 0}).putFlat(UpperRight, {1, 1}).putFlat(ViewCentre, centre);
    putPoint(ViewDirection, {0, 0}, 1).put(Real, decimal(size)).put(Ratio, 1).put(Type, "ENDTAB");
  }

  void layerTables() {
    constexpr int white = 7;
    beginTable("LTYPE", "AcDbLinetypeTableRecord", 3);
    for (const char* name : {"ByBlock", "ByLayer", "CONTINUOUS"})
      record(name).put(SecondText, "").put(Alignment, int{'A'}).put(Dashes, 0).put(Real, 0);
    put(Type, "ENDTAB");
    const auto layer = [this](std::string_view name, int colour) {
      record(name).put(Colour, colour).put(LineType, "CONTINUOUS").putHandle(PlotStyle, NormalPlotStyle);
    };
    beginTable("LAYER", "AcDbLayerTableRecord", layers_.size() + 1);
    layer("0", white);
    for (const Layer& each : layers_) layer(each.dxfName, each.dxfColour);
    put(Type, "ENDTAB");
  }

  void tables() {
    beginSection("TABLES");
    viewportTable();
    layerTables();
    beginTable("STYLE", "AcDbTextStyleTableRecord", 1);
    record("Standard").put(Real, 0).put(Ratio, 1).put(SecondText, "txt").put(Type, "ENDTAB");
    for (const char* empty : {"VIEW", "UCS"}) {
      beginTable(empty, "", 0);
      put(Type, "ENDTAB");
    }
    beginTable("APPID", "AcDbRegAppTableRecord", 1);
    record("ACAD").put(Type, "ENDTAB");
    beginTable("DIMSTYLE", "AcDbDimStyleTableRecord", 1);
    record("Standard").put(Type, "ENDTAB");
    beginTable("BLOCK_RECORD", "AcDbBlockTableRecord", 2);
    record("*Model_Space", ModelSpace).record("*Paper_Space", PaperSpace).put(Type, "ENDTAB");
    put(Type, "ENDSEC");
  }

  void blocks() {
    beginSection("BLOCKS");
    for (const auto& [name, owner] : {std::pair("*Model_Space", ModelSpace), std::pair("*Paper_Space", PaperSpace)}) {
      entity("BLOCK", owner, "0").put(Subclass, "AcDbBlockBegin").put(Name, name).put(Integer, 0);
      putPoint(Position, {}).put(SecondText, name).put(Text, "");
      entity("ENDBLK", owner, "0").put(Subclass, "AcDbBlockEnd");
    }
    put(Type, "ENDSEC");
  }

  void polyline(const Curve& curve, std::string_view layer) {
    const unsigned handle = next_;
    entity("POLYLINE", ModelSpace, layer).put(Subclass, "AcDb2dPolyline").put(VerticesFollow, 1);
    putPoint(Position, {}).put(Integer, curve.closed ? 1 : 0);
    for (std::size_t i = 0; i < distinctVertices(curve); ++i) {
      entity("VERTEX", handle, layer).put(Subclass, "AcDbVertex").put(Subclass, "AcDb2dVertex");
      putPoint(Position, curve.vertices[i]);
      if (curve.sweep(i) != 0) put(Bulge, decimal(std::tan(curve.sweep(i) / 4), placesOfSweep));
    }
    entity("SEQEND", handle, layer);
  }

  void entities() {
    beginSection("ENTITIES");
    for (const Layer& layer : layers_) {
      for (const Curve& curve : layer.curves) polyline(curve, layer.dxfName);
    }
    put(Type, "ENDSEC");
  }

  void objects() {
    beginSection("OBJECTS");
    object("DICTIONARY", RootDictionary, Nobody).put(Subclass, "AcDbDictionary");
    put(SecondText, "ACAD_GROUP").putHandle(Entry, Groups);
    put(SecondText, "ACAD_PLOTSTYLENAME").putHandle(Entry, PlotStyles);
    object("DICTIONARY", Groups, RootDictionary).put(Subclass, "AcDbDictionary");
    object("ACDBDICTIONARYWDFLT", PlotStyles, RootDictionary).put(Subclass, "AcDbDictionary");
    put(SecondText, "Normal").putHandle(Entry, NormalPlotStyle);
    put(Subclass, "AcDbDictionaryWithDefault").putHandle(DefaultEntry, NormalPlotStyle);
    object("ACDBPLACEHOLDER", NormalPlotStyle, PlotStyles).put(Type, "ENDSEC");
  }

  struct OpenTable {
    std::string_view name;
    std::string_view subclass;
    unsigned handle = Nobody;
  };

  std::string caption_;
  std::vector<Layer> layers_;
  Box box_;
  OpenTable table_;
  unsigned next_ = FirstFree;
  std::string text_;
};

}  // namespace

std::string toDxf(const Drawing& drawing) { return DxfWriter(drawing).write(); }

}  // namespace camc::drawing
