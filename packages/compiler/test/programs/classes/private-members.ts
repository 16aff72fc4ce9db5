class Account {
  static #opened = 0;
  #balance = 0;
  constructor() {
    Account.#opened++;
  }
  get #doubled() {
    return this.#balance * 2;
  }
  set #doubled(value) {
    this.#balance = value / 2;
  }
  #check(amount) {
    return amount > 0;
  }
  deposit(amount) {
    if (this.#check(amount)) this.#doubled += amount * 2;
    return this;
  }
  exceeds(other) {
    return this.#balance > other.#balance;
  }
  static opened() {
    return Account.#opened;
  }
}
const rich = new Account().deposit(5).deposit(-1).deposit(0.5);
console.log(rich.exceeds(new Account()), Account.opened(), rich, JSON.stringify(rich), rich["#balance"]);
