#include "studies/code_comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/text.hpp"

namespace stanchion::inline studies {
namespace {

/// A row that the analysis and every code have predicted.
struct Rivalry {
  std::size_t row = 0;
  std::vector<double> ratios;  ///< Observed over predicted: the analysis's, then each code's.
};

struct RowGroup {
  std::string name;
  std::vector<const Rivalry*> members;
};

std::vector<std::string> codes_beside(const Kind& kind, const std::string& result) {
  const std::vector<std::string> outputs = names_of(kind.outputs);
  std::vector<std::string> codes;
  for (const std::string& name : outputs) {
    if (!name.starts_with(result + "_")) continue;
    const std::string code = name.substr(result.size() + 1);
    if (std::ranges::count(outputs, code + "_scope") > 0) codes.push_back(code);
  }
  return codes;
}

std::vector<Rivalry> rivalries_of(const Batch& batch, std::size_t comparison,
                                  const std::vector<std::string>& results) {
  std::vector<Rivalry> rivalries;
  for (std::size_t row = 0; row < batch.rows.size(); ++row) {
    const auto& pair = batch.rows[row].pairs[comparison];
    if (!pair) continue;
    Rivalry rivalry{row};
    for (const std::string& name : results) {
      const double* value = std::get_if<double>(batch.rows[row].result.find(name));
      if (value != nullptr && *value > 0) rivalry.ratios.push_back(pair->observed / *value);
    }
    if (rivalry.ratios.size() == results.size()) rivalries.push_back(std::move(rivalry));
  }
  return rivalries;
}

/// All rows, those within each code's scope, and those within every one.
std::vector<RowGroup> by_scope(const Batch& batch, const std::vector<Rivalry>& rivalries,
                               const std::vector<std::string>& codes) {
  std::vector<RowGroup> groups{{"All"}};
  for (const std::string& code : codes) groups.push_back({"In the scope of " + code});
  groups.push_back({"In every scope"});
  for (const Rivalry& rivalry : rivalries) {
    groups.front().members.push_back(&rivalry);
    std::size_t scopes = 0;
    for (std::size_t i = 0; i < codes.size(); ++i) {
      const auto* scope =
          std::get_if<std::string>(batch.rows[rivalry.row].result.find(codes[i] + "_scope"));
      if (scope == nullptr || *scope != "inside") continue;
      groups[i + 1].members.push_back(&rivalry);
      ++scopes;
    }
    if (scopes == codes.size()) groups.back().members.push_back(&rivalry);
  }
  return groups;
}

/// By each column of words that the model reads, such as `shape`.
void add_choices(const Batch& batch, const std::vector<Rivalry>& rivalries,
                 std::vector<RowGroup>& groups) {
  const std::vector<TableColumn>& columns = batch.table.columns();
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const Parameter* parameter = columns[i].parameter;
    if (parameter == nullptr || parameter->type != Parameter::Type::choice) continue;
    std::map<std::string, std::vector<const Rivalry*>> words;
    for (const Rivalry& rivalry : rivalries)
      words[lower_case(batch.table.rows()[rivalry.row].cells[i])].push_back(&rivalry);
    for (auto& [word, members] : words) {
      if (!word.empty() && words.size() > 1)
        groups.push_back({fmt::format("{} = {}", parameter->name, word), std::move(members)});
    }
  }
}

/// Zero is a group of its own, and equal values stay together.
void add_quartiles(const Measure& measure, const std::multimap<double, const Rivalry*>& sorted,
                   std::vector<RowGroup>& groups) {
  if (sorted.begin()->first == sorted.rbegin()->first) return;
  const std::size_t zeros = sorted.count(0);
  std::size_t passed = 0;
  std::size_t quartile = 4;
  double low = 0;
  double high = -HUGE_VAL;
  for (const auto& [value, rivalry] : sorted) {
    const std::size_t own = value == 0 ? 5 : 4 * passed++ / (sorted.size() - zeros);
    if (own != quartile && value != high) {
      groups.emplace_back();
      quartile = own;
      low = value;
    }
    if (value != high) {
      high = value;
      const std::string from = low == high ? "" : fmt::format("{:.4g} to ", low);
      groups.back().name = fmt::format("{}: {}{:.4g} {}", measure.label, from, high,
                                       result_unit(measure.dimension).symbol);
    }
    groups.back().members.push_back(rivalry);
  }
}

void add_traits(const Batch& batch, const std::vector<Rivalry>& rivalries,
                std::vector<RowGroup>& groups) {
  for (const Trait& first : batch.rows[rivalries.front().row].traits) {
    const double unit = result_unit(first.measure.dimension).size;
    std::multimap<double, const Rivalry*> sorted;
    for (const Rivalry& rivalry : rivalries) {
      for (const Trait& trait : batch.rows[rivalry.row].traits) {
        if (trait.measure.label == first.measure.label)
          sorted.emplace(trait.value / unit, &rivalry);
      }
    }
    add_quartiles(first.measure, sorted, groups);
  }
}

Table table_of(const std::vector<RowGroup>& groups, const std::vector<std::string>& results) {
  Table table{.columns = {{"Rows"}, {"Number"}}};
  for (const std::string& name : results)
    table.columns.insert(table.columns.end(), {{name + ": mean"}, {"COV"}});
  for (const RowGroup& group : groups) {
    if (group.members.empty()) continue;
    std::vector<Table::Cell>& cells = table.rows.emplace_back();
    cells = {group.name, static_cast<double>(group.members.size())};
    for (std::size_t i = 0; i < results.size(); ++i) {
      std::vector<double> ratios;
      ratios.reserve(group.members.size());
      for (const Rivalry* member : group.members) ratios.push_back(member->ratios[i]);
      const Statistics statistics = statistics_of(ratios);
      cells.emplace_back(fmt::format("{:.3f}", statistics.mean));
      cells.emplace_back(statistics.n > 1 ? fmt::format("{:.3f}", statistics.cov) : "");
    }
  }
  return table;
}

}  // namespace

void add_code_comparison(Report& report, const Batch& batch, std::size_t comparison) {
  const std::string& observed = batch.comparisons[comparison].name;
  std::vector<std::string> results{batch.comparisons[comparison].output->name};
  std::vector<std::string> codes = codes_beside(*batch.base.kind, results.front());
  // A code that covers no row would leave none for the others.
  std::erase_if(codes, [&](const std::string& code) {
    const std::string name = fmt::format("{}_{}", results[0], code);
    return std::ranges::none_of(batch.rows,
                                [&](const auto& row) { return row.result.find(name) != nullptr; });
  });
  if (codes.empty()) return;
  for (const std::string& code : codes) results.push_back(fmt::format("{}_{}", results[0], code));
  const std::vector<Rivalry> rivalries = rivalries_of(batch, comparison, results);
  if (rivalries.empty()) return;

  Table scopes = table_of(by_scope(batch, rivalries, codes), results);
  scopes.title = "On the same rows";
  scopes.caption = observed + " over each prediction. The codes' values have no safety factors.";
  Report::Section section{observed + " and the design codes", {std::move(scopes)}};
  std::vector<RowGroup> groups;
  add_choices(batch, rivalries, groups);
  add_traits(batch, rivalries, groups);
  if (!groups.empty()) {
    Table table = table_of(groups, results);
    table.title = "By group";
    table.caption = "Numbers are cut at their quartiles. Rows outside a code's scope are counted.";
    section.figures.emplace_back(std::move(table));
  }
  report.sections.push_back(std::move(section));
}

}  // namespace stanchion::inline studies
