/* One buffer of a scattered read or a gathered write. */
#pragma once

typedef __SIZE_TYPE__ size_t;

struct iovec { void *iov_base; size_t iov_len; };
