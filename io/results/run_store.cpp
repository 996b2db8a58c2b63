#include "io/results/run_store.hpp"

#include <fmt/core.h>

#include <cassert>
#include <stdexcept>

#include "io/results/json.hpp"
#include "io/results/summary.hpp"
#include "io/version.hpp"

namespace stanchion::inline io_results {
namespace {

/// A sync costs milliseconds, so steps that follow each other faster than this share one.
constexpr std::chrono::seconds step_sync_interval(1);

/// XDMF's mixed topology: the code of each cell's shape, then its nodes.
std::vector<std::int64_t> mixed_topology(const Mesh& mesh) {
  constexpr int polyline = 2;
  constexpr int quadrilateral = 5;
  constexpr int hexahedron = 9;
  std::vector<std::int64_t> topology;
  for (const auto& [type, nodes] : mesh.cells) {
    if (type == CellType::line) {
      topology.insert(topology.end(),
                      {polyline, 2});  // Only a polyline states its number of nodes.
    } else {
      assert(type == CellType::quadrilateral || type == CellType::hexahedron);
      topology.push_back(type == CellType::hexahedron ? hexahedron : quadrilateral);
    }
    topology.insert(topology.end(), nodes.begin(), nodes.end());
  }
  return topology;
}

std::string data_item(const std::string& name, std::string_view type, std::size_t size,
                      std::size_t columns) {
  const std::string shape =
      columns == 1 ? std::to_string(size) : fmt::format("{} {}", size / columns, columns);
  return fmt::format(
      R"(<DataItem Format="HDF" NumberType="{}" Precision="8" Dimensions="{}">results.h5:/{}</DataItem>)",
      type, shape, name);
}

std::string step_group(std::int64_t step) { return fmt::format("steps/{:06}", step); }

std::string_view attribute_type(int components) {
  if (components == 1) return "Scalar";
  return components == 3 ? "Vector" : "Matrix";
}

}  // namespace

RunStore::RunStore(const ResultFolder& folder, const Kind& kind, const Value& given)
    : folder_(&folder), kind_(kind.name), given_(to_json(given)) {}

void RunStore::open() {
  folder_->discard_results();
  file_.emplace(folder_->path("results.h5"), kind_);
  file_->set("/", "status", "running");
  file_->set("/", "inputs", given_);
}

void RunStore::reopen() {
  file_.emplace(folder_->path("results.h5"));
  steps_ = resuming_->steps;
  // The run may have gone on past its checkpoint.
  for (std::int64_t step = steps_; file_->remove(step_group(step));) ++step;
  file_->remove("curve");
  const Path xdmf = folder_->path("results.xdmf");
  std::error_code error;
  resize_file(xdmf, static_cast<std::uintmax_t>(resuming_->xdmf_bytes), error);
  xdmf_.open(xdmf, std::ios::binary | std::ios::in | std::ios::ate);
  append_to_xdmf("");
}

void RunStore::sync() {
  sync_to_disk(folder_->path("results.h5"));
  if (xdmf_.is_open()) sync_to_disk(folder_->path("results.xdmf"));
  synced_ = std::chrono::steady_clock::now();
}

RunStore::Extent RunStore::secure() {
  if (!file_) return {};
  sync();
  folder_->sync();
  return {steps_, xdmf_.tellp()};
}

// The closing tags follow each step and are overwritten by the next, so the XML is always whole.
void RunStore::append_to_xdmf(const std::string& xml) {
  constexpr std::string_view closing = "</Grid>\n</Domain>\n</Xdmf>\n";
  xdmf_ << xml + std::string(closing) << std::flush;
  xdmf_.seekp(-std::ssize(closing), std::ios::cur);
  if (!xdmf_) fail_to_write(folder_->path("results.xdmf"));
}

void RunStore::begin(const Mesh& mesh) {
  if (file_) throw std::logic_error("an analysis has one mesh");
  std::vector<double> nodes;
  for (const auto& node : mesh.nodes) nodes.insert(nodes.end(), node.begin(), node.end());
  const std::vector<std::int64_t> topology = mixed_topology(mesh);
  mesh_xml_ = fmt::format(
      "  <Topology TopologyType=\"Mixed\" NumberOfElements=\"{}\">{}</Topology>\n"
      "  <Geometry GeometryType=\"XYZ\">{}</Geometry>\n",
      mesh.cells.size(), data_item("mesh/topology", "Int", topology.size(), 1),
      data_item("mesh/nodes", "Float", nodes.size(), 3));
  if (resuming_) return reopen();

  open();
  file_->write("mesh/nodes", nodes, 3);
  file_->write("mesh/topology", topology);
  file_->flush();
  xdmf_.open(folder_->path("results.xdmf"), std::ios::binary);
  append_to_xdmf(fmt::format(R"(<?xml version="1.0"?>
<!-- Stanchion {}, format {}. The inputs are in results.h5. -->
<Xdmf Version="3.0">
<Domain>
<Grid Name="steps" GridType="Collection" CollectionType="Temporal">
)",
                             program_version(), format_version));
}

void RunStore::add(const FieldStep& step) {
  if (!file_) throw std::logic_error("a step came before the mesh");
  if (resuming_) return;
  const std::string group = step_group(steps_);
  file_->add_group(group);
  file_->set(group, "load_factor", step.load_factor);
  if (step.row) file_->set(group, "row", static_cast<double>(*step.row));
  // The step is the time, since a load factor can fall and repeat.
  std::string xml =
      fmt::format("<Grid Name=\"step {0}\" GridType=\"Uniform\">\n  <Time Value=\"{0}\"/>\n{1}",
                  steps_, mesh_xml_);
  for (const Field& field : step.fields) {
    const std::string name = fmt::format("{}/{}", group, field.name);
    const auto columns = static_cast<std::size_t>(field.components);
    file_->write(name, field.values, columns);
    xml += fmt::format(
        "  <Attribute Name=\"{}\" AttributeType=\"{}\" Center=\"{}\">{}</Attribute>\n", field.name,
        attribute_type(field.components), field.place == Field::Place::nodes ? "Node" : "Cell",
        data_item(name, "Float", field.values.size(), columns));
  }
  file_->flush();
  append_to_xdmf(xml + "</Grid>\n");
  ++steps_;
  if (std::chrono::steady_clock::now() > synced_ + step_sync_interval) sync();
}

void RunStore::finish(const Result& result) {
  if (!file_) open();
  for (const Column& column : result.curve) {
    file_->write("curve/" + column.key(), in_result_unit(column.values, column.dimension));
  }
  file_->set("/", "inputs", to_json(result.inputs));
  file_->set("/", "message", result.message);
  file_->set("/", "status", std::string(status_name(result.status)));
  file_->flush();
  file_.reset();
  sync();
}

}  // namespace stanchion::inline io_results
