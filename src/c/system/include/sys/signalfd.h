#pragma once
#include <features.h>
#include <stdint.h>

typedef __sigset_t sigset_t;
struct signalfd_siginfo {
  uint32_t ssi_signo;
  int32_t ssi_errno, ssi_code;
  uint32_t ssi_pid, ssi_uid;
  int32_t ssi_fd;
  uint32_t ssi_tid, ssi_band, ssi_overrun, ssi_trapno;
  int32_t ssi_status, ssi_int;
  uint64_t ssi_ptr, ssi_utime, ssi_stime, ssi_addr;
  uint8_t __spare[48];
};

#define SFD_CLOEXEC 524288
#define SFD_NONBLOCK 2048

int signalfd(int, const sigset_t *, int);
