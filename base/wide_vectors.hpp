#pragma once

/// Compiles a function of plain loops for AVX-512, AVX2 and neither, and takes the widest that the processor has. All
/// give the same bits, since no multiply-add is fused.
#if !defined(__x86_64__) || defined(__clang__) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define TOURLOOP_WIDE_VECTORS
#elif __GNUC__ < 12
#define TOURLOOP_WIDE_VECTORS [[gnu::target_clones("avx2", "default")]]
#else
#define TOURLOOP_WIDE_VECTORS [[gnu::target_clones("arch=x86-64-v4", "avx2", "default")]]
#endif
