#include "solver/assembler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace stanchion {
namespace {

/// Elements are evaluated this many at a time, so that their outputs stay in the cache.
constexpr std::size_t chunk = 128;

std::vector<int> equations_of(std::span<const Dof> dofs, const DofMap& map) {
  std::vector<int> equations;
  for (const Dof dof : dofs) {
    for (const DofMap::Term& term : map.terms(dof)) {
      if (term.independent < map.equations()) equations.push_back(term.independent);
    }
  }
  return equations;
}

std::vector<int> places_of(std::span<const Dof> dofs, const DofMap& map,
                           const SparseMatrix& matrix) {
  std::vector<int> numbers;
  for (const Dof dof : dofs) {
    const auto terms = map.terms(dof);
    if (terms.size() != 1 || terms[0].factor != 1) return {};
    numbers.push_back(terms[0].independent);
  }
  std::vector<int> places;
  places.reserve(numbers.size() * numbers.size());
  for (const int j : numbers) {
    for (const int i : numbers) {
      const bool stored = std::max(i, j) < map.equations() && (i >= j || !matrix.symmetric);
      places.push_back(stored ? matrix.place_of(i, j) : -1);
    }
  }
  return places;
}

/// No exception may leave a parallel region, and no NaN may enter the sums.
bool evaluate_safely(const Element& element, ElementCall call, double* outputs) noexcept {
  const std::size_t n = element.dofs().size();
  std::fill_n(outputs, n * (n + 2), 0.0);
  call.force = outputs;
  call.force_rate = outputs + n;
  call.tangent = outputs + 2 * n;
  try {
    return element.evaluate(call) && std::isfinite(std::reduce(outputs, outputs + n * (n + 2)));
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace

Assembler::Assembler(const Model& model, const DofMap& dofs, bool symmetric)
    : force(model.nodes.size() * freedoms_per_node),
      force_rate(force.size()),
      force_size(force.size()),
      model_(&model),
      dofs_(&dofs) {
  std::vector<std::vector<int>> cliques;
  for (const auto& element : model.elements) {
    const std::size_t n = element->dofs().size();
    output_size_ = std::max(output_size_, n * (n + 2));
    state_offsets_.push_back(state_offsets_.back() + element->state_size());
    cliques.push_back(equations_of(element->dofs(), dofs));
  }
  for (int node = 0; node < static_cast<int>(model.nodes.size()); ++node) {
    cliques.push_back(equations_of(dofs_of({&node, 1}, {rx, ry, rz}), dofs));
  }
  tangent = SparseMatrix::with_pattern(dofs.equations(), cliques, symmetric);
  for (const auto& element : model.elements)
    places_.push_back(places_of(element->dofs(), dofs, tangent));
  outputs_.resize(std::min(chunk, model.elements.size()) * output_size_);
}

std::optional<int> Assembler::assemble(const ElementCall& call, std::span<const double> driven) {
  for (auto* sums : {&tangent.value, &force, &force_rate, &force_size})
    std::ranges::fill(*sums, 0.0);
  const std::size_t count = model_->elements.size();
  std::array<bool, chunk> done{};
  for (std::size_t first = 0; first < count; first += chunk) {
    const std::size_t n = std::min(chunk, count - first);
    const auto evaluate = [&](std::size_t k) {
      ElementCall own = call;
      own.committed += state_offsets_[first + k];
      own.trial += state_offsets_[first + k];
      done[k] = evaluate_safely(*model_->elements[first + k], own, &outputs_[k * output_size_]);
    };
    if (n < 32) {
      for (std::size_t k = 0; k < n; ++k) evaluate(k);
    } else {
#pragma omp parallel for schedule(dynamic, 8)
      for (std::size_t k = 0; k < n; ++k) evaluate(k);
    }
    for (std::size_t k = 0; k < n; ++k) {
      if (!done[k]) return static_cast<int>(first + k);
      add_element(first + k, &outputs_[k * output_size_], driven);
    }
  }
  return std::nullopt;
}

void Assembler::add_element(std::size_t element, const double* outputs,
                            std::span<const double> driven) {
  const std::vector<Dof>& dofs = model_->elements[element]->dofs();
  const std::size_t n = dofs.size();
  const double* matrix = outputs + 2 * n;
  for (std::size_t j = 0; j < n; ++j) {
    const std::size_t at = dofs[j].index();
    force[at] += outputs[j];
    force_size[at] += std::abs(outputs[j]);
    force_rate[at] += outputs[n + j];
    if (driven.empty() || driven[at] == 0) continue;
    for (std::size_t i = 0; i < n; ++i)
      force_rate[dofs[i].index()] += matrix[j * n + i] * driven[at];
  }
  const std::vector<int>& places = places_[element];
  if (places.empty()) add_through_constraints(dofs, matrix);
  for (std::size_t k = 0; k < places.size(); ++k) {
    if (places[k] >= 0) tangent.value[places[k]] += matrix[k];
  }
}

void Assembler::add_through_constraints(std::span<const Dof> dofs, const double* matrix) {
  for (std::size_t j = 0; j < dofs.size(); ++j) {
    for (const DofMap::Term& column : dofs_->terms(dofs[j])) {
      if (column.independent >= tangent.size()) continue;
      for (std::size_t i = 0; i < dofs.size(); ++i) {
        for (const DofMap::Term& row : dofs_->terms(dofs[i])) {
          if (row.independent >= tangent.size() ||
              (tangent.symmetric && row.independent < column.independent))
            continue;
          tangent.value[tangent.place_of(row.independent, column.independent)] +=
              row.factor * column.factor * matrix[j * dofs.size() + i];
        }
      }
    }
  }
}

void Assembler::add_on_rotations(int node, const double* block) {
  add_through_constraints(std::array<Dof, 3>{{{node, rx}, {node, ry}, {node, rz}}}, block);
}

}  // namespace stanchion
