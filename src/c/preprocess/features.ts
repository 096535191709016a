/**
 * What `__has_attribute` and `__has_builtin` answer: what GCC 12 does, so that a program takes the
 * branch that it is compiled with, whether or not Heddle can then model it.
 */

const attributes = `access alias aligned alloc_align alloc_size always_inline artificial
assume_aligned cdecl cleanup cold common const constructor copy deprecated designated_init destructor
error externally_visible fallthrough fastcall flatten force_align_arg_pointer format format_arg
gcc_struct gnu_inline hot ifunc interrupt leaf malloc may_alias maybe_unused mode ms_abi ms_struct
naked no_address_safety_analysis no_icf no_instrument_function no_profile_instrument_function
no_reorder no_sanitize no_sanitize_address no_sanitize_coverage no_sanitize_thread
no_sanitize_undefined no_split_stack no_stack_limit no_stack_protector nocf_check noclone nocommon
nodiscard noinit noinline noipa nonnull nonstring noplt noreturn nothrow optimize packed
patchable_function_entry persistent pure regparm retain returns_nonnull returns_twice
scalar_storage_order section sentinel simd stack_protect stdcall symver sysv_abi target target_clones
thiscall tls_model transparent_union unavailable uninitialized unused used vector_size visibility
warn_if_not_aligned warn_unused_result warning weak weakref zero_call_used_regs`;

/** Patterns for what follows `__builtin_`. */
const builtins = `(add|sub|mul)_overflow(_p)? [su](add|sub|mul)l?l?_overflow
(clz|ctz|clrsb|ffs|parity|popcount)l?l? bswap(16|32|64|128) alloca(_with_align)? assume_aligned
choose_expr classify_type clear_padding constant_p convertvector (dynamic_)?object_size
expect(_with_probability)? (frame|return)_address extract_return_addr has_attribute offsetof prefetch
shuffle(vector)? speculation_safe_value trap types_compatible_p unreachable va_(start|end|copy)
va_arg_pack(_len)? FILE FUNCTION LINE cpu_(init|is|supports) ia32_(pause|[lms]fence|rdtscp?)
(huge_val|inf|nans?)[fl]? fpclassify isinf_sign is(finite|normal|unordered|lessgreater)
is(less|greater)(equal)? (set|long)jmp __clear_cache`;

/** These are built in with or without that prefix. */
const functions = `abort _?exit l?l?abs (m|c|re)alloc aligned_alloc free alloca bcmp bcopy bzero
mem(chr|cmp|cpy|move|pcpy|set) st[rp]n?cpy strn?(cat|cmp|casecmp|dup|len) str(r?chr|c?spn|pbrk|str)
v?(f|s|sn)?printf v?[fs]?scanf f?puts f?putc putchar fwrite to(lower|upper)
is(alnum|alpha|blank|cntrl|x?digit|graph|lower|print|punct|space|upper)
(isnan|isinf|signbit|fabs|copysign|sqrt|cbrt|pow|exp2?|log(2|10)?|a?(sin|cos|tan)h?|atan2)[fl]?
(floor|ceil|trunc|l?l?round|l?l?rint|nearbyint|fmod|fmin|fmax|fma|hypot|ldexp|frexp|modf)[fl]?`;

const operation = "(add|sub|and|or|xor|nand)";

const atomics = `__atomic_(load|store|exchange|compare_exchange)(_n)? __atomic_fetch_${operation}
__atomic_${operation}_fetch __atomic_(test_and_set|clear|(thread|signal)_fence|(always|is)_lock_free)
__sync_fetch_and_${operation} __sync_${operation}_and_fetch __sync_(bool|val)_compare_and_swap
__sync_(synchronize|lock_test_and_set|lock_release)`;

export function hasAttribute(name: string): boolean {
  return matches(attributes, name.replace(/^__(.*)__$/, "$1"));
}

export function hasBuiltin(name: string): boolean {
  const rest = name.replace(/^__builtin_/, "");
  return matches(functions, rest) || matches(rest === name ? atomics : builtins, rest);
}

function matches(patterns: string, name: string): boolean {
  return new RegExp(`^(${patterns.replace(/\s/g, "|")})$`).test(name);
}
