/* The record that pthread_cleanup_push puts on the stack. */
#pragma once

struct __heddle_cleanup {
  void (*routine)(void *);
  void *argument;
  void *previous;
};

void __heddle_cleanup_push(struct __heddle_cleanup *, void (*routine)(void *), void *argument);
void __heddle_cleanup_pop(struct __heddle_cleanup *, int execute);
