/* A real glibc asks for single names by defining `__need_size_t` and the like. */

#if !defined __need_size_t && !defined __need_wchar_t && !defined __need_ptrdiff_t \
  && !defined __need_wint_t && !defined __need_NULL
#define __need_size_t
#define __need_wchar_t
#define __need_ptrdiff_t
#define __need_NULL
#define offsetof(type, member) __builtin_offsetof(type, member)
#ifndef __HAVE_MAX_ALIGN_T
#define __HAVE_MAX_ALIGN_T
typedef struct { _Alignas(16) char __size[sizeof(long) == 8 ? 32 : 48]; } max_align_t;
#endif
#endif

#ifdef __need_size_t
typedef __SIZE_TYPE__ size_t;
#undef __need_size_t
#endif

#ifdef __need_wchar_t
typedef __WCHAR_TYPE__ wchar_t;
#undef __need_wchar_t
#endif

#ifdef __need_ptrdiff_t
typedef __PTRDIFF_TYPE__ ptrdiff_t;
#undef __need_ptrdiff_t
#endif

#ifdef __need_wint_t
typedef __WINT_TYPE__ wint_t;
#undef __need_wint_t
#endif

#ifdef __need_NULL
#define NULL ((void *) 0)
#undef __need_NULL
#endif
