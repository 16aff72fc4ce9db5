# Renode's half of the bench of bench.ts. The firmware writes a request's length and text, "METHOD WORD...", and rings.
# The reply is words: the result, the count of events, and for each its sink, its value and its time in 0.1 us.

import System
from Antmicro.Renode.Core import IGPIOReceiver
from Antmicro.Renode.Core.Structure import NullRegistrationPoint, NumberRegistrationPoint
from Antmicro.Renode.Network import CRCMode, EthernetFrame
from Antmicro.Renode.Peripherals.I2C import II2CPeripheral
from Antmicro.Renode.Peripherals.SPI import ISPIPeripheral
from Antmicro.Renode.Time import TimeInterval
from System import Array, Byte, Func, Int64, UInt32
from System.Text import Encoding

HAS_REPLY, REQUEST, REPLY = 0, 0x10, 0x10000
FLOATING = -1
END_OF_FRAME = -1
I2C_WRITE, I2C_READ, I2C_BYTE, I2C_REPLY, I2C_STOP = [kind << 8 for kind in range(5)]
# A case is given up after this long, or after this many instructions with no call of the bench.
CASE_LIMIT_MS = 15000
SPIN_LIMIT = 20000000
# At their own speeds, an F1 and a G0 would take edges in more slowly than a PWM makes them.
RECORDING_MIPS = 200

bus = machine.SystemBus
cpu = machine["sysbus.cpu"]
mailbox = machine["sysbus.benchMailbox"]
Hook = Func[UInt32, Int64, UInt32]


def model(name):
    return machine["sysbus." + name]


def has_model(name):
    return "sysbus." + name in machine.GetAllNames()


def now():
    return int(machine.ClockSource.CurrentValue.TotalMicroseconds * 10) & 0x7FFFFFFF


def after(delay_us, action):
    machine.ScheduleAction(TimeInterval.FromMicroseconds(delay_us), lambda _: action())


class Pin(object):
    """Renode's lines are high or low. One counts as floating while the chip has it as an input, and nothing drives it."""

    def __init__(self, name):
        self._is_nordic = "." in name
        port, number = name[1:].split(".") if self._is_nordic else (name[1], name[2:])
        self._port = model(("gpio" if self._is_nordic else "gpioPort") + port)
        self._number = int(number)
        self._driven = FLOATING
        self.line = self._port.Connections[self._number]

    def drive(self, level):
        self._driven = level
        if level != FLOATING:
            self._port.OnGPIO(self._number, level == 1)

    def level(self):
        NORDIC_DIR, STM32_MODER, STM32_OUTPUT_MODES = 0x14, 0x00, (1, 2)
        if self._is_nordic:
            is_output = self._port.ReadDoubleWord(NORDIC_DIR) >> self._number & 1
        elif has_model("afio"):
            is_output = self._port.ReadDoubleWord(self._number // 8 * 4) >> self._number % 8 * 4 & 3
        else:
            is_output = self._port.ReadDoubleWord(STM32_MODER) >> 2 * self._number & 3 in STM32_OUTPUT_MODES
        return int(self.line.IsSet) if is_output else self._driven


class Probe(IGPIOReceiver):
    def __init__(self, note):
        self.note = note

    def OnGPIO(self, number, level):
        self.note(int(level))

    def Reset(self):
        self.note = lambda level: None


class SpiTarget(ISPIPeripheral):
    """Makes frames of the bytes, which are all that Renode's controllers move."""

    def script(self, note, bits, lsb_first, replies):
        self._note = note
        self._shifts = range(0, bits, 8) if lsb_first else range(0, bits, 8)[::-1]
        self._replies = [reply >> shift & 0xFF for reply in replies for shift in self._shifts]
        self._bytes = []

    def Transmit(self, byte):
        self._bytes.append(int(byte))
        if len(self._bytes) == len(self._shifts):
            self._note(sum(byte << shift for byte, shift in zip(self._bytes, self._shifts)))
            self._bytes = []
        return Byte(self._replies.pop(0) if self._replies else 0)

    def FinishTransmission(self):
        pass

    def Reset(self):
        self.script(lambda frame: None, 8, False, [])


class I2cTarget(II2CPeripheral):
    def script(self, note, address, replies):
        self._note = note
        self._address = address
        self._replies = replies
        self._is_reading = False

    def Write(self, data):
        for entry in [I2C_WRITE | self._address] + [I2C_BYTE | int(byte) for byte in data]:
            self._note(entry)

    def Read(self, count):
        if not self._is_reading:
            self._note(I2C_READ | self._address)
        self._is_reading = True
        for _ in range(count):
            self._note(I2C_REPLY)
        return Array[Byte]([self._replies.pop(0) if self._replies else 0xFF for _ in range(count)])

    def FinishTransmission(self):
        self._is_reading = False
        self._note(I2C_STOP)

    def Reset(self):
        self.script(lambda entry: None, 0, [])


class Bench(object):
    def __init__(self):
        self._case = 0
        self._events = []
        self._pins = {}
        self._devices = {}
        self._mips = cpu.PerformanceInMips

    def serve(self, value, _):
        cpu.SyncTime()
        self._last_call = cpu.ExecutedInstructions
        length = int(mailbox.ReadDoubleWord(REQUEST))
        words = Encoding.ASCII.GetString(mailbox.ReadBytes(REQUEST + 4, length)).split()
        result = getattr(self, words[0])(*[word if word[0].isalpha() else int(word) for word in words[1:]])
        if words[0] != "wake_after":
            self._reply(result)
        return value

    def _reply(self, result):
        events, self._events = self._events, []
        for index, word in enumerate([result or 0, len(events) // 3] + events):
            mailbox.WriteDoubleWord(REPLY + 4 * index, UInt32(word & 0xFFFFFFFF))
        mailbox.WriteDoubleWord(HAS_REPLY, 1)

    def _noting(self, sink):
        case = self._case
        return lambda value: case == self._case and self._events.extend([sink, int(value), now()])

    def _pin(self, name):
        return self._pins.setdefault(name, Pin(name))

    def _attached(self, controller, kind, point):
        if controller not in self._devices:
            self._devices[controller] = kind()
            model(controller).Register(self._devices[controller], point)
        return self._devices[controller]

    def case_number(self):
        self._watch(self._case, CASE_LIMIT_MS)
        return self._case

    def _watch(self, case, left_ms):
        if case != self._case:
            return
        if left_ms <= 0 or cpu.ExecutedInstructions - self._last_call > SPIN_LIMIT * cpu.PerformanceInMips // self._mips:
            System.Console.WriteLine("case %d does not end" % case)
            self.next_case()
        else:
            after(50000, lambda: self._watch(case, left_ms - 50))

    def next_case(self):
        self._case += 1
        self._events = []
        self._pins = {}
        cpu.PerformanceInMips = self._mips
        machine.RequestReset()

    def now(self):
        return now()

    def wake_after(self, delay_us):
        """Its reply comes at the end of the wait, with the events up to then."""
        after(delay_us, lambda: self._reply(0))

    def drive(self, pin, level):
        self._pin(pin).drive(level)

    def level(self, pin):
        return self._pin(pin).level()

    def record_edges(self, sink, pin):
        if "m4" not in cpu.Model:
            cpu.PerformanceInMips = RECORDING_MIPS
        probe = Probe(lambda level: None)
        self._pin(pin).line.Connect(probe, 0)
        probe.note = self._noting(sink)

    def set_millivolts(self, channel, millivolts):
        if not has_model("adc1"):
            return 0
        if hasattr(model("adc1"), "SetDefaultValue"):
            model("adc1").SetDefaultValue(System.Decimal(millivolts), channel)
        else:
            model("adc1").FeedSample(UInt32(millivolts * 4095 // 3300), channel, -1)
        return 1

    def uart_peer(self, sink, uart):
        model(uart).CharReceived += self._noting(sink)

    def send_bytes(self, uart, baud_rate, *values):
        def send(index):
            if not console.offer(model(uart), Byte(values[index])):
                model(uart).WriteChar(values[index])
            if index + 1 < len(values):
                after(10000000 // baud_rate, lambda: send(index + 1))

        after(10000000 // baud_rate, lambda: send(0))

    def spi_target(self, sink, controller, bits, lsb_first, *replies):
        target = self._attached(controller, SpiTarget, NullRegistrationPoint.Instance)
        target.script(self._noting(sink), bits, lsb_first, replies)

    def i2c_target(self, sink, controller, address, *replies):
        target = self._attached(controller, I2cTarget, NumberRegistrationPoint[int](address))
        target.script(self._noting(sink), address, list(replies))

    def ethernet(self, sink):
        note = self._noting(sink)

        def take(frame):
            for byte in list(frame.UnderlyingPacket.Bytes) + [END_OF_FRAME]:
                note(byte)

        model("ethernet").FrameReady += take
        self.plug(1)

    def send_frame(self, is_damaged, *values):
        data = Array[Byte](values + (0, 0, 0, 0))
        _, frame = EthernetFrame.TryCreateEthernetFrame(data, CRCMode.Keep if is_damaged else CRCMode.Replace)
        model("ethernet").ReceiveFrame(frame)

    def plug(self, is_plugged):
        LINKED, UNLINKED = 0x782D, 0x7809
        model("ethernet.phy").BasicStatus = LINKED if is_plugged else UNLINKED


bus.SetHookBeforePeripheralWrite[UInt32](model("benchDoorbell"), Hook(Bench().serve))
