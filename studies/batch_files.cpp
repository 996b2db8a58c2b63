#include "studies/batch_files.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

#include "core/parallel.hpp"
#include "io/results/hdf5_file.hpp"
#include "io/results/json.hpp"
#include "io/results/summary.hpp"
#include "studies/batch_report.hpp"
#include "studies/results_csv.hpp"
#include "studies/sweep_report.hpp"

namespace stanchion::inline studies {
namespace {

/// Each column of the curves is one array for all rows: an array for each row would take longer
/// to write than the row takes to run. They pass through memory a block of rows at a time.
void write_rows(const Batch& batch, const DetailReader& detail_of, Hdf5File& file) {
  constexpr std::size_t block = 400;
  struct Gathered {
    std::vector<double> block;
    std::vector<std::int64_t> offsets;
    std::ptrdiff_t position = PTRDIFF_MAX;
  };
  std::map<std::pair<std::string, Dimension>, Gathered> columns;
  const auto group_of = [](const std::pair<std::string, Dimension>& column) {
    return "curves/" + name_with_unit(column.first, result_unit(column.second));
  };
  std::vector<std::string> inputs;
  for (std::size_t row = 0; row < batch.rows.size(); ++row) {
    RowDetail detail = detail_of(row);
    inputs.push_back(std::move(detail.inputs_json));
    for (Column& column : detail.curve) {
      auto& [values, offsets, position] = columns[{std::move(column.name), column.dimension}];
      position = std::min(position, &column - detail.curve.data());
      const std::int64_t start = offsets.empty() ? 0 : offsets.back();
      const std::vector<double> shown = in_result_unit(std::move(column.values), column.dimension);
      values.insert(values.end(), shown.begin(), shown.end());
      offsets.resize(row + 1, start);
      offsets.push_back(start + std::ssize(shown));
    }
    if (inputs.size() < block && row + 1 < batch.rows.size()) continue;
    file.append("rows/inputs", inputs);
    inputs.clear();
    for (auto& [name, column] : columns) {
      file.append(group_of(name) + "/values", column.block);
      column.block.clear();
    }
  }
  for (auto& [name, column] : columns) {
    column.offsets.resize(batch.rows.size() + 1, column.offsets.back());
    file.write(group_of(name) + "/offsets", column.offsets);
    file.set(group_of(name), "position", static_cast<double>(column.position));
  }
}

void write_hdf5(const Batch& batch, const DetailReader& detail_of, const Path& path) {
  Hdf5File file(path, batch.base.kind->name);
  std::vector<const char*> statuses;
  statuses.reserve(batch.rows.size());
  for (const RowResult& row : batch.rows) statuses.push_back(status_name(row.result.status).data());
  file.write("rows/status", statuses);
  write_rows(batch, detail_of, file);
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
  if (batch.sweep) summary.set("sweep", batch.sweep->record);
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

std::string write_batch(const Batch& batch, const DetailReader& detail_of,
                        const ResultFolder& folder, int threads) {
  const ResultFolder staging(folder.path(in_progress), {});
  staging.discard_results();
  std::string summary;
  const std::array<std::function<void()>, 4> tasks = {
      [&] {
        staging.write("results.h5", [&](const Path& path) { write_hdf5(batch, detail_of, path); });
      },
      [&] {
        Report report = batch_report(batch);
        if (batch.sweep) add_sweep_sections(report, batch, detail_of);
        staging.write("report.html", render_html(report));
      },
      [&] { staging.write("results.csv", results_csv(batch)); },
      [&] { summary = to_json_file(summarise(batch)); }};
  try {
    for_each_in_parallel(tasks.size(), threads, [&](std::size_t task) { tasks[task](); });
    staging.write("summary.json", summary);
  } catch (...) {
    staging.discard_results();  // They would only fill the disk.
    throw;
  }
  folder.take_results(staging);
  return summary;
}

}  // namespace stanchion::inline studies
