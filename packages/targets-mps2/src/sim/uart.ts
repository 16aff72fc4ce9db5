import {
  type Machine,
  RegisterBlock,
  receiveUart,
  SimError,
  type UartFormat,
  uartFrame,
} from "@solder-os/sim";
import { CLOCK_HZ, UART, UART_CTRL, UART_INT, UART_STATE, UARTS } from "../registers.js";

export function mapUart(machine: Machine, index: number): void {
  const name = `UART${index}`;
  const { base, interrupt } = UARTS[index];
  const tx = machine.pin(`${name}_TX`).connect(name);
  const format = (): UartFormat => ({ baudRate: CLOCK_HZ / uart.get("BAUDDIV") });
  let isSending = false;
  let received = 0;

  function send(): void {
    if (isSending || !uart.has("STATE", UART_STATE.TXFULL)) return;
    isSending = true;
    uart.setBits("STATE", UART_STATE.TXFULL, false);
    if (uart.has("CTRL", UART_CTRL.TXINTEN)) uart.setBits("INT", UART_INT.TX);
    machine.time.play(uartFrame(tx, uart.get("DATA"), format()), () => {
      isSending = false;
      send();
    });
  }
  function receive(byte: number): void {
    received = byte;
    uart.setBits("STATE", uart.has("STATE", UART_STATE.RXFULL) ? UART_STATE.RXOVERRUN : UART_STATE.RXFULL);
    if (uart.has("CTRL", UART_CTRL.RXINTEN)) uart.setBits("INT", UART_INT.RX);
  }
  const uart: RegisterBlock = new RegisterBlock<string>({
    name,
    base,
    size: 0x1000,
    registers: {
      DATA: {
        offset: UART.DATA,
        bits: 0xff,
        read() {
          uart.setBits("STATE", UART_STATE.RXFULL, false);
          return received;
        },
        write() {
          if (!uart.has("CTRL", UART_CTRL.TXEN)) throw new SimError("the transmitter is off");
          if (uart.has("STATE", UART_STATE.TXFULL))
            throw new SimError("it overwrites a byte that has not been sent");
          uart.setBits("STATE", UART_STATE.TXFULL);
          send();
        },
      },
      STATE: {
        offset: UART.STATE,
        readOnlyBits: UART_STATE.TXFULL | UART_STATE.RXFULL,
        clearedByOne: UART_STATE.RXOVERRUN,
      },
      CTRL: { offset: UART.CTRL, bits: 0xf },
      INT: { offset: UART.INTCLEAR, clearedByOne: UART_INT.TX | UART_INT.RX },
      BAUDDIV: { offset: UART.BAUDDIV, bits: 0xf_ffff },
    },
    update() {
      machine.core.nvic.setLine(interrupt, uart.has("INT", UART_INT.RX));
      machine.core.nvic.setLine(interrupt + 1, uart.has("INT", UART_INT.TX));
    },
  });
  tx.drive(true);
  machine.bus.map(uart);
  receiveUart(
    machine.time,
    machine.pin(`${name}_RX`),
    () => (uart.has("CTRL", UART_CTRL.RXEN) ? format() : undefined),
    receive,
  );
}
