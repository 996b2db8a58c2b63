#pragma once
// A case as the user gives it: a file, and `--set` on top.

#include <optional>
#include <string>
#include <vector>

#include "io/text_file.hpp"
#include "specimens/kind.hpp"

namespace stanchion {

/// One `--set`.
struct Setting {
  std::string key;
  std::optional<Value> value;  ///< None takes the key away: `--set L=`.
};

struct Case {
  const Kind* kind = nullptr;
  Value values;  ///< Of the file, with its curves loaded and without `kind`.
  std::vector<Setting> settings;
  ReadLog log;

  /// `base` with the settings on top.
  [[nodiscard]] Value with_settings(Value base) const;
};

/// Each of `settings` is "key=value". Throws InputError.
Case read_case(const Path& file, const std::vector<std::string>& settings);

/// A case that has no file.
Case make_case(const Kind& kind, const std::vector<std::string>& settings);

/// The declaration behind a key such as "t" or "sections.column.t", or null.
const Parameter* find_nested_parameter(const Parameters& declared, std::string_view key);

/// Sets such a key, or takes it away. A record goes by its `name`, or by its position from 1.
void assign(Value& table, std::string_view key, std::optional<Value> value,
            const std::string& origin);

}  // namespace stanchion
