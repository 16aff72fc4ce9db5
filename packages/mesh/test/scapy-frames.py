"""Prints, as JSON, a frame in each mode of RFC 6282, with the packet that it stands for."""

import itertools
import json
from socket import AF_INET6, inet_ntop, inet_pton

from scapy.config import conf
from scapy.layers.dot15d4 import Dot15d4, Dot15d4Data
from scapy.layers.inet import UDP
from scapy.layers.inet6 import ICMPv6EchoRequest, IPv6
from scapy.layers.sixlowpan import LoWPAN_IPHC, LoWPAN_NHC_IPv6Ext, LoWPAN_NHC_UDP
from scapy.packet import Raw

conf.dot15d4_protocol = "sixlowpan"
DATA = b"solder"

# Each is a link address and its mode, with the end of the IPv6 address that it gives.
SENDERS = [(0x0012740100010101, 3, "212:7401:1:101"), (0x0042, 2, "0:ff:fe00:42")]
RECEIVERS = [(0x0200000000000001, 3, "0:0:0:1"), (0x0007, 2, "0:ff:fe00:7")]
CONTEXTS = {0: "2001:db8:1:0", 3: "fd00:0:0:3"}
GROUPS = ["ff1e:1:2:3:4:5:6:7", "ff05::1:203:405", "ff02::1:203", "ff02::1a"]
# By TF: the traffic class and the flow label. By HLIM: the hop limit. By P: the ports.
TRAFFIC = [(0xB9, 0xABCDE), (0x01, 0xABCDE), (0xB9, 0), (0, 0)]
HOP_LIMITS = [17, 1, 64, 255]
PORTS = [(5000, 5001), (5000, 0xF012), (0xF034, 5001), (0xF0B5, 0xF0B6)]


def unicast(uses_context, mode, context, tail):
    prefix = CONTEXTS[context] if uses_context else "fe80:0:0:0"
    return ["::" if uses_context else "2001:db8:9::1", prefix + ":1:2:3:4", prefix + ":0:ff:fe00:beef", prefix + ":" + tail][mode]


def frame(payload, sender=SENDERS[0], receiver=RECEIVERS[0]):
    header = Dot15d4(fcf_frametype=1, fcf_panidcompress=1, fcf_framever=1, fcf_srcaddrmode=sender[1], fcf_destaddrmode=receiver[1])
    return (bytes(header / Dot15d4Data(dest_panid=0xABCD, dest_addr=receiver[0], src_addr=sender[0])) + bytes(payload)).hex()


def inline_form(address, modes):
    """Scapy carries a group's last bytes. So the others that section 3.1.1 carries are moved to just before those."""
    whole = inet_pton(AF_INET6, address)
    head, tail = {(0, 1): (1, 5), (0, 2): (1, 3), (1, 0): (2, 4)}.get((modes.get("dac"), modes["dam"]), (0, 16))
    return inet_ntop(AF_INET6, (whole[1 : 1 + head] + whole[-tail:]).rjust(16, b"\0")) if modes.get("m") else address


def iphc(packet, **modes):
    """Scapy packs the fields. It is given each one, since its own choice of them leaves out the traffic class."""
    fields = dict(tc_ecn=packet.tc & 3, tc_dscp=packet.tc >> 2, flowlabel=packet.fl, nhField=packet.nh, hopLimit=packet.hlim)
    return bytes(LoWPAN_IPHC(src=packet.src, dst=inline_form(packet.dst, modes), **fields, **modes))


def case(name, packet, payload, *ends):
    return {"name": name, "frame": frame(payload, *ends), "packet": bytes(packet).hex()}


def address_cases():
    sources = itertools.product([0, 1], range(4))
    destinations = [(0, dac, dam) for dac in (0, 1) for dam in range(4) if (dac, dam) != (1, 0)]
    destinations += [(1, 0, dam) for dam in range(4)] + [(1, 1, 0)]
    for (sac, sam), (m, dac, dam), context, sender, receiver in itertools.product(sources, destinations, CONTEXTS, SENDERS, RECEIVERS):
        group = "ff3e:40:%s:1234:5678" % CONTEXTS[context] if dac else GROUPS[dam]
        destination = group if m else unicast(dac, dam, context, receiver[2])
        packet = IPv6(src=unicast(sac, sam, context, sender[2]), dst=destination, nh=58) / ICMPv6EchoRequest(data=DATA)
        modes = dict(tf=3, hlim=2, sac=sac, sam=sam, m=m, dac=dac, dam=dam, cid=int(context != 0), sci=context, dci=context)
        yield case(str(modes), packet, iphc(packet, **modes) + bytes(packet)[40:], sender, receiver)


def link_local(**fields):
    return IPv6(src="fe80::" + SENDERS[0][2], dst="fe80::1", **fields)


def traffic_cases():
    for tf, hlim in itertools.product(range(4), range(4)):
        packet = link_local(tc=TRAFFIC[tf][0], fl=TRAFFIC[tf][1], hlim=HOP_LIMITS[hlim], nh=58) / ICMPv6EchoRequest(data=DATA)
        yield case("tf %d, hlim %d" % (tf, hlim), packet, iphc(packet, tf=tf, hlim=hlim, sam=3, dam=3) + bytes(packet)[40:])


def udp_of(packet, ports, lacks_checksum):
    udp = IPv6(bytes(packet))[UDP]
    masks = [(0xFFFF, 0xFFFF), (0xFFFF, 0xFF), (0xFF, 0xFFFF), (0xF, 0xF)][ports]
    fields = dict(udpSourcePort=udp.sport & masks[0], udpDestPort=udp.dport & masks[1], udpChecksum=udp.chksum)
    return bytes(LoWPAN_NHC_UDP(res=0x1E, C=lacks_checksum, P=ports, **fields)) + DATA


def next_header_cases():
    modes = dict(tf=3, hlim=2, sam=3, dam=3, nh=1)
    for ports, lacks_checksum in itertools.product(range(4), (0, 1)):
        packet = link_local() / UDP(sport=PORTS[ports][0], dport=PORTS[ports][1]) / Raw(DATA)
        yield case("ports %d, C %d" % (ports, lacks_checksum), packet, iphc(packet, **modes) + udp_of(packet, ports, lacks_checksum))
    plain = link_local() / UDP(sport=5000, dport=5001) / Raw(DATA)
    # The ID, the next header's number, what is carried, and the padding that is left out.
    extensions = [(0, 0, b"\x63\x04\x00\x00\x01\x00", b""), (0, 0, b"\x05\x02\x00\x00", b"\x01\x00"), (3, 60, b"\x1e\x03abc", b"\x00")]
    extensions += [(1, 43, b"\x03\x00\xff\x70\x00\x00\x09" + bytes(7), b""), (2, 44, bytes(6), b""), (4, 135, bytes(6), b"")]
    for (eid, number, body, padding), nh in itertools.product(extensions, (0, 1)):
        packet = link_local(nh=number) / Raw(bytes([17, (len(body + padding) - 6) // 8]) + body + padding + bytes(plain)[40:])
        extension = bytes(LoWPAN_NHC_IPv6Ext(res=0xE, eid=eid, nh=nh, nhField=17, len=len(body), data=body))
        rest = udp_of(plain, 0, 0) if nh else bytes(plain)[40:]
        yield case("eid %d, nh %d" % (eid, nh), packet, iphc(packet, **modes) + extension + rest)
    packet = link_local(nh=41) / plain
    tunnel = bytes(LoWPAN_NHC_IPv6Ext(res=0xE, eid=7, nh=0))[:1]
    yield case("a tunnel", packet, iphc(packet, **modes) + tunnel + iphc(plain, **modes) + udp_of(plain, 0, 0))


print(json.dumps(list(itertools.chain(address_cases(), traffic_cases(), next_header_cases()))))
