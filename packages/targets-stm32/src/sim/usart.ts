import {
  type Machine,
  RegisterBlock,
  type RegisterSpec,
  receiveUart,
  type Scheduled,
  SimError,
  type UartFault,
  type UartFormat,
  uartFrame,
} from "@solder-os/sim";
import * as v3 from "../g0-l4-registers.js";
import { USART_CR1 as CR1, USART_SR as SR, USART, USART_CR2, USART_CR3 } from "../registers.js";
import { Trait, type Unit } from "../units.js";
import type { DmaRequests } from "./dma-requests.js";
import { setLine } from "./interrupt-lines.js";
import { bitsOf, type RccModel } from "./rcc.js";

const IDLE_BITS = 10.5;

export interface UsartOptions {
  readonly dma?: DmaRequests;
  /** That of the G0 and the L4. Its ISR and TDR go by SR and DR here. */
  readonly isV3?: boolean;
}

export function mapUsart(
  machine: Machine,
  rcc: RccModel,
  unit: Unit,
  { dma, isV3 }: UsartOptions = {},
): void {
  const offsets = isV3 ? v3.USART : USART;
  const enable = isV3 ? v3.USART_CR1.UE : CR1.UE;
  const isLowPower = (unit.traits & Trait.lowPower) !== 0;
  const { name } = unit;
  const { mux, time } = machine;
  const tx = mux.signal(`${name}_tx`).connect(name);
  const rts = mux.signal(`${name}_rts`).connect(name);
  const cts = mux.signal(`${name}_cts`);
  let sending: Scheduled | undefined;
  let idle: Scheduled | undefined;
  let received = 0;
  /** The errors that a read of SR has seen, which the next read of DR clears. */
  let seen = 0;

  const isOn = (direction: number): boolean =>
    usart.has("CR1", enable) && usart.has("CR1", direction) && !rcc.stopped;
  function format(): UartFormat {
    if (usart.has("CR1", CR1.M) !== usart.has("CR1", CR1.PCE))
      throw new SimError("the model has only 8 data bits");
    if (usart.get("BRR") < (isLowPower ? 0x300 : 16)) throw new SimError(`${name} has no baud rate`);
    const parity = usart.has("CR1", CR1.PS) ? "odd" : "even";
    return {
      baudRate: (rcc.clockHz(unit) * (isLowPower ? 256 : 1)) / usart.get("BRR"),
      parity: usart.has("CR1", CR1.PCE) ? parity : "none",
      stopBits: [1, 0.5, 2, 1.5][usart.field("CR2", USART_CR2.STOP)],
    };
  }
  function send(): void {
    if (sending || usart.has("SR", SR.TXE) || (usart.has("CR3", USART_CR3.CTSE) && cts.level)) return;
    usart.setBits("SR", SR.TXE);
    sending = time.play(uartFrame(tx, usart.get("DR"), format()), () => {
      sending = undefined;
      usart.setBits("SR", SR.TC, usart.has("SR", SR.TXE));
      send();
    });
  }
  function receive(byte: number, fault?: UartFault): void {
    if (!isOn(CR1.RE)) return;
    // The line counts as idle once a frame's time has passed with no start bit.
    idle = time.after(IDLE_BITS * (1e9 / format().baudRate), () => usart.setBits("SR", SR.IDLE));
    if (usart.has("SR", SR.RXNE)) {
      usart.setBits("SR", SR.ORE);
      return;
    }
    received = byte;
    usart.setBits("SR", SR.RXNE | (fault === "parity" ? SR.PE : 0) | (fault === "framing" ? SR.FE : 0));
  }
  function reset(): void {
    idle?.cancel();
    sending?.cancel();
    sending = undefined;
    tx.drive(undefined);
    usart.reset();
  }
  function requireOff(): void {
    if (isV3 && usart.has("CR1", enable)) throw new SimError("the unit must be off");
  }
  function put(): void {
    if (!isOn(CR1.TE)) throw new SimError("the transmitter is off");
    if (!usart.has("SR", SR.TXE)) throw new SimError("it overwrites a byte that has not been sent");
    mux.require(`${name}_tx`);
    usart.setBits("SR", SR.TXE | SR.TC, false);
    send();
  }
  function take(): number {
    usart.setBits("SR", SR.RXNE | seen, false);
    seen = 0;
    return received;
  }
  function registersOfV1(): Record<string, RegisterSpec> {
    return {
      SR: {
        offset: USART.SR,
        reset: SR.TXE | SR.TC,
        bits: 0x3ff,
        readOnlyBits: ~(SR.TC | SR.RXNE),
        clearedByZero: SR.TC | SR.RXNE,
        read(stored) {
          seen = stored & (SR.ORE | SR.PE | SR.FE | SR.IDLE);
          return stored;
        },
      },
      DR: { offset: USART.DR, bits: 0xff, widths: [8, 16, 32], read: take, write: put },
    };
  }
  function registersOfV3(): Record<string, RegisterSpec> {
    return {
      SR: { offset: v3.USART.ISR, reset: SR.TXE | SR.TC, access: "read-only" },
      ICR: {
        offset: v3.USART.ICR,
        bits: bitsOf(v3.USART_ICR),
        write: (flags) => usart.setBits("SR", flags, false),
      },
      RDR: { offset: v3.USART.RDR, access: "read-only", read: take },
      DR: { offset: v3.USART.TDR, bits: 0xff, write: put },
    };
  }
  const usart: RegisterBlock = new RegisterBlock<string>({
    name,
    base: unit.base,
    size: 0x400,
    clocked: rcc.attach(unit, reset),
    registers: {
      ...(isV3 ? registersOfV3() : registersOfV1()),
      CR1: {
        offset: offsets.CR1,
        bits: (bitsOf(CR1) & ~CR1.UE) | enable,
        write(value, previous) {
          if (isV3 && previous & value & enable && (value ^ previous) & (CR1.M | CR1.PCE | CR1.PS))
            requireOff();
          if (!sending) tx.drive(isOn(CR1.TE) || undefined);
        },
      },
      CR2: { offset: offsets.CR2, bits: USART_CR2.STOP, write: requireOff },
      CR3: { offset: offsets.CR3, bits: bitsOf(USART_CR3), write: requireOff },
      BRR: { offset: offsets.BRR, bits: isLowPower ? 0xf_ffff : 0xffff, write: requireOff },
    },
    update() {
      const readable = usart.has("CR1", CR1.RXNEIE) && usart.has("SR", SR.RXNE | SR.ORE);
      const writable = usart.has("CR1", CR1.TXEIE) && usart.has("SR", SR.TXE);
      const isByDma = usart.has("CR3", USART_CR3.DMAR);
      const event =
        (usart.has("CR1", CR1.IDLEIE) && usart.has("SR", SR.IDLE)) ||
        (usart.has("CR1", CR1.PEIE) && usart.has("SR", SR.PE)) ||
        (isByDma && usart.has("CR3", USART_CR3.EIE) && usart.has("SR", SR.FE | SR.ORE));
      setLine(machine, unit.interrupt, readable || writable || event);
      dma?.set(`${name}_RX`, isByDma && usart.has("SR", SR.RXNE));
      dma?.set(`${name}_TX`, usart.has("CR3", USART_CR3.DMAT) && usart.has("SR", SR.TXE));
      rts.drive(usart.has("CR3", USART_CR3.RTSE) ? !isOn(CR1.RE) || usart.has("SR", SR.RXNE) : undefined);
    },
  });
  machine.bus.map(usart);
  cts.onEdge(send);
  mux.signal(`${name}_rx`).onEdge((level) => {
    if (!level) idle?.cancel();
  });
  receiveUart(time, mux.signal(`${name}_rx`), () => (isOn(CR1.RE) ? format() : undefined), receive);
  rcc.onChange(() => {
    if (sending) throw new SimError(`${name} lost its clock in the middle of a byte`);
  });
}
