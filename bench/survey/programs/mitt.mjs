import mitt from "mitt";

const emitter = mitt();
emitter.on("reading", (value) => console.log(value));
emitter.on("*", (type, value) => console.log(type, value));
emitter.emit("reading", 21);
