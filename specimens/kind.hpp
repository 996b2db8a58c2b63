#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/fields.hpp"
#include "core/inputs.hpp"
#include "core/result.hpp"

namespace stanchion {

class Checkpoint;
struct Deck;

/// What the caller wants beside the named results and the curve.
struct Request {
  bool figures = true;  ///< A table's rows do without them.
  FieldSink* fields = nullptr;
  /// Is told how far a long analysis has come, from 0 to 1. May be empty.
  std::function<void(double share)> progress;
  Checkpoint* checkpoint = nullptr;  ///< Where a long analysis can be saved and taken up again.
};

/// A number that a table's results are plotted against, such as D/t.
struct Trait {
  Measure measure;
  double value = 0;
};

/// A kind of specimen: parameters in, named results out.
struct Kind {
  std::string name;
  std::string help;
  Parameters parameters;
  std::vector<Output> outputs;
  /// Throws InputError for inputs that do not fit together. Safe to call from many threads.
  std::function<Result(Inputs& inputs, const Request& request)> analyse;
  /// The main parameters of a case, from the record of its inputs. May be null.
  std::vector<Trait> (*traits)(const Value& inputs) = nullptr;
  /// The finite-element model, for export. What a deck cannot hold goes into `lost`. May be null.
  Deck (*to_deck)(Inputs& inputs, Messages& lost) = nullptr;
  /// Reads the inputs and draws the specimen, without solving it. May be empty: see check_case().
  std::function<Result(Inputs& inputs)> preview;
};

const std::vector<Kind>& all_kinds();

/// Throws InputError, with a suggestion, for an unknown name.
const Kind& find_kind(std::string_view name, const std::string& origin = {});

/// Checks the values (which do not include `kind`), runs the analysis, and completes its result
/// with the record of inputs and any `measured_curve`. Throws InputError.
Result run_case(const Kind& kind, const Value& values, const Request& request = {});

}  // namespace stanchion
