#pragma once

#include <string>

#include "core/figure.hpp"

namespace stanchion::report {

/// Writes a <table>, with numbers in the units of results and each unit in its heading.
void append_table(std::string& out, const Table& table);

/// Whether it needs the full width of the page.
bool is_wide(const Table& table);

}  // namespace stanchion::report
