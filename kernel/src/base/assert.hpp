// States what a routine needs or gives. The sanitizer build defines COFACTOR_ASSERTIONS; any other
// build only checks that the condition compiles. Input is checked by `require`, never by this.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace cofactor {

[[noreturn]] inline void fail_assertion(const char* file, int line, const char* condition) {
  std::fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
  std::abort();
}

#ifdef COFACTOR_ASSERTIONS
constexpr bool kAssertions = true;
#else
constexpr bool kAssertions = false;
#endif

}  // namespace cofactor

#define ASSERT(...)                          \
  (!::cofactor::kAssertions || (__VA_ARGS__) \
       ? void()                              \
       : ::cofactor::fail_assertion(__FILE__, __LINE__, #__VA_ARGS__))
