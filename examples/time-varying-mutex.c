// A reconstruction of Time varying mutex in Table 1 of Gupta, Popeea and Rybalchenko, POPL 2011.
// Safe. The lock that protects a disk block changes over time: it is the bitmap's while the block
// is free, and the inode's once the inode owns it. Both locks are single bits.

#include <assert.h>
#include <pthread.h>

extern void __VERIFIER_assume(int condition);

int inode_lock = 0, bitmap_lock = 0;
int inode_owns_block = 0;
int block_is_busy = 0;
int block = 0;

void __VERIFIER_atomic_take(int *lock) {
  __VERIFIER_assume(*lock == 0);
  *lock = 1;
}

void *write_file(void *unused) {
  __VERIFIER_atomic_take(&inode_lock);
  if (!inode_owns_block) {
    __VERIFIER_atomic_take(&bitmap_lock);
    block_is_busy = 1;
    bitmap_lock = 0;
    inode_owns_block = 1;
  }
  block = 1;
  assert(block == 1);
  inode_lock = 0;
  return NULL;
}

void *scrub_free_block(void *unused) {
  __VERIFIER_atomic_take(&bitmap_lock);
  if (!block_is_busy) {
    block = 2;
    assert(block == 2);
  }
  bitmap_lock = 0;
  return NULL;
}

int main(void) {
  pthread_t t1, t2;
  pthread_create(&t1, NULL, write_file, NULL);
  pthread_create(&t2, NULL, scrub_free_block, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  return 0;
}
