// XDMF: the few lines of XML by which ParaView and VisIt open the arrays of an HDF5 file.
#pragma once

#include <ewlat/lattice/geometry.hpp>
#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace ewlat::detail {

/// For arrays of doubles with the indices (z, y, x), in a file of this name beside the text. Vectors have their three
/// components last.
inline std::string xdmf_text(const std::string& file, const Geometry& box, double time,
                             const std::vector<std::string>& scalars, const std::vector<std::string>& vectors) {
  std::string escaped;
  for (const char c : file) escaped += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.precision(14);
  const auto dimensions = [&](const char* components = "") -> std::ostream& {
    return out << "Dimensions='" << box[axis_z] << ' ' << box[axis_y] << ' ' << box[axis_x] << components << '\'';
  };
  out << "<?xml version='1.0'?>\n<Xdmf Version='2.0'>\n<Domain>\n<Grid Name='lattice' GridType='Uniform'>\n"
      << "  <Time Value='" << time << "'/>\n  <Topology TopologyType='3DCoRectMesh' ";
  dimensions() << "/>\n  <Geometry GeometryType='ORIGIN_DXDYDZ'>\n";
  for (const char* values : {"0 0 0", "1 1 1"})
    out << "    <DataItem Dimensions='3' NumberType='Float' Precision='8' Format='XML'>" << values << "</DataItem>\n";
  out << "  </Geometry>\n";
  const auto attribute = [&](const std::string& name, const char* type, const char* components) {
    out << "  <Attribute Name='" << name << "' AttributeType='" << type << "' Center='Node'>\n    <DataItem ";
    dimensions(components) << " NumberType='Float' Precision='8' Format='HDF'>" << escaped << ":/" << name
                           << "</DataItem>\n  </Attribute>\n";
  };
  for (const std::string& name : scalars) attribute(name, "Scalar", "");
  for (const std::string& name : vectors) attribute(name, "Vector", " 3");
  out << "</Grid>\n</Domain>\n</Xdmf>\n";
  return out.str();
}

}  // namespace ewlat::detail
