#include "studies/batch_files.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

#include "io/hdf5_file.hpp"
#include "io/json.hpp"
#include "io/summary.hpp"
#include "studies/batch_report.hpp"
#include "studies/parallel.hpp"
#include "studies/results_csv.hpp"

namespace stanchion {
namespace {

/// Each column of the curves is one array for all rows: an array for each row would take longer
/// to write than the row takes to run.
void write_curves(const Batch& batch, Hdf5File& file) {
  std::map<std::pair<std::string_view, Dimension>, std::vector<const Column*>> by_name;
  for (std::size_t row = 0; row < batch.rows.size(); ++row) {
    for (const Column& column : batch.rows[row].result.curve) {
      std::vector<const Column*>& columns = by_name[{column.name, column.dimension}];
      columns.resize(batch.rows.size());
      columns[row] = &column;
    }
  }
  std::vector<double> values;
  for (const auto& [name, columns] : by_name) {
    values.clear();
    std::vector<std::int64_t> offsets = {0};
    for (const Column* column : columns) {
      if (column != nullptr)
        values.insert(values.end(), column->values.begin(), column->values.end());
      offsets.push_back(std::ssize(values));
    }
    values = in_result_unit(std::move(values), name.second);
    const std::string group = "curves/" + name_with_unit(name.first, result_unit(name.second));
    file.write(group + "/values", values);
    file.write(group + "/offsets", offsets);
  }
}

void write_hdf5(const Batch& batch, const Path& path) {
  Hdf5File file(path, batch.base.kind->name);
  std::vector<const char*> inputs;
  std::vector<const char*> statuses;
  for (const RowResult& row : batch.rows) {
    inputs.push_back(row.inputs_json.c_str());
    statuses.push_back(status_name(row.result.status).data());
  }
  file.write("rows/status", statuses);
  file.write("rows/inputs", inputs);
  write_curves(batch, file);
  file.set("/", "status", std::string(status_name(batch.status())));
  file.flush();
}

Value summarise(const Batch& batch) {
  const auto count = [](std::size_t n) { return Value(static_cast<double>(n)); };
  Value counts = Value::table({{"rows", count(batch.rows.size())}});
  for (const Status status : {Status::ok, Status::invalid, Status::unconverged}) {
    counts.set(status_name(status), count(batch.count(status)));
  }
  Value statistics;
  for (const Comparison& comparison : batch.comparisons) {
    const Statistics& ratios = comparison.statistics;
    Value entry = Value::table({{"n", count(ratios.n)}});
    if (ratios.n > 0) entry.set("mean", ratios.mean).set("min", ratios.min).set("max", ratios.max);
    if (ratios.n > 1) entry.set("cov", ratios.cov);
    statistics.set(comparison.name, std::move(entry));
  }
  Value summary = Value::table({{"status", std::string(status_name(batch.status()))},
                                {"message", batch.message()},
                                {"counts", counts},
                                {"statistics", statistics},
                                {"warnings", list_of(batch_warnings(batch))},
                                {"notes", list_of(batch.notes)},
                                {"table", batch.table.name()}});
  add_provenance(summary, *batch.base.kind, batch.shared_inputs);
  return summary;
}

}  // namespace

Messages batch_warnings(const Batch& batch) {
  Messages warnings = batch.base.log.warnings;
  for (const MessageCount& sort : batch.tally(&Result::warnings)) {
    const std::string origin = batch.table.origin(batch.table.rows()[sort.first_row]);
    const std::string others = sort.count > 1 ? fmt::format(" and {} more", sort.count - 1) : "";
    warnings.push_back(fmt::format("{}{}: {}", origin, others, sort.example));
  }
  return warnings;
}

std::string write_batch(const Batch& batch, const ResultFolder& folder, int threads) {
  // The summary goes first and comes back last, so it marks a complete set.
  folder.discard({"summary.json", "report.html", "results.csv", "results.h5"});
  std::string summary;
  const std::array<std::function<void()>, 4> tasks = {
      [&] { folder.write("results.h5", [&](const Path& path) { write_hdf5(batch, path); }); },
      [&] { folder.write("report.html", render_html(batch_report(batch))); },
      [&] { folder.write("results.csv", results_csv(batch)); },
      [&] { summary = to_json_file(summarise(batch)); }};
  for_each_index(tasks.size(), threads, [&](std::size_t task) { tasks[task](); });
  folder.write("summary.json", summary);
  return summary;
}

}  // namespace stanchion
