#include "solver/assembly/placement.hpp"

#include <algorithm>

#include "core/simd.hpp"

namespace stanchion::inline solver_assembly {

Placement::Placement(std::span<const Dof> dofs, const DofMap& map) {
  links_.reserve(dofs.size());
  for (int i = 0; i < std::ssize(dofs); ++i) {
    const auto terms = map.terms(dofs[i]);
    for (int k = 0; k < std::ssize(terms); ++k) {
      if (terms[k].independent >= map.equations()) continue;
      links_.push_back({terms[k].independent, i, k});
      is_constrained_ = is_constrained_ || terms.size() > 1 || terms[k].factor != 1;
    }
  }
  std::ranges::sort(links_, {}, [](const Link& a) { return std::pair(a.equation, a.freedom); });
  const auto follows = [&](std::size_t i) {
    return links_[i].equation == links_[i - 1].equation + 1 &&
           links_[i].freedom == links_[i - 1].freedom + 1;
  };
  for (std::size_t i = 0; !is_constrained_ && i + 2 < links_.size(); i += links_[i].count) {
    if (follows(i + 1) && follows(i + 2)) links_[i].count = 3;
  }
}

std::vector<int> Placement::equations() const {
  std::vector<int> list(links_.size());
  std::ranges::transform(links_, list.begin(), &Link::equation);
  list.erase(std::unique(list.begin(), list.end()), list.end());
  return list;
}

template <class Visit>
void Placement::for_each_piece(bool symmetric, Visit visit) const {
  const Link* const end = links_.data() + links_.size();
  const Link* top = links_.data();
  for (const Link& column : links_) {
    if (symmetric && column.equation != top->equation) top = &column;
    for (const Link* row = top; row < end;) {
      if (row->count == 3) {
        visit(column, *row, std::integral_constant<int, 3>{});
        row += 3;
      } else {
        visit(column, *row++, std::integral_constant<int, 1>{});
      }
    }
  }
}

bool Placement::find_places(const SparseMatrix& tangent) {
  if (!places_.empty()) return true;
  std::size_t count = 0;
  for_each_piece(tangent.symmetric, [&](const Link&, const Link&, int) { ++count; });
  places_.reserve(count);
  // The columns of one node end in the same rows, so only the first is searched.
  std::vector<int> from_end(links_.size(), -1);
  bool fits = true;
  for_each_piece(tangent.symmetric, [&](const Link& column, const Link& row, int rows) {
    const int j = column.equation;
    const int end = tangent.column_start[j + 1];
    int& distance = from_end[&row - links_.data()];
    const bool is_known =
        distance >= 0 && tangent.repeats_last_column(j) && (&column)[-1].equation == j - 1;
    if (!is_known && fits) {
      const int place = tangent.place_of(row.equation, j);
      fits = place + rows <= end && tangent.row[place] == row.equation &&
             tangent.row[place + rows - 1] == row.equation + rows - 1;
      distance = end - place;
    }
    places_.push_back(end - distance);
  });
  if (!fits) places_.clear();
  return fits;
}

void Placement::take_places(Placement& other) {
  const auto same = [](const Link& a, const Link& b) {
    return a.equation == b.equation && a.count == b.count;
  };
  if (std::ranges::equal(links_, other.links_, same)) places_ = std::move(other.places_);
}

void Placement::move_places(std::span<const int> moved) {
  for (int& place : places_) place = moved[place];
}

void Placement::prefetch() const {
  simd::prefetch(links_.data(), links_.size() * sizeof(Link));
  simd::prefetch(places_.data(), places_.size() * sizeof(int));
}

void Placement::add(std::span<const Dof> dofs, const DofMap& map, const double* matrix,
                    SparseMatrix& tangent) const {
  const int* place = places_.data();
  double* values = tangent.value.data();
  const std::size_t n = dofs.size();
  if (!is_constrained_) {
    return for_each_piece(tangent.symmetric, [&](const Link& column, const Link& row, auto count) {
      const double* from = matrix + column.freedom * n + row.freedom;
      double* to = values + *place++;
      using Two = simd::Vector<double, 16>;
      if constexpr (count == 3)
        simd::store(to + 1, simd::load<Two>(to + 1) + simd::load<Two>(from + 1));
      *to += *from;
    });
  }
  std::vector<double> factors(links_.size());
  std::ranges::transform(links_, factors.begin(), [&](const Link& link) {
    return map.terms(dofs[link.freedom])[link.term].factor;
  });
  for_each_piece(tangent.symmetric, [&](const Link& column, const Link& row, int /*count*/) {
    values[*place++] += factors[&row - links_.data()] * factors[&column - links_.data()] *
                        matrix[column.freedom * n + row.freedom];
  });
}

}  // namespace stanchion::inline solver_assembly
