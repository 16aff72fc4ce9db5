# Makes a tap device, and carries its frames over standard input and output, each after its length in two bytes.
# It ends with its input.
import fcntl
import os
import struct
import sys
import threading

TUNSETIFF = 0x400454CA
IFF_TAP = 0x0002
IFF_NO_PI = 0x1000

tap = os.open("/dev/net/tun", os.O_RDWR)
fcntl.ioctl(tap, TUNSETIFF, struct.pack("16sH", sys.argv[1].encode(), IFF_TAP | IFF_NO_PI))


def pass_frames_out():
    while True:
        frame = os.read(tap, 65535)
        os.write(1, struct.pack(">H", len(frame)) + frame)


threading.Thread(target=pass_frames_out, daemon=True).start()
while header := sys.stdin.buffer.read(2):
    os.write(tap, sys.stdin.buffer.read(struct.unpack(">H", header)[0]))
os._exit(0)
