let calls = 0;
const index = () => calls++;
const devices = [
  {
    name: "a",
    pins: [4, 5],
    bus: {
      speed: 0,
      read() {
        return this.speed + 1;
      },
    },
  },
  { name: "b", bus: {} },
  null,
  undefined,
];
for (const device of devices) {
  console.log(
    device?.name.length,
    device?.pins?.[index()],
    device?.bus.read?.(),
    device?.bus.speed ?? "unset",
  );
  console.log(delete device?.name, device?.name);
}
console.log(calls, ""?.length, (0)?.toFixed(1));
try {
  console.log((devices[2]?.bus).speed);
} catch (error) {
  console.log(error.name);
}
