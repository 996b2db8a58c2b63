#include "io/report.hpp"
