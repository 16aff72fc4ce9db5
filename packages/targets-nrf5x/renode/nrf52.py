# What the drivers need of an nRF52, and Renode's models leave out. Solder gives `machine` and `console`.

import clr
from Antmicro.Renode.Core import Range
from Antmicro.Renode.Peripherals.SPI import NRF52840_SPI
from Antmicro.Renode.Peripherals.UART import NRF52840_UART
from System import Array, Byte, Enum, Func, Int64, UInt32
from System.Reflection import BindingFlags

clr.AddReference("System.Security.Cryptography")
from System.Security.Cryptography import RandomNumberGenerator

bus = machine.SystemBus
Hook = Func[UInt32, Int64, UInt32]


def before_writes(peripheral, first, length, hook):
    """`hook` takes the value and the offset, and returns the value to write. A peripheral can have one."""
    bus.SetHookBeforePeripheralWrite[UInt32](peripheral, Hook(hook), Range(first, length))


def private_field(owner, name):
    return owner.GetType().GetField(name, BindingFlags.NonPublic | BindingFlags.Instance)


class Uarte(object):
    """Adds the shortcut from ENDRX to STARTRX, and leads RXDRDY to PPI."""

    TASKS_STARTRX, EVENTS_RXDRDY, EVENTS_ENDRX, SHORTS = 0x000, 0x108, 0x110, 0x200
    ENDRX_STARTRX = 1 << 5

    def __init__(self, model):
        self.model = model
        self.rxdrdy = list(bus.GetRegistrationPoints(model))[0].Range.StartAddress + self.EVENTS_RXDRDY
        self._shorts = 0
        self._is_started = private_field(model, "rxStarted")
        before_writes(model, self.SHORTS, 4, self._set_shorts)

    def _set_shorts(self, value, _):
        self._shorts = value
        return value

    def receive(self, byte):
        if not self._is_started.GetValue(self.model):
            return False
        self.model.WriteChar(byte)
        ppi.signal(self.rxdrdy)
        if self._shorts & self.ENDRX_STARTRX and self.model.ReadDoubleWord(self.EVENTS_ENDRX):
            # The model takes no byte while this event is set.
            self.model.WriteDoubleWord(self.EVENTS_ENDRX, 0)
            self.model.WriteDoubleWord(self.TASKS_STARTRX, 1)
        return True


class Ppi(object):
    """Serves the channels whose event is a UARTE's, which the model would refuse."""

    CHEN, CH0_EEP, TEP_AFTER_EEP, STRIDE, CHANNELS = 0x500, 0x510, 4, 8, 20

    def __init__(self, model, events):
        self._model = model
        self._events = events
        self._channels = {}
        before_writes(model, self.CH0_EEP, self.STRIDE * self.CHANNELS, self._set_endpoint)

    def _set_endpoint(self, value, offset):
        channel, place = divmod(int(offset) - self.CH0_EEP, self.STRIDE)
        if place != 0:
            return value
        self._channels[channel] = value
        return UInt32(0) if value in self._events else value

    def signal(self, event):
        for channel, connected in self._channels.items():
            if connected == event and self._model.ReadDoubleWord(self.CHEN) >> channel & 1:
                task = self._model.ReadDoubleWord(self.CH0_EEP + channel * self.STRIDE + self.TEP_AFTER_EEP)
                bus.WriteDoubleWord(task, 1)


class Twim(object):
    """Renode has the I2C controller only without EasyDMA. This serves a whole transaction from its devices."""

    TASKS_STARTRX, TASKS_STARTTX, EVENTS_STOPPED, EVENTS_ERROR = 0x000, 0x008, 0x104, 0x124
    ERRORSRC, ENABLE, ADDRESS = 0x4C4, 0x500, 0x588
    RXD_PTR, RXD_MAXCNT, TXD_PTR, TXD_MAXCNT = 0x534, 0x538, 0x544, 0x548
    WITH_DMA = 6
    ANACK = 1 << 1

    def __init__(self, model):
        self._model = model
        self._registers = {}
        before_writes(model, 0, model.Size, self._write)

    def _write(self, value, offset):
        offset = int(offset)
        self._registers[offset] = value
        if offset == self.ERRORSRC:
            # The chip clears the bits that are written, where the model would set them.
            return UInt32(self._model.ReadDoubleWord(offset) & ~int(value))
        is_start = offset in (self.TASKS_STARTTX, self.TASKS_STARTRX)
        if not is_start or self._registers.get(self.ENABLE) != self.WITH_DMA:
            return value
        self._converse(offset == self.TASKS_STARTTX)
        return UInt32(0)

    def _converse(self, writes_first):
        registers = self._registers
        address = registers[self.ADDRESS]
        devices = [each.Peripheral for each in self._model.Children if each.RegistrationPoint.Address == address]
        if not devices:
            self._model.WriteDoubleWord(self.ERRORSRC, self.ANACK)
            self._model.WriteDoubleWord(self.EVENTS_ERROR, 1)
            return
        if writes_first and registers[self.TXD_MAXCNT] > 0:
            devices[0].Write(bus.ReadBytes(registers[self.TXD_PTR], int(registers[self.TXD_MAXCNT])))
        count = int(registers[self.RXD_MAXCNT])
        if count > 0:
            # A device that has no more to say leaves the line high.
            reply = (list(devices[0].Read(count)) + [0xFF] * count)[:count]
            bus.WriteBytes(Array[Byte](reply), registers[self.RXD_PTR])
        devices[0].FinishTransmission()
        self._model.WriteDoubleWord(self.EVENTS_STOPPED, 1)


class Spi(object):
    """The model is made with EasyDMA or without, where the chip changes over. The drivers send a lone byte without."""

    EVENTS_READY, ENABLE, TXD = 0x108, 0x500, 0x51C
    PLAIN, WITH_DMA = 1, 7

    def __init__(self, model):
        self._model = model
        before_writes(model, self.ENABLE, self.TXD + 4 - self.ENABLE, self._write)

    def _write(self, value, offset):
        if offset == self.TXD and not list(self._model.Children):
            self._model.WriteDoubleWord(self.EVENTS_READY, 1)
        return UInt32(self.WITH_DMA) if (offset, value) == (self.ENABLE, self.PLAIN) else value


class Nvmc(object):
    """Is always ready, and erases pages. The flash itself is plain memory, which takes any write."""

    READY, CONFIG, ERASEPAGE = 0x400, 0x504, 0x508
    ERASE_ENABLED = 2
    ERASED_PAGE = Array[Byte]([0xFF] * 4096)

    def __init__(self, registers, flash):
        self._registers = registers
        self._flash = flash
        registers.WriteDoubleWord(self.READY, 1)
        before_writes(registers, self.ERASEPAGE, 4, self._erase)

    def _erase(self, address, _):
        if self._registers.ReadDoubleWord(self.CONFIG) == self.ERASE_ENABLED:
            self._flash.WriteBytes(address, self.ERASED_PAGE)
        return address


class ResetReasons(object):
    """POWER.RESETREAS. A reset that the core did not ask for is the watchdog's."""

    RESETREAS, AIRCR = 0x400, 0xD0C
    DOG, SREQ, SYSRESETREQ = 1 << 1, 1 << 2, 1 << 2

    def __init__(self, power, nvic):
        self._flags = 0
        self._next = self.DOG
        before_writes(nvic, self.AIRCR, 4, self._note_request)
        before_writes(power, self.RESETREAS, 4, self._clear)
        bus.SetHookAfterPeripheralRead[UInt32](power, Hook(self._read), Range(self.RESETREAS, 4))
        machine.MachineReset += self._reset

    def _note_request(self, value, _):
        if value & self.SYSRESETREQ:
            self._next = self.SREQ
        return value

    def _reset(self, _):
        self._flags |= self._next
        self._next = self.DOG

    def _read(self, _value, _offset):
        return UInt32(self._flags)

    def _clear(self, value, _):
        self._flags &= ~int(value)
        return value


class Noise(object):
    """The model's numbers come from .NET's Random, which has a seed of 31 bits. Keys need the computer's own."""

    VALUE = 0x508

    def __init__(self, model):
        self._source = RandomNumberGenerator.Create()
        bus.SetHookAfterPeripheralRead[UInt32](model, Hook(self._read), Range(self.VALUE, 4))

    def _read(self, _value, _offset):
        drawn = Array.CreateInstance(Byte, 4)
        self._source.GetBytes(drawn)
        return UInt32(drawn[0])


class Radio(object):
    """Adds the shortcuts that IEEE 802.15.4 uses, with a channel that is always clear. Frames that overlap take turns."""

    TASKS_TXEN, TASKS_RXEN, EVENTS_ADDRESS, SHORTS = 0x000, 0x004, 0x104, 0x200
    END_DISABLE, RXREADY_CCASTART, PHYEND_DISABLE = 1 << 1, 1 << 11, 1 << 20

    def __init__(self, model):
        self._model = model
        self._state = private_field(model, "radioState")
        before_writes(model, self.TASKS_RXEN, self.SHORTS + 4 - self.TASKS_RXEN, self._write)
        model.EventTriggered += self._note_event

    def _write(self, value, offset):
        if offset == self.SHORTS and value & self.PHYEND_DISABLE:
            return UInt32(value | self.END_DISABLE)
        if offset == self.TASKS_RXEN and self._model.ReadDoubleWord(self.SHORTS) & self.RXREADY_CCASTART:
            self._model.WriteDoubleWord(self.TASKS_TXEN, 1)
            return UInt32(0)
        return value

    def _note_event(self, event):
        # The model stays idle while it receives, so a second frame would overwrite the first.
        if event == self.EVENTS_ADDRESS and str(self._state.GetValue(self._model)) == "RxIdle":
            self._state.SetValue(self._model, Enum.Parse(self._state.FieldType, "Rx"))


uartes = dict((model, Uarte(model)) for model in machine.GetPeripheralsOfType[NRF52840_UART]())
ppi = Ppi(machine["sysbus.ppi"], [uarte.rxdrdy for uarte in uartes.values()])
for spi in machine.GetPeripheralsOfType[NRF52840_SPI]():
    Spi(spi)
Twim(machine["sysbus.twi0"])
Noise(machine["sysbus.rng"])
Radio(machine["sysbus.radio"])
Nvmc(machine["sysbus.nvmc"], machine["sysbus.flash"])
ResetReasons(machine["sysbus.clock"], machine["sysbus.nvic"])
console.offer = lambda model, byte: uartes[model].receive(byte)
