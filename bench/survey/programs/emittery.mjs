import Emittery from "emittery";

const emitter = new Emittery();
emitter.on("reading", (event) => console.log(JSON.stringify(event)));
await emitter.emit("reading", 21);
