#pragma once

#define __BEGIN_DECLS
#define __END_DECLS
#define __THROW
#define __THROWNL
#define __NTH(heading) heading
#define __P(parameters) parameters
#define __CONCAT(a, b) a ## b
#define __STRING(x) #x
#define __ptr_t void *
#define __flexarr []
#define __wur
#define __nonnull(positions)
#define __always_inline __inline __attribute__((__always_inline__))
#define __extern_inline extern __inline __attribute__((__gnu_inline__))
#define __attribute_const__
#define __attribute_deprecated__
#define __attribute_malloc__
#define __attribute_maybe_unused__
#define __attribute_noinline__
#define __attribute_pure__
#define __attribute_used__ __attribute__((__used__))
#define __attribute_warn_unused_result__
#define __glibc_likely(condition) (condition)
#define __glibc_unlikely(condition) (condition)
