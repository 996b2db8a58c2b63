#include "solver/linear/panels.hpp"

#ifdef STANCHION_WITH_CHOLMOD
#include <cholmod.h>

#include <algorithm>
#include <mutex>
#include <new>
#include <numeric>

namespace stanchion {
namespace {

/// A wider supernode is cut into panels, which threads can share.
constexpr int widest_panel = 128;
/// No branch holds more of the work than this.
constexpr double branch_share = 1.0 / 16;

}  // namespace

Panels::Panels(const SparseMatrix& pattern, Ordering earlier)
    : ordering(std::move(earlier)), sides(pattern.symmetric ? 1 : 2) {
  find_supernodes(pattern);
  find_sources();
  place_entries(pattern);
  find_branches();
}

void Panels::find_supernodes(const SparseMatrix& pattern) {
  static std::mutex one_at_a_time;  // METIS draws on one global random sequence.
  const std::scoped_lock lock(one_at_a_time);
  cholmod_common common{};
  cholmod_start(&common);
  common.supernodal = CHOLMOD_SUPERNODAL;
  common.print = 0;
  cholmod_sparse a{};
  a.nrow = a.ncol = static_cast<std::size_t>(pattern.size());
  a.nzmax = pattern.row.size();
  a.p = const_cast<int*>(pattern.column_start.data());
  a.i = const_cast<int*>(pattern.row.data());
  a.stype = -1;
  a.sorted = a.packed = 1;
  cholmod_factor* factor = nullptr;
  // Contact changes a pattern little by little, and an earlier order serves for a while.
  if (ordering.equations.size() == a.nrow) {
    common.nmethods = 1;
    factor = cholmod_analyze_p(&a, ordering.equations.data(), nullptr, 0, &common);
  }
  if (factor == nullptr || common.fl > 1.15 * ordering.work) {
    cholmod_free_factor(&factor, &common);
    common.nmethods = 3;  // The better of minimum degree and nested dissection.
    factor = cholmod_analyze(&a, &common);
    ordering.work = common.fl;
  }
  if (factor != nullptr) {
    operations = sides * common.fl;
    const auto ints = [](void* array) { return static_cast<const int*>(array); };
    ordering.equations.assign(ints(factor->Perm), ints(factor->Perm) + factor->n);
    rows_.assign(ints(factor->s), ints(factor->s) + factor->ssize);
    for (std::size_t k = 0; k < factor->nsuper; ++k) {
      const int* columns = ints(factor->super) + k;
      const int* rows = ints(factor->pi) + k;
      add_supernode({columns[0], columns[1] - columns[0]}, {rows[0], rows[1] - rows[0]});
    }
  }
  cholmod_free_factor(&factor, &common);
  cholmod_finish(&common);
  if (list.empty()) throw std::bad_alloc();
}

void Panels::add_supernode(Span columns, Span rows) {
  const auto start = static_cast<int>(list.size());
  int done = 0;
  for (int left = (columns.count - 1) / widest_panel + 1; left > 0; --left) {
    const int width = (columns.count - done) / left;
    panel_of_.insert(panel_of_.end(), width, static_cast<int>(list.size()));
    list.push_back(
        {columns.start + done, width, rows.count - done, &rows_[rows.start + done], values});
    values += static_cast<std::size_t>(sides) * width * list.back().height;
    supernode_start_.push_back(start);
    done += width;
  }
}

void Panels::find_sources() {
  for (int k = 0; k < std::ssize(list); ++k) {
    const Panel& source = list[k];
    for (int top = source.width, end = top; top < source.height; top = end) {
      Panel& target = list[panel_of_[source.rows[top]]];
      while (end < source.height && source.rows[end] < target.first + target.width) ++end;
      target.sources.push_back({k, {top, end - top}});
    }
  }
}

void Panels::place_entries(const SparseMatrix& pattern) {
  const int n = pattern.size();
  std::vector<int> position(n);
  for (int i = 0; i < n; ++i) position[ordering.equations[i]] = i;
  const auto for_each_entry = [&](auto visit) {
    for (int j = 0; j < n; ++j) {
      for (int k = pattern.column_start[j]; k < pattern.column_start[j + 1]; ++k)
        visit(panel_of_[std::min(position[j], position[pattern.row[k]])], Entry{k, position[j]});
    }
  };
  // Sort the entries by panel. For now `to` holds the column.
  first_entry_.assign(list.size() + 1, 0);
  for_each_entry([&](int panel, Entry /*entry*/) { ++first_entry_[panel + 1]; });
  std::partial_sum(first_entry_.begin(), first_entry_.end(), first_entry_.begin());
  entries_.resize(pattern.row.size());
  std::vector<int> next = first_entry_;
  for_each_entry([&](int panel, Entry entry) { entries_[next[panel]++] = entry; });

  std::vector<int> place_of_row(n);
  for (int k = 0; k < std::ssize(list); ++k) {
    const Panel& panel = list[k];
    for (int i = 0; i < panel.height; ++i) place_of_row[panel.rows[i]] = i;
    for (int e = first_entry_[k]; e < first_entry_[k + 1]; ++e) {
      const int i = position[pattern.row[entries_[e].from]];
      const int j = entries_[e].to;
      const int column = std::min(i, j) - panel.first + (i < j ? (sides - 1) * panel.width : 0);
      entries_[e].to = column * panel.height + place_of_row[std::max(i, j)];
    }
  }
}

void Panels::find_branches() {
  // The panels are in postorder, so a branch is a range that ends at its root.
  const int count = static_cast<int>(list.size());
  std::vector<int> parent(count, count);
  std::vector<int> first(count + 1);
  std::iota(first.begin(), first.end(), 0);
  std::vector<double> work(count + 1);
  for (int k = 0; k < count; ++k) {
    const Panel& panel = list[k];
    if (panel.height > panel.width)
      parent[k] = std::max(k + 1, supernode_start_[panel_of_[panel.rows[panel.width]]]);
    for (const auto& [source, rows] : panel.sources)
      work[k] += 2.0 * list[source].width * rows.count * (list[source].height - rows.start);
    work[k] += 1.0 * panel.width * panel.width * panel.height;
    work[parent[k]] += work[k];
    first[parent[k]] = std::min(first[parent[k]], first[k]);
  }
  const double most = branch_share * work[count];
  for (int k = 0; k < count; ++k) {
    if (work[k] > most) {
      trunk.push_back(k);
    } else if (work[parent[k]] > most) {
      branches.push_back({first[k], k + 1 - first[k]});
    }
  }
  std::ranges::stable_sort(branches, std::greater{}, [&](Span r) { return work[r.end() - 1]; });
}

}  // namespace stanchion

#endif
