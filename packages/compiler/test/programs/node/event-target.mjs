class Sensor extends EventTarget {}

const sensor = new Sensor();
const controller = new AbortController();
const second = () => console.log("second");
sensor.addEventListener("reading", (event) => console.log("once", event.detail, event.target === sensor), {
  once: true,
});
sensor.addEventListener("reading", second);
sensor.addEventListener("reading", second);
sensor.addEventListener(
  "reading",
  { handleEvent: (event) => event.preventDefault() },
  { signal: controller.signal },
);

console.log(sensor.dispatchEvent(new CustomEvent("reading", { detail: 21, cancelable: true })));
controller.abort();
console.log(sensor.dispatchEvent(new Event("reading", { cancelable: true })));
sensor.removeEventListener("reading", second);
sensor.addEventListener("reading", (event) => event.stopImmediatePropagation());
sensor.addEventListener("reading", second);
console.log(sensor.dispatchEvent(new Event("reading")), new CustomEvent("other").detail);
console.log(
  sensor instanceof EventTarget,
  controller.signal instanceof EventTarget,
  controller.signal instanceof Sensor,
);
