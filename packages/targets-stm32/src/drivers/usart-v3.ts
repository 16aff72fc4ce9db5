import { Status } from "@solder-os/hal";
import { USART, USART_ICR, USART_CR1 as V3_CR1 } from "../g0-l4-registers.js";
import { USART_CR1 } from "../registers.js";
import { Trait } from "../units.js";
import { Stm32Usart } from "./usart.js";

const ERRORS = USART_ICR.PECF | USART_ICR.FECF | USART_ICR.NCF | USART_ICR.ORECF;
/** In clocks a bit. */
const LOW_POWER_RANGE = { fewest: 3, most: 4095 } as const;
/** Above it, the fraction of the divider would not fit 32 bits as it is worked out. */
const FASTEST_LOW_POWER_BAUD = 8_000_000;

/** The USART and the LPUART of the G0 and the L4. Where they have a FIFO, it stays off. */
export class UsartV3 extends Stm32Usart {
  configure(baudRate: number): number {
    const isLowPower = (this.unit.traits & Trait.lowPower) !== 0;
    const divider = isLowPower ? this.#lowPowerDividerFor(baudRate | 0) : this.dividerFor(baudRate);
    if (divider < 0) return Status.invalidArgument;
    // The rate can change only while the unit is off.
    if (this.read(USART.BRR) !== divider) {
      this.control(V3_CR1.UE, 0);
      this.write(USART.BRR, divider);
    }
    this.control(0, V3_CR1.UE | USART_CR1.TE | USART_CR1.RE);
    return Status.ok;
  }

  setUp(parity: number, stopBits: number, flowControl: number): void {
    this.write(USART.CR1, parity);
    this.write(USART.CR2, stopBits);
    this.write(USART.CR3, flowControl);
  }

  protected get statusOffset(): number {
    return USART.ISR;
  }

  protected get controlOffset(): number {
    return USART.CR1;
  }

  protected get sendOffset(): number {
    return USART.TDR;
  }

  protected take(status: number): number {
    this.write(USART.ICR, status & ERRORS);
    return this.read(USART.RDR);
  }

  /** In 256ths of a clock. */
  #lowPowerDividerFor(baudRate: number): number {
    if (baudRate < 1 || baudRate > FASTEST_LOW_POWER_BAUD) return -1;
    const whole = (this.clockHz / baudRate) | 0;
    if (whole < LOW_POWER_RANGE.fewest || whole > LOW_POWER_RANGE.most) return -1;
    return (whole << 8) | (((this.clockHz % baudRate) << 8) / baudRate);
  }
}
