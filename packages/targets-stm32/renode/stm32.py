# What the drivers need of any STM32, and Renode's models leave out. Each family's file runs this one, and picks from it.

import clr
from Antmicro.Renode.Core import Range
from Antmicro.Renode.Peripherals.I2C import STM32F4_I2C
from Antmicro.Renode.Peripherals.Miscellaneous import STM32F4_RNG
from Antmicro.Renode.Peripherals.Timers import STM32_Timer
from System import Array, BitConverter, Byte, DateTime, Func, Int64, UInt32
from System.Reflection import BindingFlags

clr.AddReference("System.Security.Cryptography")
from System.Security.Cryptography import RandomNumberGenerator

bus = machine.SystemBus
cpu = machine["sysbus.cpu"]
Hook = Func[UInt32, Int64, UInt32]
PRIVATE = BindingFlags.NonPublic | BindingFlags.Instance


def before_writes(peripheral, first, length, hook):
    """`hook` takes the value and the offset, and returns the value to write. A peripheral can have one."""
    bus.SetHookBeforePeripheralWrite[UInt32](peripheral, Hook(hook), Range(first, length))


def after_reads(peripheral, offset, hook, length=4):
    bus.SetHookAfterPeripheralRead[UInt32](peripheral, Hook(hook), Range(offset, length))


def clear_at_reset(*names):
    """Plain memory, which stands for registers that have no model, would keep its values."""

    def clear(_):
        for name in names:
            memory = machine["sysbus." + name]
            for offset in range(0, memory.Size, 4):
                memory.WriteDoubleWord(offset, 0)

    machine.MachineReset += clear


def modify(peripheral, offset, cleared, added):
    peripheral.WriteDoubleWord(offset, int(peripheral.ReadDoubleWord(offset)) & ~cleared | added)


def private(owner, name):
    return owner.GetType().GetField(name, PRIVATE).GetValue(owner)


class Adc(object):
    """The model takes 100 us for a conversion, and looks at its sequence only as it is turned on."""

    CR2, SQR1 = 0x08, 0x2C
    SWSTART = 1 << 30
    # 84 cycles of sampling and 12 of conversion, at 21 MHz.
    CONVERSION_US = 5

    def __init__(self, model):
        self._model = model
        self._select_channel = model.GetType().GetMethod("EnableADC", PRIVATE)
        private(model, "samplingTimer").Limit = self.CONVERSION_US
        # Until this is written, the model divides by a length of 0.
        model.WriteDoubleWord(self.SQR1, 0)
        before_writes(model, self.CR2, 4, self._control)

    def _control(self, value, _):
        if value & self.SWSTART:
            self._select_channel.Invoke(self._model, None)
        return value


class I2c(object):
    """The model asks a device for one byte only, tells it of no STOP, and forgets a refusal once that is read."""

    CR1, SR1 = 0x00, 0x14
    START, STOP = 1 << 8, 1 << 9
    SB_OR_ADDR, AF = 3, 1 << 10

    def __init__(self, model):
        self._model = model
        self._refusal = 0
        self._is_busy = False
        before_writes(model, self.CR1, self.SR1 + 4, self._write)
        after_reads(model, self.SR1, self._read_status)

    def _read_status(self, value, _):
        self._refusal |= value & self.AF
        if self._is_busy and not value & self.SB_OR_ADDR and private(self._model, "willReadOnSelectedSlave"):
            self._read_ahead()
        return UInt32(value | self._refusal)

    def _read_ahead(self):
        """The chip holds two bytes: one in its data register, and one in its shift register."""
        held = private(self._model, "dataToReceive")
        if held is not None and held.Count == 1 and not self._refusal:
            for byte in private(self._model, "selectedSlave").Read(1):
                held.Enqueue(byte)

    def _write(self, value, offset):
        if offset == self.SR1:
            self._refusal &= value
        if offset == self.CR1 and value & (self.START | self.STOP):
            self._is_busy = not value & self.STOP
        if offset != self.CR1 or not value & self.STOP:
            return value
        # The model hands the written bytes over at the STOP, so that comes first.
        self._model.WriteDoubleWord(offset, value)
        device = private(self._model, "selectedSlave")
        if device is not None and not self._refusal:
            device.FinishTransmission()
        return UInt32(value - self.STOP)


class Pwm(object):
    """Given a width of 0 during a pulse, the model would never end that pulse. One a count above the period would end at times."""

    ARR, CCR1, CHANNELS = 0x2C, 0x34, 4

    def __init__(self, timer):
        self._timer = timer
        before_writes(timer, self.CCR1, 4 * self.CHANNELS, self._set_width)

    def _set_width(self, value, offset):
        if value == 0:
            self._timer.Connections[(int(offset) - self.CCR1) // 4].Set(False)
        elif value == int(self._timer.ReadDoubleWord(self.ARR)) + 1:
            return UInt32(max(value, 0xFFFF))
        return value


class Rtc(object):
    """The model takes a date digit by digit, and crashes if one on the way does not exist. Its fraction ends at 1, not 0."""

    TR, DR, CR, ISR, SSR = 0x00, 0x04, 0x08, 0x0C, 0x28
    INITF, ALARMS = 1 << 6, 3 << 8

    def __init__(self, model):
        self._model = model
        self._calendar = private(model, "mainTimer")
        self._state = self._calendar.GetType().GetProperty("TimeState")
        self._seconds = private(model, "ticker")
        self._alarm_checks = private(model, "fastTicker")
        before_writes(model, self.TR, self.CR + 4, self._write)
        after_reads(model, self.SSR, self._read_fraction)

    def _read_fraction(self, _value, _offset):
        cpu.SyncTime()
        return UInt32(max(int(self._seconds.Value) - 1, 0))

    def _write(self, value, offset):
        if offset == self.CR:
            # With no alarm, a look at each tick would only keep Renode from skipping idle time.
            self._alarm_checks.Enabled = self._seconds.Enabled and value & self.ALARMS != 0
        elif self._model.ReadDoubleWord(self.ISR) & self.INITF:
            self._set_whole(value, offset)
        return value

    def _set_whole(self, value, offset):
        def decimal(shift, mask):
            tens, units = divmod(int(value) >> shift & mask, 16)
            return 10 * tens + units

        old = self._state.GetValue(self._calendar)
        if offset == self.TR:
            new = DateTime(old.Year, old.Month, old.Day, decimal(16, 0x3F), decimal(8, 0x7F), decimal(0, 0x7F))
        else:
            new = DateTime(2000 + decimal(16, 0xFF), decimal(8, 0x1F), decimal(0, 0x3F)).Add(old.TimeOfDay)
        self._state.SetValue(self._calendar, new)


class StopMode(object):
    """Renode's deep sleep stops no clock. Here the timers stand still, and the chip wakes on its internal oscillator."""

    TIM_CR1, RCC_CR = 0x00, 0x00
    CEN, HSEON_AND_PLLON, SW = 1, 1 << 16 | 1 << 24, 3

    def __init__(self, nvic, rcc, cfgr):
        self._cfgr = cfgr
        self._nvic = nvic
        self._rcc = rcc
        self._timers = list(machine.GetPeripheralsOfType[STM32_Timer]())
        self._stopped = []
        cpu.AddHookAtWfiStateChange(self._change)
        machine.MachineReset += self._forget

    def _change(self, is_asleep):
        if not is_asleep:
            for timer in self._stopped:
                modify(timer, self.TIM_CR1, 0, self.CEN)
            self._stopped = []
        elif self._nvic.DeepSleepEnabled and not self._stopped:
            cpu.SyncTime()
            self._stopped = [timer for timer in self._timers if timer.Enabled]
            for timer in self._stopped:
                modify(timer, self.TIM_CR1, self.CEN, 0)
            modify(self._rcc, self._cfgr, self.SW, 0)
            modify(self._rcc, self.RCC_CR, self.HSEON_AND_PLLON, 0)

    def _forget(self, _):
        self._stopped = []


class ResetFlags(object):
    """Those of RCC_CSR. A reset that the core did not ask for is the watchdog's."""

    AIRCR = 0xD0C
    SYSRESETREQ = 1 << 2
    BOR, PIN, POR, SOFTWARE, WATCHDOG = [1 << bit for bit in range(25, 30)]

    def __init__(self, rcc, nvic, csr, rmvf, at_power_on):
        self._rmvf = rmvf
        self._flags = self.PIN | at_power_on
        self._next = self.WATCHDOG
        before_writes(nvic, self.AIRCR, 4, self._note_request)
        before_writes(rcc, csr, 4, self._clear)
        machine.MachineReset += self._reset

    def _note_request(self, value, _):
        if value & self.SYSRESETREQ:
            self._next = self.SOFTWARE
        return value

    def _reset(self, _):
        self._flags |= self._next | self.PIN
        self._next = self.WATCHDOG

    def read(self, value, _):
        return UInt32(value % self._rmvf | self._flags)

    def _clear(self, value, _):
        if value & self._rmvf:
            self._flags = 0
        return value


class Rcc(object):
    """For a family with no model of it. Every clock is ready as soon as it is turned on."""

    CR, HSEON_AND_PLLON = 0x00, 1 << 16 | 1 << 24

    def __init__(self, cfgr, bdcr, rmvf, hsirdy, sw_bits):
        memory, nvic = machine["sysbus.rcc"], machine["sysbus.nvic"]
        csr = bdcr + 4
        flags = ResetFlags(memory, nvic, csr, rmvf, ResetFlags.POR)
        self._readers = {
            self.CR: lambda value: value | hsirdy | (value & self.HSEON_AND_PLLON) << 1,
            cfgr: lambda value: value | (value & 3) << sw_bits,
            bdcr: lambda value: value | (value & 1) << 1,
            csr: lambda value: flags.read(value | (value & 1) << 1, csr),
        }
        self._status_bits = {self.CR: self.HSEON_AND_PLLON << 1, cfgr: 3 << sw_bits, bdcr: 2, csr: 2}
        after_reads(memory, 0, self._read, csr + 4)
        StopMode(nvic, memory, cfgr)
        clear_at_reset("rcc")

    def _read(self, value, offset):
        if int(offset) not in self._readers:
            return value
        return UInt32(self._readers[int(offset)](int(value) & ~self._status_bits[int(offset)]))


class PagedFlash(object):
    """For a family with no model of its controller. It erases a page at once, and never fails, even while locked."""

    PER = 1 << 1
    SECOND_KEY = 0xCDEF89AB

    def __init__(self, sr, strt, lock, page_of):
        """`page_of` takes the controller and the value of CR, and gives the page's offset and size."""
        self._keyr, self._sr, self._cr = sr - 8, sr, sr + 4
        self._strt, self._lock, self._page_of = strt, lock, page_of
        self._controller = machine["sysbus.flashController"]
        before_writes(self._controller, self._keyr, self._cr + 4 - self._keyr, self._write)
        clear_at_reset("flashController")

    def _write(self, value, offset):
        if offset == self._keyr and int(value) == self.SECOND_KEY:
            modify(self._controller, self._cr, self._lock, 0)
        if offset != self._cr:
            return UInt32(0)
        if value & self._strt and value & self.PER:
            start, size = self._page_of(self._controller, int(value))
            machine["sysbus.flash"].WriteBytes(start, Array[Byte]([0xFF] * size))
        return UInt32(int(value) & ~self._strt)


class Noise(object):
    """The model's numbers come from .NET's Random, which has a seed of 31 bits. Keys need the computer's own."""

    DR = 0x08

    def __init__(self, model):
        self._source = RandomNumberGenerator.Create()
        bus.SetHookAfterPeripheralRead[UInt32](model, Hook(self._read), Range(self.DR, 4))

    def _read(self, _value, _offset):
        drawn = Array.CreateInstance(Byte, 4)
        self._source.GetBytes(drawn)
        return BitConverter.ToUInt32(drawn, 0)


def offer(usart, byte):
    """The model would queue any number of bytes, even with its receiver off."""
    SR, CR1 = 0x00, 0x0C
    RXNE, RE_AND_UE = 1 << 5, 1 << 2 | 1 << 13
    if usart.ReadDoubleWord(CR1) & RE_AND_UE != RE_AND_UE or usart.ReadDoubleWord(SR) & RXNE:
        return False
    usart.WriteChar(byte)
    return True


for i2c in machine.GetPeripheralsOfType[STM32F4_I2C]():
    I2c(i2c)
for timer in machine.GetPeripheralsOfType[STM32_Timer]():
    Pwm(timer)
for generator in machine.GetPeripheralsOfType[STM32F4_RNG]():
    Noise(generator)
console.offer = offer
