import EventEmitter from "eventemitter3";

class Button extends EventEmitter {
  press(milliseconds) {
    return this.emit(milliseconds > 500 ? "hold" : "click", milliseconds);
  }
}

const button = new Button();
const onClick = (milliseconds) => console.log("click", milliseconds);
button.on("click", onClick).once("click", () => console.log("first click"));
button.on(
  "hold",
  function () {
    console.log("hold", this.name);
  },
  { name: "context" },
);
console.log(button.press(20), button.press(30), button.press(900), button.eventNames().join());
button.off("click", onClick);
console.log(button.press(40), button.listenerCount("click"), button.listenerCount("hold"));
button.on("many", (...values) => console.log(values.join())).emit("many", 1, 2, 3, 4, 5, 6, 7);
