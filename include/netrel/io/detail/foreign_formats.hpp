#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/text/source_text.hpp>

namespace netrel::detail {

/// A format that netrel knows and does not read.
struct foreign_format {
  std::string_view title;
  std::string_view extensions;  ///< each between spaces
  std::string_view start;       ///< of every such file
  std::string_view mark{};      ///< near the top of every such file
  std::string_view way_in = "A table with the columns source and target is always read";
  bool owns_its_extension = false;  ///< so such a file is not tried as a table

  [[nodiscard]] std::string refusal() const {
    return concat("netrel does not read this format, which is ", title, ". ", way_in);
  }
};

inline constexpr std::string_view through_pandapower =
    "Load it with pandapower, and give it to netrel.from_pandapower in the Python package";
inline constexpr std::string_view through_pypsa =
    "Load it with PyPSA, and give it to netrel.from_pypsa in the Python package";
inline constexpr std::string_view through_opendss =
    "Load it with OpenDSSDirect.py, and give it to netrel.from_opendss in the Python package";
inline constexpr std::string_view through_wntr =
    "Save it with WNTR's write_inpfile, or give the model to netrel.from_wntr in the Python package";
inline constexpr std::string_view through_gdal = "GDAL's ogr2ogr converts it to GeoJSON, which netrel reads";
inline constexpr std::string_view through_matpower =
    "MATPOWER's psse2mpc converts it to a case, which netrel reads";

/// A tool that keeps a network in several tables, of which none is the network: some links are transformers,
/// and switches cut others.
struct foreign_workbook {
  std::array<std::string_view, 2> sheets;
  std::string_view and_one_of;
  foreign_format format;
};

inline constexpr std::array foreign_workbooks{
    foreign_workbook{{"bus", "line"},
                     " parameters dtypes ext_grid trafo switch line_std_types ",
                     {"pandapower's workbook", "", "", "", through_pandapower}},
    foreign_workbook{{"buses", "lines"},
                     " network snapshots carriers transformers ",
                     {"PyPSA's export", "", "", "", through_pypsa}}};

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
    foreign_format{"an HDF5 or NetCDF file, such as PyPSA writes", " nc h5 ", "\x89HDF", "", through_pypsa},
    foreign_format{"a NetCDF file, such as PyPSA writes", "", "CDF\x02", "", through_pypsa},
    foreign_format{"an SQLite database or a GeoPackage", "", "SQLite format 3", "", through_gdal},
    foreign_format{"a Parquet table", "", "PAR1\x15"},
    foreign_format{"a shapefile", " shp dbf ", {"\0\0\x27\x0A", 4}, "", through_gdal},
    foreign_format{"a Python pickle", " pickle pkl gpickle ", "\x80\x04\x95"},
    foreign_format{"EPANET's binary project; export it as .inp", "", "\x06\x09<EPANET2>"},
    foreign_format{"Esri's JSON", "", "{", "\"esriGeometry", through_gdal},
    foreign_format{"TopoJSON", " topojson ", "{", "\"Topology\"", through_gdal},
    foreign_format{"pandapower's JSON", "", "{", "pandapowerNet\"", through_pandapower},
    foreign_format{"WNTR's JSON", "", "{", "\"version\": \"wntr", through_wntr},
    foreign_format{"WNTR's JSON", "", "{", "\"start_node_name\"", through_wntr},
    foreign_format{"Cytoscape's JSON", " cyjs ", "{", "\"elements\""},
    foreign_format{"NetworkX's adjacency JSON", "", "{", "\"adjacency\""},
    foreign_format{"CIM or CGMES", "", "<", "iec.ch/TC57"},
    foreign_format{"the geographers' GML", "", "<", "opengis.net/gml", through_gdal},
    foreign_format{"a sequence of GeoJSON features", " geojsonl geojsons ", "{", "\"Feature\"", through_gdal},
    foreign_format{"a DXF drawing", " dxf ", "0", "$ACADVER", through_gdal},
    foreign_format{"KML", "", "<", "<kml", through_gdal},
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
    foreign_format{"PSS/E's raw data", "", "", "END OF BUS DATA", through_matpower},
    foreign_format{"PSS/E's raw data", "", "", "End of Bus Data", through_matpower},
    foreign_format{"PSS/E's raw data", "", "", "End of Bus data", through_matpower},
    foreign_format{"PSS/E's raw data", " raw ", "", "PSS(R)E", through_matpower},
    foreign_format{"PSS/E's raw data", "", "0,", "/ PSS/E", through_matpower},
    foreign_format{"PSS/E's raw data in JSON", " rawx ", "{", "\"caseid\"", through_matpower},
    foreign_format{"an OpenDSS script", " dss ", "", "New Circuit.", through_opendss, true},
    foreign_format{"an OpenDSS script", "", "", "new circuit.", through_opendss},
    foreign_format{"an OpenDSS script", "", "", "New Line.", through_opendss},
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

/// Of a workbook or an archive.
inline const foreign_format* foreign_by_sheets(const std::vector<packed_file>& files) {
  std::vector<std::string> names;
  const foreign_format* shapes = nullptr;
  for (const packed_file& file : files) {
    const std::string name = file.name.substr(file.name.rfind('/') + 1);
    if (name.ends_with(".shp")) shapes = foreign_by_extension("shp");
    names.push_back(name.substr(0, name.rfind(".csv")));
  }
  const auto has = [&](std::string_view name) { return std::count(names.begin(), names.end(), name) > 0; };
  for (const foreign_workbook& book : foreign_workbooks) {
    if (has(book.sheets[0]) && has(book.sheets[1]) &&
        std::any_of(names.begin(), names.end(),
                    [&](const std::string& name) { return is_one_of(name, book.and_one_of); }))
      return &book.format;
  }
  const bool has_more = std::any_of(files.begin(), files.end(), [](const packed_file& file) {
    return !is_one_of(lower_case(file.name.substr(file.name.rfind('.') + 1)),
                      " shp shx dbf prj cpg sbn sbx qix ");
  });
  return has_more ? nullptr : shapes;
}

}  // namespace netrel::detail
