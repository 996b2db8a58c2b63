#pragma once

#include <filesystem>

inline const std::filesystem::path checkout = STANCHION_SOURCE;
