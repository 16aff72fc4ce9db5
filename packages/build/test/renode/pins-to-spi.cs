// Renode's flash takes whole bytes from an SPI controller. This gives it those that a program makes on plain pins.
using Antmicro.Renode.Core;
using Antmicro.Renode.Peripherals.SPI;

namespace Antmicro.Renode.Peripherals.Miscellaneous
{
    public class PinsToSpi : IGPIOReceiver
    {
        public PinsToSpi(ISPIPeripheral chip, IGPIOReceiver port, int miso)
        {
            this.chip = chip;
            this.port = port;
            this.miso = miso;
        }

        public void Reset()
        {
            bits = 0;
        }

        public void OnGPIO(int number, bool level)
        {
            if(number == Select) Reset();
            else if(number == Mosi) mosi = level;
            else if(level) Clock();
        }

        // The chip answers a byte only once it has it, so where it is to send one, it is asked at the first bit.
        private void Clock()
        {
            var isAnswering = bits >= 8 && bits / 8 >= BytesBeforeAnswer();
            if(isAnswering && bits % 8 == 0) answer = chip.Transmit(0);
            if(isAnswering) port.OnGPIO(miso, (answer & (0x80 >> (bits % 8))) != 0);
            received = (byte)(received << 1 | (mosi ? 1 : 0));
            if(++bits == 8) opcode = received;
            if(!isAnswering && bits % 8 == 0) chip.Transmit(received);
        }

        private int BytesBeforeAnswer()
        {
            if(opcode == 0x05 || opcode == 0x9F) return 1;
            return opcode == 0x0B || opcode == 0x5A ? 5 : int.MaxValue;
        }

        // The third input is the clock.
        private const int Select = 0, Mosi = 1;
        private readonly ISPIPeripheral chip;
        private readonly IGPIOReceiver port;
        private readonly int miso;
        private int bits;
        private byte opcode, received, answer;
        private bool mosi;
    }
}
