#include "solver/linear/panels.hpp"

#ifdef STANCHION_WITH_CHOLMOD
#include <cholmod.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <mutex>
#include <new>
#include <numeric>

namespace stanchion::inline solver_linear {
namespace {

/// No subtree holds more than this fraction of the operations.
constexpr double largest_subtree_fraction = 1.0 / 16;

/// Nested dissection leaves parts of so few nodes to minimum degree.
constexpr int smallest_dissected = 30;
/// An earlier ordering is replaced once it takes this many times its first count of operations.
constexpr double stale_ordering = 1.15;

/// CHOLMOD's workspace, and its last analysis.
class Analyser {
 public:
  /// For a graph whose vertices stand for so many equations each, on average.
  explicit Analyser(double group_size) {
    cholmod_start(&common_);
    common_.supernodal = CHOLMOD_SUPERNODAL;
    for (auto& columns : common_.nrelax)
      columns = static_cast<std::size_t>(static_cast<double>(columns) / group_size + 0.1);
    common_.print = 0;
  }
  Analyser(const Analyser&) = delete;
  Analyser& operator=(const Analyser&) = delete;
  ~Analyser() {
    cholmod_free_factor(&factor_, &common_);
    cholmod_finish(&common_);
  }

  /// In the given order; or without one, in the better of minimum degree and nested dissection.
  const cholmod_factor& analyse(const SparseMatrix& pattern, int* order) {
    cholmod_sparse a{};
    a.nrow = a.ncol = static_cast<std::size_t>(pattern.size());
    a.nzmax = pattern.row.size();
    a.p = const_cast<int*>(pattern.column_start.data());
    a.i = const_cast<int*>(pattern.row.data());
    a.stype = -1;
    a.sorted = a.packed = 1;
    common_.nmethods = order != nullptr ? 1 : 2;
    common_.method[0].ordering = order != nullptr ? CHOLMOD_GIVEN : CHOLMOD_AMD;
    common_.method[1].ordering = CHOLMOD_NESDIS;
    common_.method[1].nd_small = smallest_dissected;
    cholmod_free_factor(&factor_, &common_);
    factor_ = cholmod_analyze_p(&a, order, nullptr, 0, &common_);
    if (factor_ == nullptr) throw std::bad_alloc();
    return *factor_;
  }

  [[nodiscard]] double operations() const { return common_.fl; }

 private:
  cholmod_common common_{};
  cholmod_factor* factor_ = nullptr;
};

const int* ints(const void* array) { return static_cast<const int*>(array); }

/// Graph compression: the equations of a node have the same rows, so the graph of such groups is
/// analysed instead. It has up to 36 times fewer edges.
struct GroupGraph {
  explicit GroupGraph(const SparseMatrix& pattern) {
    for (int j = 0; j < pattern.size(); ++j) {
      if (!pattern.repeats_last_column(j)) starts.push_back(j);
      group_of.push_back(static_cast<int>(starts.size()) - 1);
    }
    for (const int j : starts) {
      graph.row.push_back(group_of[j]);
      for (int k = pattern.place_of(j, j); k < pattern.column_start[j + 1]; ++k) {
        const int group = group_of[pattern.row[k]];
        if (group != graph.row.back()) graph.row.push_back(group);
      }
      graph.column_start.push_back(static_cast<int>(graph.row.size()));
    }
    starts.push_back(pattern.size());
  }

  /// Each group comes where its first equation does.
  [[nodiscard]] std::vector<int> groups_in(std::span<const int> order) const {
    std::vector<int> groups;
    for (const int j : order) {
      if (starts[group_of[j]] == j) groups.push_back(group_of[j]);
    }
    return groups;
  }

  std::vector<int> starts;
  std::vector<int> group_of;
  SparseMatrix graph;
};

}  // namespace

Panels::Panels(const SparseMatrix& pattern, Ordering earlier, int lanes)
    : ordering(std::move(earlier)), sides(pattern.symmetric ? 1 : 2), lanes_(lanes) {
  assert(pattern.is_well_formed());
  find_supernodes(pattern);
  find_updates();
  map_entries(pattern);
  find_subtrees();
}

void Panels::find_supernodes(const SparseMatrix& pattern) {
  const GroupGraph groups(pattern);
  Analyser analyser(static_cast<double>(pattern.size()) / groups.graph.size());
  const cholmod_factor* factor = nullptr;
  // Contact changes a pattern little by little, and an earlier order serves for a while.
  if (std::ssize(ordering.equations) == pattern.size())
    factor = &analyser.analyse(groups.graph, groups.groups_in(ordering.equations).data());
  if (factor == nullptr || analyser.operations() > stale_ordering * ordering.work) {
    static std::mutex one_at_a_time;  // METIS draws on one global random sequence.
    const std::scoped_lock lock(one_at_a_time);
    factor = &analyser.analyse(groups.graph, nullptr);
    ordering.work = analyser.operations();
  }

  ordering.equations.clear();
  std::vector<int> place{0};  // Of the first equation of each group, as they are eliminated.
  for (const int group : std::span(ints(factor->Perm), factor->n)) {
    for (int j = groups.starts[group]; j < groups.starts[group + 1]; ++j)
      ordering.equations.push_back(j);
    place.push_back(static_cast<int>(ordering.equations.size()));
  }
  std::vector<int> first_row{0};
  for (std::size_t k = 0; k < factor->nsuper; ++k) {
    for (int i = ints(factor->pi)[k]; i < ints(factor->pi)[k + 1]; ++i) {
      const int group = ints(factor->s)[i];
      for (int row = place[group]; row < place[group + 1]; ++row) rows_.push_back(row);
    }
    first_row.push_back(static_cast<int>(rows_.size()));
  }
  for (std::size_t k = 0; k < factor->nsuper; ++k) {
    const int first = place[ints(factor->super)[k]];
    add_supernode({first, place[ints(factor->super)[k + 1]] - first}, &rows_[first_row[k]],
                  first_row[k + 1] - first_row[k]);
  }
}

void Panels::add_supernode(Span columns, const int* rows, int height) {
  const auto start = static_cast<int>(list.size());
  tallest = std::max(tallest, height + lanes_);
  int done = 0;
  for (int left = (columns.count - 1) / widest_panel + 1; left > 0; --left) {
    const int rest = columns.count - done;
    const int width = std::min(rest, ((rest - 1) / left / 6 + 1) * 6);  // Whole nodes.
    const int stride = ((height - done - 1) / lanes_ + 1) * lanes_;
    panel_of_.insert(panel_of_.end(), width, static_cast<int>(list.size()));
    list.push_back(
        {columns.start + done, width, height - done, stride, rows + done, values + lanes_});
    values += static_cast<std::size_t>(sides) * width * stride + 2 * lanes_;
    for (int j = done; j < done + width; ++j) operations += sides * std::pow(height - j, 2);
    supernode_start_.push_back(start);
    done += width;
  }
}

void Panels::find_updates() {
  for (int k = 0; k < std::ssize(list); ++k) {
    const Panel& source = list[k];
    assert(std::is_sorted(source.rows, source.rows + source.height));
    for (int top = source.width, end = top; top < source.height; top = end) {
      Panel& target = list[panel_of_[source.rows[top]]];
      while (end < source.height && source.rows[end] < target.first + target.width) ++end;
      target.updates.push_back({k, {top, end - top}});
    }
  }
}

void Panels::map_entries(const SparseMatrix& pattern) {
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

  std::vector<int> local_row(n);
  for (int k = 0; k < std::ssize(list); ++k) {
    const Panel& panel = list[k];
    for (int i = 0; i < panel.height; ++i) local_row[panel.rows[i]] = i;
    for (int e = first_entry_[k]; e < first_entry_[k + 1]; ++e) {
      const int i = position[pattern.row[entries_[e].from]];
      const int j = entries_[e].to;
      const int column = std::min(i, j) - panel.first + (i < j ? (sides - 1) * panel.width : 0);
      entries_[e].to = column * panel.stride + local_row[std::max(i, j)];
    }
  }
}

void Panels::find_subtrees() {
  // The panels are in postorder, so a subtree is a range that ends at its root.
  const int count = static_cast<int>(list.size());
  std::vector<int> parent(count, count);
  std::vector<int> first(count + 1);
  std::iota(first.begin(), first.end(), 0);
  std::vector<double> own_work(count);
  std::vector<double> work(count + 1);  // With that of all descendants.
  for (int k = 0; k < count; ++k) {
    const Panel& panel = list[k];
    if (panel.height > panel.width)
      parent[k] = std::max(k + 1, supernode_start_[panel_of_[panel.rows[panel.width]]]);
    assert(parent[k] > k);
    for (const auto& [source, rows] : panel.updates)
      own_work[k] += 2.0 * list[source].width * rows.count * (list[source].height - rows.start);
    own_work[k] += 1.0 * panel.width * panel.width * panel.height;
    work[k] += own_work[k];
    work[parent[k]] += work[k];
    first[parent[k]] = std::min(first[parent[k]], first[k]);
  }
  const double most = largest_subtree_fraction * work[count];
  std::vector<int> roots;
  std::vector<double> critical_path(count + 1);  // The work from a task up to the root.
  for (int k = count - 1; k >= 0; --k) {
    critical_path[k] = critical_path[parent[k]] + (work[k] > most ? own_work[k] : work[k]);
    if (work[parent[k]] > most) roots.push_back(k);
  }
  std::ranges::stable_sort(roots, std::greater{}, [&](int k) { return critical_path[k]; });

  std::vector<std::optional<int>> subtree_of(count + 1);
  for (int i = 0; i < std::ssize(roots); ++i) subtree_of[roots[i]] = i;
  subtrees.resize(roots.size());
  for (int i = 0; i < std::ssize(roots); ++i) {
    const int k = roots[i];
    subtrees[i].panels = work[k] > most ? Span{k, 1} : Span{first[k], k + 1 - first[k]};
    subtrees[i].parent = subtree_of[parent[k]];
    if (const std::optional<int> above = subtrees[i].parent) subtrees[*above].children.push_back(i);
  }
}

}  // namespace stanchion::inline solver_linear

#endif
