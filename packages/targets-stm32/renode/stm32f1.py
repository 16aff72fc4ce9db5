# What the drivers need of an STM32F1, and Renode's models leave out. Solder gives `machine` and `console`.

from System.IO import File, Path

exec(File.ReadAllText(Path.Combine(Path.GetDirectoryName(__file__), "stm32.py")))

from Antmicro.Renode.Peripherals.GPIOPort import STM32F1GPIOPort
from Antmicro.Renode.Time import TimeInterval


class F1Adc(Adc):
    """The model is of the F4's converter, which has SWSTART elsewhere and needs no calibration."""

    ADON, F1_SWSTART = 1, 1 << 22

    def _control(self, value, offset):
        start = self.SWSTART if value & self.F1_SWSTART else 0
        return Adc._control(self, UInt32(value & self.ADON | start), offset)


class OutputLatch(object):
    """The model forgets a level that is written while its pin is an input."""

    CRL, CRH, BSRR = 0x00, 0x04, 0x10

    def __init__(self, port):
        self._port = port
        self._levels = 0
        before_writes(port, self.CRL, self.BSRR + 4, self._write)

    def _outputs(self):
        settings = int(self._port.ReadDoubleWord(self.CRL)) | int(self._port.ReadDoubleWord(self.CRH)) << 32
        return sum(1 << line for line in range(16) if 0 < settings >> 4 * line & 0xB <= 3)

    def _levels_of(self, lines):
        return UInt32(self._levels & lines | (~self._levels & lines) << 16)

    def _write(self, value, offset):
        if offset == self.BSRR:
            self._levels = self._levels & ~(int(value) >> 16) | int(value) & 0xFFFF
            return self._levels_of(self._outputs())
        if offset in (self.CRL, self.CRH):
            self._port.WriteDoubleWord(offset, value)
            self._port.WriteDoubleWord(self.BSRR, self._levels_of(self._outputs()))
        return value


class LineSelector(object):
    """The model of AFIO has no EXTICR. That of the F4's SYSCFG has them at the same offsets."""

    EXTICR1, LENGTH = 0x08, 0x10

    def __init__(self, afio, selector):
        self._selector = selector
        before_writes(afio, self.EXTICR1, self.LENGTH, self._write)
        after_reads(afio, self.EXTICR1, lambda _, offset: selector.ReadDoubleWord(offset), self.LENGTH)

    def _write(self, value, offset):
        self._selector.WriteDoubleWord(offset, value)
        return UInt32(0)


class Counter(object):
    """Renode has no model of the F1's RTC. Here a write takes no time."""

    CRL, PRLL, DIVL, CNTH, CNTL, ALRH, ALRL = 0x04, 0x0C, 0x14, 0x18, 0x1C, 0x20, 0x24
    RSF_AND_RTOFF, ALARM_LINE, CRYSTAL_HZ = 1 << 3 | 1 << 5, 17, 32768

    def __init__(self, memory, exti):
        self._memory, self._exti = memory, exti
        self._offset = 0
        self._alarm = None
        before_writes(memory, self.CNTL, self.ALRL + 4 - self.CNTL, self._write)
        after_reads(memory, 0, self._read, self.ALRH)

    def _cycles(self):
        cpu.SyncTime()
        return int(machine.ClockSource.CurrentValue.TotalMicroseconds * self.CRYSTAL_HZ / 1e6)

    def _period(self):
        return int(self._memory.ReadDoubleWord(self.PRLL)) + 1

    def _read(self, value, offset):
        if offset == self.CRL:
            return UInt32(value | self.RSF_AND_RTOFF)
        laps, cycles = divmod(self._cycles(), self._period())
        count = laps + self._offset
        parts = {self.DIVL: self._period() - 1 - cycles, self.CNTH: count >> 16, self.CNTL: count}
        return UInt32(parts.get(int(offset), int(value)) & 0xFFFF)

    def _write(self, low, offset):
        """The upper half comes first."""
        laps, cycles = divmod(self._cycles(), self._period())
        whole = int(self._memory.ReadDoubleWord(offset - 4)) << 16 | int(low)
        if offset == self.CNTL:
            self._offset = whole - laps
        elif offset == self.ALRL:
            counts = (whole + 1 - laps - self._offset) & 0xFFFFFFFF
            delay_us = (counts * self._period() - cycles) * 1000000 // self.CRYSTAL_HZ
            alarm = self._alarm = object()
            machine.ScheduleAction(TimeInterval.FromMicroseconds(max(delay_us, 0)), lambda _: self._ring(alarm))
        return low

    def _ring(self, alarm):
        if alarm is self._alarm:
            self._exti.OnGPIO(self.ALARM_LINE, True)
            self._exti.OnGPIO(self.ALARM_LINE, False)


def page_of(controller, _):
    AR, FLASH_START = 0x14, 0x08000000
    # The F105 and F107 have the larger pages whatever their size, and only they have this much RAM beside so little flash.
    is_large = machine["sysbus.flash"].Size > 0x20000 or machine["sysbus.sram"].Size >= 0x10000
    size = 2048 if is_large else 1024
    return (int(controller.ReadDoubleWord(AR)) - FLASH_START) // size * size, size


Rcc(cfgr=0x04, bdcr=0x20, rmvf=1 << 24, hsirdy=1 << 1, sw_bits=2)
PagedFlash(sr=0x0C, strt=1 << 6, lock=1 << 7, page_of=page_of)
F1Adc(machine["sysbus.adc1"])
for port in machine.GetPeripheralsOfType[STM32F1GPIOPort]():
    OutputLatch(port)
LineSelector(machine["sysbus.afio"], machine["sysbus.lineSelector"])
Counter(machine["sysbus.rtc"], machine["sysbus.exti"])
clear_at_reset("backup")
