#pragma once

#include <array>
#include <string_view>

#include <netrel/io/detail/text/source_text.hpp>

namespace netrel::detail {

/// A format that netrel knows and does not read.
struct foreign_format {
  std::string_view title;
  std::string_view extensions;  ///< each between spaces
  std::string_view start;       ///< of every such file
  std::string_view mark{};      ///< near the top of every such file
};

inline bool is_packed(std::string_view bytes) {
  for (const std::string_view magic : {"\x1F\x8B", "PK\x03\x04",
                                       "\xFD"
                                       "7zXZ",
                                       "\x28\xB5\x2F\xFD"}) {
    if (bytes.starts_with(magic)) return true;
  }
  return bytes.size() > 10 && bytes.starts_with("BZh") && bytes.substr(4, 6) == "1AY&SY";
}

inline constexpr std::array foreign_formats{
    foreign_format{"an Excel 97 workbook", " xls ", "\xD0\xCF\x11\xE0"},
    foreign_format{"a PDF document", "", "%PDF-"},
    foreign_format{"a picture", "", "\x89PNG"},
    foreign_format{"a 7-Zip archive", "", "7z\xBC\xAF"},
    foreign_format{"a MATLAB data file; save the case as .m", "", "MATLAB 5.0 MAT"},
    foreign_format{"an HDF5 or NetCDF file", " nc h5 ", "\x89HDF"},
    foreign_format{"an SQLite database or a GeoPackage", "", "SQLite format 3"},
    foreign_format{"a Parquet table", "", "PAR1\x15"},
    foreign_format{"a shapefile", " shp dbf ", {"\0\0\x27\x0A", 4}},
    foreign_format{"a Python pickle", " pickle pkl gpickle ", "\x80\x04\x95"},
    foreign_format{"EPANET's binary project; export it as .inp", "", "\x06\x09<EPANET2>"},
    foreign_format{"GeoJSON", " geojson ", "{", "\"FeatureCollection\""},
    foreign_format{"pandapower's JSON", "", "{", "\"pandapowerNet\""},
    foreign_format{"Cytoscape's JSON", " cyjs ", "{", "\"elements\""},
    foreign_format{"NetworkX's adjacency JSON", "", "{", "\"adjacency\""},
    foreign_format{"CIM or CGMES", "", "<", "iec.ch/TC57"},
    foreign_format{"KML", "", "<", "<kml"},
    foreign_format{"OpenStreetMap's XML", "", "<", "<osm"},
    foreign_format{"XGMML", " xgmml ", "<", "XGMML"},
    foreign_format{"GXL", "", "<", "<gxl"},
    foreign_format{"a draw.io diagram", "", "<", "<mxfile"},
    foreign_format{"an Open-PSA fault tree", "", "<", "<opsa-mef"},
    foreign_format{"a web page", "", "<", "<html"},
    foreign_format{"TNTP", " tntp ", "<NUMBER OF "},
    foreign_format{"SWMM's input", "", "[", "FLOW_ROUTING"},
    foreign_format{"GDF", " gdf ", "nodedef>"},
    foreign_format{"UCINET's DL", " dl ", "DL n"},
    foreign_format{"UCINET's DL", "", "dl n"},
    foreign_format{"UCINET's DL", "", "DL N"},
    foreign_format{"LEDA", " leda gw ", "LEDA.GRAPH"},
    foreign_format{"Tulip", " tlp ", "(tlp "},
    foreign_format{"TSPLIB", " tsp ", "NAME", "DIMENSION"},
    foreign_format{"UCTE", " uct ", "##C", "##N"},
    foreign_format{"a tree decomposition", " td ", "s td "},
    foreign_format{"the IEEE common data format", " cdf ", "", "BUS DATA FOLLOWS"},
    foreign_format{"PSS/E's raw data", " raw ", "", "END OF BUS DATA"},
    foreign_format{"an OpenDSS script", " dss ", "", "New Circuit."},
    foreign_format{"an adjacency list", " adjlist lgl metis graph ", "", "\n# GMT "}};

inline const foreign_format* foreign_by_content(std::string_view text) {
  const std::string_view top = trim(text.substr(0, 1 << 16));
  for (const foreign_format& format : foreign_formats) {
    if (top.starts_with(format.start) && top.find(format.mark) != std::string_view::npos) return &format;
  }
  return nullptr;
}

inline const foreign_format* foreign_by_extension(std::string_view extension) {
  for (const foreign_format& format : foreign_formats) {
    if (is_one_of(extension, format.extensions)) return &format;
  }
  return nullptr;
}

}  // namespace netrel::detail
