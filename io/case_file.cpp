#include "io/case_file.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/curve_file.hpp"
#include "io/toml.hpp"

namespace stanchion {
namespace {

constexpr const char* command_line = "--set";

/// "sections.column.t" taken apart.
struct RecordKey {
  std::string_view list;
  std::string_view record;
  std::string_view field;
};

std::optional<RecordKey> split_key(std::string_view key) {
  const std::size_t first = key.find('.');
  const std::size_t last = key.rfind('.');
  if (first == last) return std::nullopt;
  // The name may have dots of its own, as "CHS 114.3" has.
  return RecordKey{key.substr(0, first), key.substr(first + 1, last - first - 1),
                   key.substr(last + 1)};
}

Value& find_record(Value& table, const RecordKey& key, const std::string& origin) {
  std::vector<std::string> names;
  if (Value* list = table.find(key.list)) {
    for (Value& record : list->items) {
      const Value* name = record.find("name");
      if (name == nullptr) continue;
      names.push_back(name->type == Value::Type::text ? name->text : name->quoted());
      if (names.back() == key.record) return record;
    }
    for (std::size_t i = 0; i < list->items.size(); ++i) {
      if (std::to_string(i + 1) == key.record) return list->items[i];
      if (list->items[i].find("name") == nullptr) names.push_back(std::to_string(i + 1));
    }
  }
  throw InputError(origin, fmt::format("the case has no '{}' among its [[{}]]. {}", key.record,
                                       key.list, suggest(key.record, names)));
}

Setting parse_setting(std::string_view text) {
  const std::size_t equals = text.find('=');
  Setting setting{std::string(trim(text.substr(0, equals)))};
  if (equals == std::string_view::npos || setting.key.empty()) {
    throw InputError(command_line,
                     fmt::format("cannot read '{}'. Write key=value, as in t=6.", text));
  }
  const std::string_view value = trim(text.substr(equals + 1));
  if (value.empty()) return setting;
  // Numbers stay text too: the parameter's declaration decides how they are read.
  const bool toml = value.find_first_of("[{\"'") == 0;
  setting.value = toml ? parse_toml_value(value, command_line) : Value(std::string(value));
  setting.value->origin = command_line;
  return setting;
}

}  // namespace

const Parameter* find_nested_parameter(const Parameters& declared, std::string_view key) {
  const std::optional<RecordKey> nested = split_key(key);
  if (!nested) return find_parameter(declared, key);
  const Parameter* list = find_parameter(declared, nested->list);
  return list == nullptr ? nullptr : find_parameter(list->fields, nested->field);
}

void assign(Value& table, std::string_view key, std::optional<Value> value,
            const std::string& origin) {
  if (const std::optional<RecordKey> nested = split_key(key)) {
    assign(find_record(table, *nested, origin), nested->field, std::move(value), origin);
  } else if (value) {
    value->origin = origin;
    table.set(key, std::move(*value));
  } else {
    table.erase(key);
  }
}

Value Case::with_settings(Value base) const {
  for (const Setting& setting : settings) assign(base, setting.key, setting.value, command_line);
  return base;
}

Case make_case(const Kind& kind, const std::vector<std::string>& settings) {
  Case made{&kind};
  for (const std::string& text : settings) {
    Setting& setting = made.settings.emplace_back(parse_setting(text));
    const Parameter* parameter = find_nested_parameter(kind.parameters, setting.key);
    if (parameter != nullptr && setting.value) {
      load_curve_files(*setting.value, *parameter, {}, made.log);
    } else if (parameter == nullptr && !setting.value) {
      // An unknown key that has a value is reported with all others, when the case is checked.
      throw InputError(command_line, fmt::format("unknown key '{}'. {}", setting.key,
                                                 suggest(setting.key, names_of(kind.parameters))));
    }
  }
  return made;
}

Case read_case(const Path& file, const std::vector<std::string>& settings) {
  ReadLog log;
  Value values = read_toml(file, log);
  const Value* kind = values.find("kind");
  if (kind == nullptr || kind->type != Value::Type::text) {
    throw InputError(file.string(), fmt::format("'kind' is missing. Begin the file with "
                                                "kind = \"...\", naming one of: {}.",
                                                join(names_of(all_kinds()))));
  }
  Case read = make_case(find_kind(kind->text, kind->origin), settings);
  read.log.warnings.insert(read.log.warnings.end(), log.warnings.begin(), log.warnings.end());
  read.log.files.push_back(file);
  values.erase("kind");
  load_curve_files(values, read.kind->parameters, file.parent_path(), read.log);
  read.values = std::move(values);
  return read;
}

}  // namespace stanchion
