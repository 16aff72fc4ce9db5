class Mailbox {
  #items = [];
  #wake;
  #closed = false;
  send(item) {
    this.#items.push(item);
    this.#wake?.();
  }
  close() {
    this.#closed = true;
    this.#wake?.();
  }
  async *[Symbol.asyncIterator]() {
    while (this.#items.length > 0 || !this.#closed) {
      if (this.#items.length > 0) yield this.#items.shift();
      else
        await new Promise((resolve) => {
          this.#wake = resolve;
        });
    }
  }
}
const mailbox = new Mailbox();
async function produce(name, count) {
  for (let index = 0; index < count; index++) {
    mailbox.send({ name, index });
    await null;
  }
}
setTimeout(() => Promise.all([produce("a", 3), produce("b", 2)]).then(() => mailbox.close()), 1);
for await (const { name, index } of mailbox) console.log(name, index);
console.log("drained");
