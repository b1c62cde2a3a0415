// The two things about a build that the headers must know.
#pragma once

// Some functions take long to compile and are no templates. Their definitions stand in `#if EWLAT_DEFINITIONS`. By
// default they are inline, so that the library is header-only. The CMake target ewlat::precompiled compiles them once,
// and defines EWLAT_PRECOMPILED for the files that link it, which then see only the declarations.
#if defined(EWLAT_PRECOMPILING)
#define EWLAT_DEFINITIONS 1
#define EWLAT_INLINE
#elif defined(EWLAT_PRECOMPILED)
#define EWLAT_DEFINITIONS 0
#else
#define EWLAT_DEFINITIONS 1
#define EWLAT_INLINE inline
#endif

// Whatever depends on the width of a SIMD batch lives in the inline namespace EWLAT_SIMD. Files that are compiled for
// different processors then get different symbols, and cannot hand each other an object of the wrong layout.
#if defined(__AVX512F__)
#define EWLAT_SIMD simd512
#elif defined(__AVX__)
#define EWLAT_SIMD simd256
#else
#define EWLAT_SIMD simd128
#endif
