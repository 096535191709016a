/* Unlocking a lock that the thread does not hold is undefined. Only no-undefined keeps track. */
#pragma once

#ifdef __HEDDLE_MISUSE__
void __heddle_hold(const void *lock);
void __heddle_let_go(const void *lock);
#define HOLD(lock) __heddle_hold(lock)
#define LET_GO(lock) __heddle_let_go(lock)
#else
#define HOLD(lock) (void)0
#define LET_GO(lock) (void)0
#endif
