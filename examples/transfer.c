// Two transfers take the same two locks in opposite orders. No money is lost and there is no data
// race, but `--property no-deadlock` shows each thread waiting for the other.

#include <assert.h>
#include <pthread.h>

struct account {
  pthread_mutex_t lock;
  int balance;
};

struct account current = {PTHREAD_MUTEX_INITIALIZER, 100};
struct account savings = {PTHREAD_MUTEX_INITIALIZER, 100};

void transfer(struct account *from, struct account *to, int amount) {
  pthread_mutex_lock(&from->lock);
  pthread_mutex_lock(&to->lock);
  from->balance -= amount;
  to->balance += amount;
  pthread_mutex_unlock(&to->lock);
  pthread_mutex_unlock(&from->lock);
}

void *save(void *unused) {
  transfer(&current, &savings, 30);
  return NULL;
}

void *withdraw(void *unused) {
  transfer(&savings, &current, 20);
  return NULL;
}

int main(void) {
  pthread_t t1, t2;
  pthread_create(&t1, NULL, save, NULL);
  pthread_create(&t2, NULL, withdraw, NULL);
  pthread_join(t1, NULL);
  pthread_join(t2, NULL);
  assert(current.balance + savings.balance == 200);
  return 0;
}
