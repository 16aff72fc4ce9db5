# What the drivers need of an STM32G0, and Renode's models leave out. Solder gives `machine` and `console`.

from System.IO import File, Path

exec(File.ReadAllText(Path.Combine(Path.GetDirectoryName(__file__), "stm32.py")))

from Antmicro.Renode.Core import IGPIOReceiver
from Antmicro.Renode.Peripherals.I2C import STM32F7_I2C


class Refusals(object):
    """The model of I2C has no NACKF, and never ends a write of no bytes."""

    CR1, CR2, ISR, ICR = 0x00, 0x04, 0x18, 0x1C
    START, NBYTES = 1 << 13, 0xFF << 16
    NACKF, STOPF = 1 << 4, 1 << 5

    def __init__(self, model):
        self._model = model
        self._flags = 0
        before_writes(model, self.CR1, self.ICR + 4, self._write)
        after_reads(model, self.ISR, lambda value, _: UInt32(value | self._flags))

    def _write(self, value, offset):
        if offset in (self.CR1, self.ICR):
            self._flags = 0
        if offset != self.CR2 or not value & self.START:
            return value
        address = int(value) >> 1 & 0x7F
        devices = [each.Peripheral for each in self._model.Children if each.RegistrationPoint.Address == address]
        if devices and value & self.NBYTES:
            return value
        for device in devices:
            device.Write(Array[Byte]([]))
            device.FinishTransmission()
        self._flags = self.STOPF if devices else self.STOPF | self.NACKF
        return UInt32(value - self.START)


class Event(IGPIOReceiver):
    def __init__(self, note):
        self._note = note

    def OnGPIO(self, _, level):
        if level:
            self._note()

    def Reset(self):
        pass


class Calendar(object):
    """Leads the G0's registers to those of the F4's RTC, whose model lies elsewhere."""

    F4_BASE, INTERRUPT = 0x50070000, 2
    MOVED = {0x08: 0x28, 0x18: 0x08, 0x40: 0x1C}
    ICSR, CR, SR, SCR = 0x0C, 0x18, 0x50, 0x5C
    ALRAF, WUTF, F4_SHIFT, ENABLE_SHIFT = 1, 4, 8, 12

    def __init__(self, memory, model):
        self._model = model
        self._events = 0
        Rtc(model)
        model.AlarmIRQ.Connect(Event(lambda: self._set(self._events | self.ALRAF)), 0)
        model.WakeupIRQ.Connect(Event(lambda: self._set(self._events | self.WUTF)), 0)
        before_writes(memory, 0, memory.Size, self._write)
        after_reads(memory, 0, self._read, memory.Size)
        machine.MachineReset += lambda _: self._set(0)

    def _set(self, events):
        self._events = events
        enabled = int(self._model.ReadDoubleWord(self.MOVED[self.CR])) >> self.ENABLE_SHIFT
        machine["sysbus.nvic"].OnGPIO(self.INTERRUPT, events & enabled != 0)

    def _address(self, offset):
        return self.F4_BASE + self.MOVED.get(int(offset), int(offset))

    def _read(self, _, offset):
        return UInt32(self._events) if offset == self.SR else bus.ReadDoubleWord(self._address(offset))

    def _write(self, value, offset):
        if offset == self.SCR:
            kept = (self.ALRAF | self.WUTF) & ~int(value)
            bus.WriteDoubleWord(self._address(self.ICSR), kept << self.F4_SHIFT)
            self._set(self._events & kept)
        else:
            bus.WriteDoubleWord(self._address(offset), value)
            self._set(self._events)
        return value


def mend_lines(exti):
    """The model's flags keep what is written to them, where a write should clear them. Its outputs are right."""
    RPR1 = 0x0C

    def pending(_value, _offset):
        return UInt32(sum(1 << line for line in range(16) if exti.Connections[line].IsSet))

    after_reads(exti, RPR1, pending, 8)


def mend_converter(adc):
    """The model never says that it has taken a choice of channels."""
    ISR, CCRDY = 0x00, 1 << 13
    after_reads(adc, ISR, lambda value, _: UInt32(value | CCRDY))


def page_of(_, control):
    """With the option bytes at 0, two banks are swapped."""
    PAGE_BYTES, BKER, TWO_BANKS = 2048, 1 << 13, 0x80000
    is_upper = machine["sysbus.flash"].Size == TWO_BANKS and not control & BKER
    return (control >> 3 & 0x3FF) * PAGE_BYTES + (TWO_BANKS // 2 if is_upper else 0), PAGE_BYTES


def offer(usart, byte):
    CR1, ISR = 0x00, 0x1C
    RXNE, RE_AND_UE = 1 << 5, 1 << 2 | 1
    if usart.ReadDoubleWord(CR1) & RE_AND_UE != RE_AND_UE or usart.ReadDoubleWord(ISR) & RXNE:
        return False
    usart.WriteChar(byte)
    return True


Rcc(cfgr=0x08, bdcr=0x5C, rmvf=1 << 23, hsirdy=1 << 10, sw_bits=3)
PagedFlash(sr=0x10, strt=1 << 16, lock=1 << 31, page_of=page_of)
for i2c in machine.GetPeripheralsOfType[STM32F7_I2C]():
    Refusals(i2c)
Calendar(machine["sysbus.rtc"], machine["sysbus.calendar"])
mend_lines(machine["sysbus.exti"])
mend_converter(machine["sysbus.adc1"])
clear_at_reset("backup", "pwr")
console.offer = offer
