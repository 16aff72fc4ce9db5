# What the drivers need of an STM32F4, and Renode's models leave out. Solder gives `machine` and `console`.

from System.IO import File, Path

exec(File.ReadAllText(Path.Combine(Path.GetDirectoryName(__file__), "stm32.py")))

RCC_CFGR, RCC_CSR, RMVF = 0x08, 0x74, 1 << 24


class Erasing(object):
    """The flash's controller erases too little of sectors 4 and 5. It knows one bank, and would erase there what is asked of the other."""

    CR, BANK_SIZE = 0x10, 0x100000
    ERASE, SECOND_BANK = 1 << 16 | 1 << 1, 1 << 7
    SECTOR_SIZES = [0x4000] * 4 + [0x10000] + [0x20000] * 7

    def __init__(self, controller, flash):
        self._flash = flash
        before_writes(controller, self.CR, 4, self._control)

    def _control(self, value, _):
        sector = int(value) >> 3 & 0xF
        is_second = value & self.SECOND_BANK != 0
        if value & self.ERASE != self.ERASE or not (is_second or sector in (4, 5)):
            return value
        start = (self.BANK_SIZE if is_second else 0) + sum(self.SECTOR_SIZES[:sector])
        self._flash.WriteBytes(start, Array[Byte]([0xFF] * self.SECTOR_SIZES[sector]))
        return UInt32(value - self.ERASE)


nvic, rcc = machine["sysbus.nvic"], machine["sysbus.rcc"]
Adc(machine["sysbus.adc1"])
Erasing(machine["sysbus.flashController"], machine["sysbus.flash"])
Rtc(machine["sysbus.rtc"])
StopMode(nvic, rcc, RCC_CFGR)
after_reads(rcc, RCC_CSR, ResetFlags(rcc, nvic, RCC_CSR, RMVF, ResetFlags.BOR | ResetFlags.POR).read)
