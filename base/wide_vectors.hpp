#pragma once

/// Compiles a function of plain loops twice, and takes the AVX2 one where the processor has that. Both give the same
/// bits, since no multiply-add is fused.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#define TOURLOOP_WIDE_VECTORS [[gnu::target_clones("avx2", "default")]]
#else
#define TOURLOOP_WIDE_VECTORS
#endif
