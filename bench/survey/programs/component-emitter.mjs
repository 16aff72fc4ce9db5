import Emitter from "component-emitter";

const emitter = new Emitter();
emitter.once("reading", (value) => console.log(value));
emitter.emit("reading", 21);
emitter.emit("reading", 22);
