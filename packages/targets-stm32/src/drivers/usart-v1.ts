import { Status } from "@solder-os/hal";
import { enableUnit } from "../rcc.js";
import { USART, USART_CR1 } from "../registers.js";
import { Stm32Usart } from "./usart.js";

/** That of the F1 and the F4. */
export class UsartV1 extends Stm32Usart {
  configure(baudRate: number): number {
    const divider = this.dividerFor(baudRate);
    if (divider < 0) return Status.invalidArgument;
    enableUnit(this.bus, this.unit);
    this.write(USART.BRR, divider);
    this.control(0, USART_CR1.UE | USART_CR1.TE | USART_CR1.RE);
    return Status.ok;
  }

  setUp(parity: number, stopBits: number, flowControl: number): void {
    this.write(USART.CR1, parity);
    this.write(USART.CR2, stopBits);
    this.write(USART.CR3, flowControl);
  }

  protected get statusOffset(): number {
    return USART.SR;
  }

  protected get controlOffset(): number {
    return USART.CR1;
  }

  protected get sendOffset(): number {
    return USART.DR;
  }

  /** A read of SR and then one of DR clears the errors. */
  protected take(): number {
    return this.read(USART.DR);
  }
}
