// As much of QEMU's STM32F405 as its board's module touches.
import { Machine, RegisterBlock, UartPeer, uartFrame } from "@solder-os/sim";

export function createModel(options) {
  const machine = new Machine({ ...options, pins: ["TX", "RX"], interruptCount: 82, clockHz: () => 21e6 });
  const { time } = machine;
  const format = { baudRate: 115_200 };
  const tx = machine.pin("TX").connect("USART1");
  const map = (name, base, offsets, registers = {}) => {
    const plain = Object.fromEntries(offsets.map((offset) => [`R${offset}`, { offset }]));
    return machine.bus.map(
      new RegisterBlock({ name, base, size: 0x400, registers: { ...plain, ...registers } }),
    );
  };
  tx.drive(true);
  map("RCC", 0x4002_3800, [0x30, 0x40, 0x44]);
  map("GPIOA", 0x4002_0000, [0, 4, 12, 0x24]);
  map("TIM2", 0x4000_0000, [0, 0x14, 0x28, 0x2c], { CNT: { offset: 0x24, read: () => time.nowNs / 1000 } });
  const usart = map("USART1", 0x4001_1000, [8, 12], {
    SR: { offset: 0, reset: 0xc0 },
    DR: {
      offset: 4,
      write(byte) {
        usart.set("SR", 0);
        time.play(uartFrame(tx, byte, format), () => usart.set("SR", 0xc0));
      },
    },
  });
  machine.console = new UartPeer(time, { tx: machine.pin("TX"), rx: machine.pin("RX") }, format);
  return machine;
}
