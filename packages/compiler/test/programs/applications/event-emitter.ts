class Emitter {
  #listeners = {};
  on(name, listener) {
    this.#listeners[name] ??= new Set();
    this.#listeners[name].add(listener);
    return () => this.#listeners[name].delete(listener);
  }
  once(name) {
    return new Promise((resolve) => {
      const off = this.on(name, (...values) => {
        off();
        resolve(values);
      });
    });
  }
  emit(name, ...values) {
    for (const listener of [...(this.#listeners[name] ?? [])]) listener.apply(this, values);
    return this.#listeners[name]?.size ?? 0;
  }
}
class Button extends Emitter {
  pin = 13;
}
const button = new Button();
const off = button.on("press", function (duration) {
  console.log(this.pin, duration);
});
button.once("press").then(console.log);
console.log(button.emit("press", 20, "long"), button.emit("press", 0.5), button.emit("release"));
console.log(off(), off(), button.emit("press"));
