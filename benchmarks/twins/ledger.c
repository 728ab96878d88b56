// The twin of ledger.mvs. No old bank is read again, so there is only one.
#include "twin.h"

typedef struct {
  int64_t *balances, *sent, *overdrafts;
  int64_t accounts, refused, fees;
  uint64_t seed;
} Bank;

static void transfer(Bank *bank, int64_t transfers) {
  for (int64_t i = 0; i < transfers; i++) {
    int64_t from = next_random(&bank->seed) % bank->accounts;
    int64_t to = next_random(&bank->seed) % bank->accounts;
    int64_t amount = next_random(&bank->seed) % 200;
    if (amount > bank->balances[from] + bank->overdrafts[from]) {
      bank->refused++;
      continue;
    }
    bank->balances[from] -= amount;
    bank->balances[to] += amount;
    bank->sent[from] += amount;
  }
}

static void charge_fee(Bank *bank, int64_t account) {
  int64_t fee = bank->sent[account] / 1000;
  bank->balances[account] -= fee;
  bank->sent[account] = 0;
  bank->fees += fee;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t accounts = input(argc, argv, 0, 1000), days = input(argc, argv, 1, 40000);
  Bank bank = {.balances = allocate_zeroed(accounts, sizeof(int64_t)),
               .sent = allocate_zeroed(accounts, sizeof(int64_t)),
               .overdrafts = allocate_zeroed(accounts, sizeof(int64_t)),
               .accounts = accounts,
               .seed = 1};
  for (int64_t i = 0; i < accounts; i++) {
    bank.balances[i] = 10000;
    bank.overdrafts[i] = next_random(&bank.seed) % 500;
  }

  for (int64_t day = 0; day < days; day++) {
    transfer(&bank, 64);
    charge_fee(&bank, day % accounts);
  }
  print_ints((int64_t[]){bank.refused, bank.fees, (int64_t)digest(0, bank.balances, accounts)}, 3);
  free(bank.balances);
  free(bank.sent);
  free(bank.overdrafts);
  return 0;
}
