import type {
  AnalogInPort,
  I2cPins,
  I2cPort,
  I2cSlavePort,
  SpiPins,
  SpiPort,
  SpiSlavePins,
  SpiSlavePort,
} from "@solder-os/hal";
import { CalendarBoard } from "./calendar-board.js";
import { type Converter, Stm32AnalogIn } from "./drivers/analog-in.js";
import type { Banks } from "./drivers/flash-g0-l4.js";
import { I2cSlaveV2 } from "./drivers/i2c-slave-v2.js";
import { I2cV2 } from "./drivers/i2c-v2.js";
import { Stm32Spi } from "./drivers/spi.js";
import { FifoSpi } from "./drivers/spi-frames.js";
import { Stm32SpiSlave } from "./drivers/spi-slave.js";
import type { Stm32Usart } from "./drivers/usart.js";
import { UsartV3 } from "./drivers/usart-v3.js";
import type { Unit } from "./units.js";

/** The versions of peripherals that the G0 and the L4 share. */
export abstract class G0L4Board extends CalendarBoard {
  #converter: Converter | undefined = undefined;

  protected abstract get sectorSize(): number;
  protected abstract get banks(): Banks;
  protected abstract makeConverter(): Converter;

  override i2c(pins: I2cPins): I2cPort {
    return new I2cV2(this.resources(), pins, this.i2cRoutes);
  }

  override i2cSlave(pins: I2cPins): I2cSlavePort {
    return new I2cSlaveV2(this.resources(), pins, this.i2cRoutes);
  }

  override spi(pins: SpiPins): SpiPort {
    return new Stm32Spi(this.resources(), pins, this.spiRoutes, new FifoSpi());
  }

  override spiSlave(pins: SpiSlavePins): SpiSlavePort {
    return new Stm32SpiSlave(this.resources(), pins, this.spiRoutes, new FifoSpi());
  }

  override analogIn(pin: string): AnalogInPort {
    this.#converter ??= this.makeConverter();
    return new Stm32AnalogIn(this.resources(), pin, this.analogPins, this.#converter);
  }

  protected usartOn(unit: Unit, clockHz: number): Stm32Usart {
    return new UsartV3(this.bus, this.interrupts, unit, clockHz);
  }
}
