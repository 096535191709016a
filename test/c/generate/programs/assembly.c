// Atomic operations that are written in x86 assembly.
#include <assert.h>

static char swap_if(int *word, int old, int new) {
  unsigned char done;
  asm volatile("lock\n cmpxchgl %2,%1\n sete %0\n" : "=q"(done), "=m"(*word) : "r"(new), "m"(*word), "a"(old) : "memory");
  return done;
}

int main(void) {
  int word = 1, seen, kept = 5;
  assert(!swap_if(&word, 0, 2) && swap_if(&word, 1, -2) && word == -2);
  _Bool done;
  asm volatile("lock; cmpxchg %[new], %[word]" : "=a"(seen), [word] "+m"(word), "=@ccz"(done) : [new] "r"(7), "0"(0));
  assert(!done && seen == -2);
  asm volatile("xchgl %0, %1" : "+r"(kept), "+m"(word));
  assert(kept == -2 && word == 5);
  asm volatile("lock xaddl %0, (%1)" : "+r"(kept) : "r"(&word) : "memory");
  assert(kept == 5 && word == 3);
  asm volatile("lock subl $2, %0; lock decl %0; setnz %1" : "+m"(word), "=q"(done));
  assert(word == 0 && !done);
  asm volatile("lock orl %1, %0; rep; nop" : "+m"(word) : "ir"(6));
  asm volatile("movl %1, %0" : "=r"(seen) : "m"(word));
  assert(seen == 6);
  int *pointer = &word, *other = &seen;
  asm volatile("xchg %0, %1" : "=r"(other), "+m"(pointer) : "0"(other));
  assert(other == &word && pointer == &seen);
  _Alignas(16) struct { unsigned long low, high; } pair = {1, 2};
  unsigned long low = 1, high = 3;
  for (int round = 0; round < 2; round++) {
#ifdef __x86_64__
#define WIDE "cmpxchg16b"
#else
#define WIDE "cmpxchg8b"
#endif
    asm volatile("lock " WIDE " %1\n\tsetz %0" : "=m"(done), "+m"(pair), "+d"(high), "+a"(low) : "c"(9ul), "b"(8ul) : "cc");
    assert(done == round && high == 2);
  }
  assert(pair.low == 8 && pair.high == 9);
}
