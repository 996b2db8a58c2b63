#include "io/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

namespace stanchion {
namespace {

using Json = nlohmann::ordered_json;

Json convert(const Value& value) {
  if (value.type == Value::Type::text) return value.text;
  if (value.type == Value::Type::number) {
    // Counts must read back as integers.
    const bool whole = std::abs(value.number) < 1e15 && value.number == std::round(value.number);
    return whole ? Json(static_cast<std::int64_t>(value.number)) : Json(value.number);
  }
  if (value.type == Value::Type::list) {
    Json::array_t list;
    for (const Value& item : value.items) list.push_back(convert(item));
    return list;
  }
  Json::object_t table;
  table.reserve(value.items.size());
  for (const Value& item : value.items) table.emplace_back(item.key, convert(item));
  return table;
}

/// A file's name or a `--set` need not be valid UTF-8, and must not cost the result.
std::string dump(const Value& value, int indent) {
  return convert(value).dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string to_json(const Value& value) { return dump(value, -1); }

std::string to_json_file(const Value& value) { return dump(value, 2) + '\n'; }

}  // namespace stanchion
