#pragma once
#include <cstdlib>
#define TUNE(name, value)                                                                         \
  ([] {                                                                                           \
    static const auto v = getenv("T_" #name) ? decltype(value)(atof(getenv("T_" #name))) : value; \
    return v;                                                                                     \
  }())
