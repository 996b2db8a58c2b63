#pragma once
// Symbolic factorisation: the supernodes of a sparse factor, found from the matrix's pattern alone.
// Threads take subtrees of the elimination tree, after Geist and Ng (1989), "Task scheduling for
// parallel sparse Cholesky factorization", Int. J. Parallel Programming 18, 291-314.

#include <optional>
#include <span>
#include <vector>

#include "solver/linear/linear_solver.hpp"

namespace stanchion::inline solver_linear {

/// Consecutive items of a list.
struct Span {
  int start = 0;
  int count = 0;

  [[nodiscard]] int end() const { return start + count; }
};

/// A wider supernode is cut into panels, which threads can take in turn.
constexpr int widest_panel = 126;

/// A supernode or a slice of one: columns of L with the same rows, stored as one dense block with D
/// on its diagonal. In an unsymmetric factor the same block of U follows, transposed.
struct Panel {
  /// A panel that updates this one, and those of its rows that are columns of this one.
  struct Update {
    int panel = 0;
    Span rows;
  };

  int first = 0;  ///< Column.
  int width = 0;
  int height = 0;
  int stride = 0;  ///< From column to column: the height, in whole vectors.
  const int* rows = nullptr;
  std::size_t offset = 0;  ///< Among the factor's values.
  std::vector<Update> updates;
};

/// One thread's task: a whole subtree of the elimination tree, or one panel above those.
struct Subtree {
  Span panels;
  std::optional<int> parent;
  std::vector<int> children;
};

/// Needs CHOLMOD, which orders the equations and finds the supernodes.
struct Panels {
  /// Keeps the earlier ordering if it still serves. A vector holds so many `lanes` of the values.
  Panels(const SparseMatrix& pattern, Ordering earlier, int lanes);
  Panels(const Panels&) = delete;
  Panels& operator=(const Panels&) = delete;

  /// A stored entry of the matrix, and where it goes within its panel.
  struct Entry {
    int from = 0;
    int to = 0;
  };
  [[nodiscard]] std::span<const Entry> entries_of(int panel) const {
    return {entries_.begin() + first_entry_[panel], entries_.begin() + first_entry_[panel + 1]};
  }

  [[nodiscard]] Span columns_of(const Subtree& subtree) const {
    const int first = list[subtree.panels.start].first;
    const Panel& last = list[subtree.panels.end() - 1];
    return {first, last.first + last.width - first};
  }
  /// The later rows that a subtree's columns reach.
  [[nodiscard]] std::span<const int> rows_below(const Subtree& subtree) const {
    const Panel& last = list[subtree.panels.end() - 1];
    return {last.rows + last.width, last.rows + last.height};
  }

  Ordering ordering;
  int sides;  ///< 1 for L alone, 2 with U.
  std::vector<Panel> list;
  std::size_t values =
      0;            ///< With a spare vector at each end of a panel, which an update may touch.
  int tallest = 0;  ///< No stride is longer.
  double operations = 0;  ///< Of one factorisation, with the zeros that supernodes take in.

  /// Each comes before its parent, and those with the most work between them and the end are first.
  std::vector<Subtree> subtrees;

 private:
  void find_supernodes(const SparseMatrix& pattern);
  void add_supernode(Span columns, const int* rows, int height);
  void find_updates();
  void map_entries(const SparseMatrix& pattern);
  void find_subtrees();

  int lanes_;
  std::vector<int> rows_;
  std::vector<int> panel_of_;         ///< Each column.
  std::vector<int> supernode_start_;  ///< For each panel, the first that was cut from the same.
  std::vector<Entry> entries_;
  std::vector<int> first_entry_;
};

}  // namespace stanchion::inline solver_linear
