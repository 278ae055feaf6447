"""A plain RSVP-TE ingress that runs on a lab's host "peer", whose link to a router is the lab's first.

signal LEAF...    send a Path for each leaf in turn, wait for its Resv, and print the one label that they share
tear LEAF...      send a PathTear for each leaf
send LABEL COUNT  send numbered datagrams under the label
garble LABEL      send five malformed messages and two malformed packets
flood COUNT       send so many Path messages, up to 10,000 a second: half are malformed, and the rest ask for new trees
"""

import socket
import struct
import sys
import time
from collections.abc import Iterator

from scapy.contrib.mpls import MPLS
from scapy.contrib.rsvp import RSVP
from scapy.layers.inet import IP, UDP, IPOption_Router_Alert
from scapy.layers.l2 import Ether
from scapy.packet import Packet, Raw
from scapy.sendrecv import sendp

INTERFACE = next(name for _, name in socket.if_nameindex() if name.startswith("to-"))
ADDRESS, MAC = "10.0.1.1", "02:00:00:00:01:01"
ROUTER_ADDRESS, ROUTER_MAC = "10.0.1.2", "02:00:00:00:01:02"
PROTOCOL, TTL, MPLS_TYPE = 46, 255, 0x8847
PATH, RESV, PATH_TEAR = 1, 2, 5
LABEL, S2L_SUB_LSP = 16, 50


def rsvp_object(class_num: int, c_type: int, body: bytes) -> bytes:
    return struct.pack("!HBB", 4 + len(body), class_num, c_type) + body


def objects_in(message: bytes) -> Iterator[tuple[int, bytes]]:
    at = 8
    while at < len(message):
        length, class_num = struct.unpack_from("!HB", message, at)
        yield class_num, message[at + 4 : at + length]
        at += length


def message(kind: int, objects: bytes) -> bytes:
    return bytes(RSVP(Flags=0, Class=kind, TTL=TTL, Length=8 + len(objects)) / Raw(objects))


def about_leaf(kind: int, leaf: str) -> bytes:
    """A Path or PathTear with only the objects that it needs. Each leaf has a sub-group of its own."""
    own, to = socket.inet_aton(ADDRESS), socket.inet_aton(leaf)
    objects = rsvp_object(1, 13, struct.pack("!IHH", 9, 0, 1) + own) + rsvp_object(3, 1, own + bytes(4))
    if kind == PATH:
        objects += rsvp_object(5, 1, struct.pack("!I", 600_000))
        objects += rsvp_object(19, 1, struct.pack("!HH", 0, 0x0800))
        objects += rsvp_object(207, 7, bytes([7, 7, 4, 5]) + b"scapy\0\0\0")
    objects += rsvp_object(11, 12, own + struct.pack("!HH", 0, 1) + own + struct.pack("!HH", 0, to[3]))
    objects += rsvp_object(12, 2, struct.pack("!IIIfffII", 7, 0x01000006, 0x7F000005, 0, 0, 0, 20, 1500))
    return message(kind, objects + rsvp_object(S2L_SUB_LSP, 1, to))


def to_router(payload: Packet, **fields: int) -> None:
    sendp(Ether(src=MAC, dst=ROUTER_MAC, **fields) / payload, iface=INTERFACE, verbose=False)


def send_rsvp(destination: str, rsvp: bytes) -> None:
    to_router(IP(src=ADDRESS, dst=destination, ttl=TTL, proto=PROTOCOL, options=IPOption_Router_Alert()) / Raw(rsvp))


def await_label(listener: socket.socket, leaf: str) -> int:
    while True:
        datagram = listener.recv(65535)
        rsvp = datagram[(datagram[0] & 0x0F) * 4 :]
        objects = list(objects_in(rsvp)) if rsvp[1] == RESV else []
        if (S2L_SUB_LSP, socket.inet_aton(leaf)) in objects:
            return int.from_bytes(dict(objects)[LABEL], "big")


def signal(*leaves: str) -> None:
    with socket.socket(socket.AF_INET, socket.SOCK_RAW, PROTOCOL) as listener:
        listener.settimeout(90)
        labels = set()
        for leaf in leaves:
            send_rsvp(leaf, about_leaf(PATH, leaf))
            labels.add(await_label(listener, leaf))
    (label,) = labels
    print(label)


def tear(*leaves: str) -> None:
    for leaf in leaves:
        send_rsvp(leaf, about_leaf(PATH_TEAR, leaf))


def send(label: str, count: str) -> None:
    numbers = [struct.pack("!I", number) for number in range(int(count))]
    datagram = IP(src=ADDRESS, dst="232.1.1.1") / UDP(sport=40875, dport=40875)
    to_router(MPLS(label=int(label), ttl=64) / datagram / Raw(load=numbers), type=MPLS_TYPE)


def garble(label: str) -> None:
    path = about_leaf(PATH, ROUTER_ADDRESS)
    for malformed in (
        path[:-1] + bytes([path[-1] ^ 1]),  # a wrong checksum
        path[:-8],  # cut short
        message(PATH, struct.pack("!HBB", 0, 1, 13)),  # an object of no length
        message(PATH, struct.pack("!HBB", 400, 1, 13)),  # an object longer than its message
        message(PATH, b""),  # no session
    ):
        send_rsvp(ROUTER_ADDRESS, malformed)
    to_router(Raw(bytes(MPLS(label=int(label), ttl=64))[:2]), type=MPLS_TYPE)  # half a label
    to_router(Raw(bytes(MPLS(label=0, s=0, ttl=64))), type=MPLS_TYPE)  # a stack with no bottom


def flood(count: str) -> None:
    path = about_leaf(PATH, ROUTER_ADDRESS)
    packet = IP(src=ADDRESS, dst=ROUTER_ADDRESS, ttl=TTL, proto=PROTOCOL, options=IPOption_Router_Alert()) / Raw(path)
    frame = bytearray(bytes(Ether(src=MAC, dst=ROUTER_MAC) / packet))
    start = len(frame) - len(path)
    # No checksum, and a refresh period of a second, so that the trees soon time out.
    struct.pack_into("!H", frame, start + 2, 0)
    struct.pack_into("!I", frame, start + 40, 1000)
    with socket.socket(socket.AF_PACKET, socket.SOCK_RAW) as wire:
        wire.bind((INTERFACE, 0))
        for number in range(int(count)):
            # The SESSION's length, and its P2MP ID.
            struct.pack_into("!H", frame, start + 8, 400 if number % 2 else 16)
            struct.pack_into("!I", frame, start + 12, time.monotonic_ns() // 1000 % 2**32)
            wire.send(frame)
            if number % 20 == 0:
                time.sleep(0.002)


if __name__ == "__main__":
    commands = {"signal": signal, "tear": tear, "send": send, "garble": garble, "flood": flood}
    commands[sys.argv[1]](*sys.argv[2:])
